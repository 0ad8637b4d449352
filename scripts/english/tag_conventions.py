"""The English word classes, and where MASC departs from the Penn Treebank's use of them."""

from collections.abc import Callable

import numpy as np

from spacy_chunkers.features.tag_map import PENN_TO_UNIVERSAL

from ..distil.parts import Part
from ..distil.recipe import WordClass

_UNUSED_TAGS = ("(", ")", "#", "GW", "XX")
#: The word classes that the network tells apart: a Penn tag and a universal one.
WORD_CLASSES = sorted(
    {(tag, pos) for tag, pos in PENN_TO_UNIVERSAL.items() if tag not in _UNUSED_TAGS}
    | {(tag, "AUX") for tag in ("VB", "VBD", "VBG", "VBN", "VBP", "VBZ")}
    | {("IN", "SCONJ"), ("DT", "PRON"), ("WDT", "PRON"), ("NN", "PRON"), ("NN", "SYM")}
    | {("RB", "PART"), ("NFP", "SYM")}
)

#: A test of the lower-case word, the class that MASC gives it, and the class that it should have.
_DEPARTURES: list[tuple[Callable[[str], bool], WordClass, WordClass]] = [
    (str.isdecimal, ("NN", "NOUN"), ("CD", "NUM")),  # years
    (lambda word: word == "which", ("WP", "PRON"), ("WDT", "PRON")),
    (lambda word: word in ("such", "due"), ("IN", "ADP"), ("JJ", "ADJ")),  # such as, due to
]


def fix_classes(part: Part, classes: np.ndarray) -> None:
    """Change `classes`, which has a row for each of the part's tokens, in place."""
    for applies, given, wanted in _DEPARTURES:
        is_chosen = np.array([applies(word.lower()) for word in part.words])[part.tokens]
        is_departure = is_chosen[:, None] & (classes == WORD_CLASSES.index(given))
        classes[is_departure] = WORD_CLASSES.index(wanted)
