"""The rows that a word type's vector is the sum of."""

import numpy as np

from ...arrays import Sentences, scramble
from ...features.table import scrambled
from ...kernels.jit import kernel

LEXICON_FORM = "lexicon_form"
#: Each of these is hashed to a row, and so is whether the word is a hyphen inside a word.
HASHED = (
    "form_shape",
    *(f"lower_suffix{size}" for size in (1, 2, 3, 4)),
    *(f"lower_prefix{size}" for size in (2, 3, 5)),
)
_SALTS = scramble(np.arange(len(HASHED) + 1))


@kernel
def _hash_rows(
    values: np.ndarray, columns: np.ndarray, joins: np.ndarray, n_rows: np.uint64, rows: np.ndarray
) -> None:
    for token in range(min(len(rows), len(joins))):
        for feature, column in enumerate(columns):
            rows[token, feature] = scrambled(values[column, token] ^ _SALTS[feature]) % n_rows
        rows[token, -1] = scrambled(np.uint64(joins[token]) ^ _SALTS[-1]) % n_rows


def spelling_rows(
    sentences: Sentences, tokens: np.ndarray, joins: np.ndarray, n_rows: int
) -> np.ndarray:
    """For each of these tokens, a hashed row per feature. `joins` is given per chosen token."""
    columns = np.array([sentences.attributes.index(name) for name in HASHED])
    rows = np.empty((len(tokens), len(_SALTS)), np.int64)
    _hash_rows(sentences.values.take(tokens, axis=1), columns, joins, np.uint64(n_rows), rows)
    return rows


def lexicon_rows(lexicon: np.ndarray, forms: np.ndarray) -> np.ndarray:
    """Each form's place in the sorted lexicon, counted from 1. An unknown form gets 0."""
    places = lexicon.searchsorted(forms, side="right")
    return places * (lexicon[places - 1] == forms)
