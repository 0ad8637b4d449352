"""The word classes that the rules for heads and lists are stated in."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import Any

import numpy as np
from spacy.parts_of_speech import NAMES as POS_NAMES

from ..features.tag_map import PENN_TO_UNIVERSAL


class Role(IntEnum):
    """Saved Docs can hold these numbers, so they never change."""

    OTHER = 0
    WHITESPACE = 1
    #: A common noun that is not known to be plural.
    NOUN = 2
    PLURAL_NOUN = 3
    NAME = 4
    PRONOUN = 5
    NUMBER = 6
    DETERMINER = 7
    ADJECTIVE = 8
    ADVERB = 9
    VERB = 10
    AUXILIARY = 11
    #: Also a subordinating conjunction.
    PREPOSITION = 12
    CONJUNCTION = 13
    POSSESSIVE_MARKER = 14
    COMMA = 15
    PUNCTUATION = 16


def _any_of(*roles: Role) -> Any:
    """A set of roles, as bits. numba would compile a kernel again for each plain integer."""
    return np.int64(sum(1 << role for role in roles))


NOUNS = _any_of(Role.NOUN, Role.PLURAL_NOUN, Role.NAME)
PLURAL_NOUNS = _any_of(Role.PLURAL_NOUN)
NAMES = _any_of(Role.NAME)
PRONOUNS = _any_of(Role.PRONOUN)
NUMBERS = _any_of(Role.NUMBER)
DETERMINERS = _any_of(Role.DETERMINER)
ADJECTIVES = _any_of(Role.ADJECTIVE)
ADVERBS = _any_of(Role.ADVERB)
VERBS = _any_of(Role.VERB)
AUXILIARIES = _any_of(Role.AUXILIARY)
PREPOSITIONS = _any_of(Role.PREPOSITION)
CONJUNCTIONS = _any_of(Role.CONJUNCTION)
POSSESSIVE_MARKERS = _any_of(Role.POSSESSIVE_MARKER)
COMMAS = _any_of(Role.COMMA)
OTHER_PUNCTUATION = _any_of(Role.PUNCTUATION)
WHITESPACE = _any_of(Role.WHITESPACE)
NOUNS_AND_PRONOUNS = NOUNS | PRONOUNS

_ROLE_OF_POS = {
    "NOUN": Role.NOUN,
    "PROPN": Role.NAME,
    "PRON": Role.PRONOUN,
    "NUM": Role.NUMBER,
    "DET": Role.DETERMINER,
    "ADJ": Role.ADJECTIVE,
    "ADV": Role.ADVERB,
    "VERB": Role.VERB,
    "AUX": Role.AUXILIARY,
    "ADP": Role.PREPOSITION,
    "SCONJ": Role.PREPOSITION,
    "CCONJ": Role.CONJUNCTION,
    "PUNCT": Role.PUNCTUATION,
    "SPACE": Role.WHITESPACE,
}
#: Tags that say more than their part of speech.
_ROLE_OF_TAG = {
    "NNS": Role.PLURAL_NOUN,
    "POS": Role.POSSESSIVE_MARKER,
    "PRP$": Role.DETERMINER,
    "WP$": Role.DETERMINER,
    ",": Role.COMMA,
    "ADD": Role.NAME,
}
#: Penn tags, the joint model's collapsed tags, and universal tags.
_POS_OF_TAG = PENN_TO_UNIVERSAL | {"JADJ": "ADJ", "RBP": "ADV"} | {pos: pos for pos in _ROLE_OF_POS}
#: Docs that were saved by version 0.1 note their roles with these letters, in the order of `Role`.
_SAVED_LETTERS = "o npNr#djavxics,."


def role_of(tag: str, pos: str) -> Role:
    if tag in _ROLE_OF_TAG:
        return _ROLE_OF_TAG[tag]
    if tag == "NN" and pos == "SYM":  # the percent sign
        return Role.NOUN
    return _ROLE_OF_POS.get(pos or _POS_OF_TAG.get(tag, ""), Role.OTHER)


@lru_cache(maxsize=1024)
def _roles_by_pos(tag: str) -> np.ndarray:
    names = [POS_NAMES.get(pos, "") for pos in range(max(POS_NAMES) + 1)]
    return np.array([role_of(tag, pos) for pos in names], np.uint8)


@lru_cache(maxsize=64)
def _table(tags: tuple[str, ...]) -> np.ndarray:
    return np.array([_roles_by_pos(tag) for tag in tags])


def roles_of_tags(names: Sequence[str], tags: np.ndarray, pos: np.ndarray) -> np.ndarray:
    """`tags` index `names`, and `pos` are spaCy's numbers for parts of speech."""
    return _table(tuple(names))[tags, pos]


def roles_of_hashes(tags: np.ndarray, pos: np.ndarray, spell: Callable[[int], str]) -> np.ndarray:
    """`spell` gives the text of a tag's hash."""
    distinct, index = np.unique(tags, return_inverse=True)
    return np.array([_roles_by_pos(spell(tag)) for tag in distinct.tolist()])[index, pos]


def roles_of_letters(letters: str) -> np.ndarray:
    table = np.zeros(256, np.uint8)
    table[list(_SAVED_LETTERS.encode())] = list(Role)
    return table[np.frombuffer(letters.encode("ascii", "replace"), np.uint8)]
