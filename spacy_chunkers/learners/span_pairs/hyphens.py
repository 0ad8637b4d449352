"""Making one verb of a hyphenated word, such as "fine-tuned", whose parts are scored apart."""

import numpy as np

from ...arrays import ranges
from .forward import Verbs
from .outputs import VerbPart


def join_hyphenated(verbs: Verbs, joins: np.ndarray, offsets: np.ndarray) -> None:
    """If any part of such a word is a main verb, its last part becomes the only one.

    `joins` marks the hyphens inside words, and `offsets` where the sentences start.
    """
    goes_on = np.append(joins, False)
    goes_on[1:] |= joins
    goes_on[offsets] = False
    is_in_such_a_word = goes_on[:-1] | goes_on[1:]
    mains = (is_in_such_a_word & (verbs.parts == VerbPart.MAIN)).nonzero()[0]
    if not len(mains):
        return
    edges = (~goes_on).nonzero()[0]
    words = edges.searchsorted(mains, side="right") - 1
    is_last_of_its_word = np.append(words[1:] != words[:-1], True)
    mains, words = mains[is_last_of_its_word], words[is_last_of_its_word]
    first, last = edges[words], edges[words + 1] - 1

    distances = verbs.arguments[mains]
    verbs.arguments[last] = np.where(distances == 0, 0, distances - (last - mains)[:, None])
    verbs.margins[last] = verbs.margins[mains]
    verbs.parts[ranges(first, last - first)] = VerbPart.BEFORE
    verbs.parts[last] = VerbPart.MAIN
