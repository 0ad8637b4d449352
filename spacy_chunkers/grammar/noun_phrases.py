"""From CoNLL-2000's noun phrases to the ones that spaCy's `noun_chunks` gives."""

import numpy as np

from ..kernels.jit import inner_kernel
from .lists import is_list, next_separator
from .words import IS_POSSESSIVE_MARKER, Words


@inner_kernel
def add_noun_phrases(words: Words, start: int, end: int, phrases: np.ndarray, count: int) -> int:
    """Add a row of start and end per list item, with a possessive joined to its owner.

    `phrases` has `count` rows so far. Returns the new count.
    """
    has_items = is_list(words, start, end)
    follows_its_owner = count > 0 and phrases[count - 1, 1] == start
    joins_its_owner = follows_its_owner and words.flags[start] & IS_POSSESSIVE_MARKER != 0
    while start < end:
        item_end, next_start = next_separator(words, start, end) if has_items else (end, end)
        if not joins_its_owner:
            phrases[count, 0] = start
            count += 1
        phrases[count - 1, 1] = item_end
        start, joins_its_owner = next_start, False
    return count
