"""A letter per token for its role in a phrase, so that rules can be regular expressions."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from spacy.parts_of_speech import NAMES as POS_NAMES
from spacy.tokens import Span

from ..features.tag_map import PENN_TO_UNIVERSAL

UNKNOWN, WHITESPACE, OTHER = "?", " ", "o"
_ROLE_OF_POS = {
    **{"NOUN": "n", "PROPN": "N", "PRON": "r", "NUM": "#", "DET": "d", "ADJ": "j", "ADV": "a"},
    **{"VERB": "v", "AUX": "x", "ADP": "i", "SCONJ": "i", "CCONJ": "c", "PUNCT": "."},
    **{"SPACE": WHITESPACE, "": UNKNOWN},
}
#: Tags that say more than their part of speech: plurals, possessives, the comma, addresses.
_ROLE_OF_TAG = {"NNS": "p", "POS": "s", "PRP$": "d", "WP$": "d", ",": ",", "ADD": "N"}
#: The joint model's collapsed tags.
_POS_OF_TAG = PENN_TO_UNIVERSAL | {"JADJ": "ADJ", "RBP": "ADV"} | {pos: pos for pos in _ROLE_OF_POS}


def role_of(tag: str, pos: str) -> str:
    if tag in _ROLE_OF_TAG:
        return _ROLE_OF_TAG[tag]
    if tag == "NN" and pos == "SYM":  # the percent sign
        return "n"
    return _ROLE_OF_POS.get(pos or _POS_OF_TAG.get(tag, ""), OTHER)


def roles_of_tokens(span: Span) -> str:
    """From the Doc's own tags and parts of speech."""
    return "".join(
        WHITESPACE if token.is_space else role_of(token.tag_, token.pos_) for token in span
    )


@lru_cache(maxsize=64)
def _table(tags: tuple[str, ...]) -> np.ndarray:
    names = [POS_NAMES.get(pos, "") for pos in range(max(POS_NAMES) + 1)]
    return np.array([[ord(role_of(tag, pos)) for pos in names] for tag in tags], np.uint8)


def roles_of_prediction(
    names: Sequence[str], tags: np.ndarray, pos: np.ndarray, visible: np.ndarray, n_tokens: int
) -> str:
    """The roles of all tokens, given the tags of those that are not whitespace."""
    roles = bytearray(WHITESPACE, "ascii") * n_tokens
    np.frombuffer(roles, np.uint8)[visible] = _table(tuple(names))[tags, pos]
    return roles.decode("ascii")
