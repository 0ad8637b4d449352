"""The rows that a word type's vector is the sum of."""

from typing import NamedTuple

import numpy as np
from spacy.strings import hash_string

from ...arrays import Sentences, scramble
from ...features.attributes import CHARACTER, MARK, SPACING, TEXT
from ...features.table import scrambled
from ...kernels.jit import kernel

LEXICON_FORM = "lexicon_form"
#: Each of these is hashed to a row, and so is whether the word is a hyphen inside a word.
HASHED = (
    "form_shape",
    *(f"lower_suffix{size}" for size in (1, 2, 3, 4)),
    *(f"lower_prefix{size}" for size in (2, 3, 5)),
)
#: A network that also reads word pieces needs fewer.
_HASHED_BESIDE_PIECES = ("form_shape", *(f"lower_suffix{n}" for n in (1, 2, 3)), "lower_prefix2")
#: spaCy's default tokens in these languages are characters. Saved models depend on this.
BY_CHARACTERS = ("zh",)
_SALTS = scramble(np.arange(len(HASHED) + 1))


class Spelling(NamedTuple):
    """What a network reads of a word."""

    hashed: tuple[str, ...] = HASHED
    #: It gives each language its own rows. In training, there is one per word.
    salt: np.uint64 | np.ndarray = np.uint64(0)
    reads_pieces: bool = False
    #: Whether a token of one character also reads the piece that covers it.
    reads_characters: bool = False

    @classmethod
    def of(cls, language: str) -> "Spelling":
        """For one language of a network for many."""
        salt = np.uint64(hash_string(language))
        is_by_characters = language in BY_CHARACTERS
        return cls(
            _HASHED_BESIDE_PIECES, salt, reads_pieces=True, reads_characters=is_by_characters
        )

    @property
    def inputs(self) -> tuple[str, ...]:
        further = [TEXT] * self.reads_pieces + [CHARACTER] * self.reads_characters
        return (LEXICON_FORM, MARK, SPACING, *self.hashed, *further)


ONE_LANGUAGE = Spelling()


@kernel
def _hash_rows(
    values: np.ndarray, columns: np.ndarray, joins: np.ndarray, n_rows: np.uint64, rows: np.ndarray
) -> None:
    for token in range(min(len(rows), len(joins))):
        for feature, column in enumerate(columns):
            rows[token, feature] = scrambled(values[column, token] ^ _SALTS[feature]) % n_rows
        rows[token, -1] = scrambled(joins[token] ^ _SALTS[-1]) % n_rows


def spelling_rows(
    sentences: Sentences,
    tokens: np.ndarray,
    joins: np.ndarray,
    n_rows: int,
    spelling: Spelling = ONE_LANGUAGE,
) -> np.ndarray:
    """For each of these tokens, a hashed row per feature. `joins` is given per chosen token."""
    columns = np.array([sentences.attributes.index(name) for name in spelling.hashed])
    rows = np.empty((len(tokens), len(columns) + 1), np.int64)
    values = sentences.values.take(tokens, axis=1) ^ spelling.salt
    _hash_rows(values, columns, joins ^ spelling.salt, np.uint64(n_rows), rows)
    return rows


def lexicon_rows(lexicon: np.ndarray, forms: np.ndarray) -> np.ndarray:
    """Each form's place in the sorted lexicon, counted from 1. An unknown form gets 0."""
    places = lexicon.searchsorted(forms, side="right")
    return places * (lexicon[places - 1] == forms)
