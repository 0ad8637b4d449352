"""The rows that a word type's vector is the sum of."""

import numpy as np

from ...arrays import Sentences, scramble

LEXICON_FORM = "lexicon_form"
#: Each of these is hashed to a row, and so is whether the word is a hyphen inside a word.
HASHED = (
    "form_shape",
    *(f"lower_suffix{size}" for size in (1, 2, 3, 4)),
    *(f"lower_prefix{size}" for size in (2, 3, 5)),
)
_SALTS = scramble(np.arange(len(HASHED) + 1))


def spelling_rows(
    sentences: Sentences, tokens: np.ndarray, joins: np.ndarray, n_rows: int
) -> np.ndarray:
    """For each of these tokens, a hashed row per feature. `joins` is given per chosen token."""
    values = np.empty((len(tokens), len(HASHED) + 1), np.uint64)
    columns = [sentences.attributes.index(name) for name in HASHED]
    values[:, :-1] = sentences.values.take(tokens, axis=1).take(columns, axis=0).T
    values[:, -1] = joins
    return (scramble(values ^ _SALTS) % np.uint64(n_rows)).astype(np.int64)


def lexicon_rows(lexicon: np.ndarray, forms: np.ndarray) -> np.ndarray:
    """Each form's place in the sorted lexicon, counted from 1. An unknown form gets 0."""
    places = lexicon.searchsorted(forms, side="right")
    return places * (lexicon[places - 1] == forms)
