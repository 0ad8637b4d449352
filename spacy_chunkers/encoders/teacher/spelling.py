"""In some languages, a teacher also has learned rows for each token and for its endings."""

from collections.abc import Sequence

import numpy as np
from spacy.strings import hash_string

#: Saved models depend on these.
N_ROWS = 2**13
_ENDINGS = (slice(-1, None), slice(-2, None), slice(-3, None), slice(None))
N_ENDINGS = len(_ENDINGS)


def spelling_rows(words: Sequence[str]) -> np.ndarray:
    """For each word, the numbers of its rows. Row 0 adds nothing, and no word has it."""
    keys = [
        [hash_string(f"{number} {word.lower()[ending]}") for number, ending in enumerate(_ENDINGS)]
        for word in words
    ]
    return (np.array(keys, np.uint64) % np.uint64(N_ROWS - 1)).astype(np.int64) + 1
