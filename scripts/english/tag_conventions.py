"""Where MASC's tags depart from the Penn Treebank's, which spaCy's users expect."""

from collections.abc import Callable

import numpy as np

from .parts import WORD_CLASSES, Part

WordClass = tuple[str, str]

#: A test of the lower-case word, the class that MASC gives it, and the class that it should have.
_DEPARTURES: list[tuple[Callable[[str], bool], WordClass, WordClass]] = [
    (str.isdecimal, ("NN", "NOUN"), ("CD", "NUM")),  # years
    (lambda word: word == "which", ("WP", "PRON"), ("WDT", "PRON")),
    (lambda word: word in ("such", "due"), ("IN", "ADP"), ("JJ", "ADJ")),  # such as, due to
]


def mend_classes(part: Part, classes: np.ndarray) -> None:
    """Change `classes`, which has a row for each of the part's tokens, in place."""
    for applies, given, wanted in _DEPARTURES:
        is_chosen = np.array([applies(word.lower()) for word in part.words])[part.tokens]
        is_departure = is_chosen[:, None] & (classes == WORD_CLASSES.index(given))
        classes[is_departure] = WORD_CLASSES.index(wanted)
