"""A vector for any word: the sum of those of its word pieces, cut by greedy longest match."""

import string
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..arrays import Sentences
from ..features.attributes import LETTERS
from ..features.hashing import combine, named_key
from ..features.table import FeatureTable, find_row
from ..kernels.jit import inner_kernel, kernel
from ..kernels.simd import LANES, load, multiply_add, splat, store
from ..storage import State, load_array, require
from .contexts import N_PARTS, with_contexts
from .interface import Encoder

#: A piece's key is a hash of its bytes, from one of these seeds. Saved models hold the keys.
_STARTS_A_WORD, _CONTINUES_A_WORD = named_key("piece"), named_key("##piece")
#: As in BERT's tokenizer, a mark is a word of its own.
_IS_MARK = np.isin(np.arange(256), list((string.punctuation + string.whitespace).encode()))


def piece_key(piece: str) -> int:
    """The key of a piece as BERT's vocabulary writes it, such as `play` or `##ing`."""
    continues = piece.startswith("##") and len(piece) > 2
    key = _CONTINUES_A_WORD if continues else _STARTS_A_WORD
    for byte in (piece[2:] if continues else piece).encode():
        key = np.uint64(combine(key, np.uint64(byte)))
    return int(key)


@inner_kernel
def _longest_piece(slots: np.ndarray, letters: np.ndarray, start: int) -> tuple[int, int]:
    """The row and the end of the longest piece at `start`. If none fits, row 0 and one byte."""
    is_first = start == 0 or _IS_MARK[letters[start - 1]] or _IS_MARK[letters[start]]
    key, row, end = _STARTS_A_WORD if is_first else _CONTINUES_A_WORD, 0, start + 1
    for at in range(start, len(letters)):
        if letters[at] == 0:
            break
        key = combine(key, np.uint64(letters[at]))
        found = find_row(slots, key)
        if found:
            row, end = found, at + 1
    return row, end


@kernel
def _sum_pieces(
    slots: np.ndarray, rows: np.ndarray, scales: np.ndarray, words: np.ndarray, sums: np.ndarray
) -> None:
    width = rows.shape[1]
    for word in range(len(words)):
        start = 0
        while start < words.shape[1] and words[word, start] != 0:
            row, start = _longest_piece(slots, words[word], start)
            for lane in range(0, width, LANES):
                piece, at = load(rows, row * width + lane), word * width + lane
                store(sums, at, multiply_add(piece, splat(scales[row]), load(sums, at)))


class PieceTable:
    """The state has the pieces' `keys`, and a row of `weights` and one of `scales` for each."""

    def __init__(self, state: State) -> None:
        keys = load_array(state, "keys", np.uint64, (None,))
        rows = load_array(state, "weights", np.int8, (len(keys), None))
        self.state, self.keys = state, FeatureTable(keys)
        require(len(self.keys) == len(keys) and rows.shape[1] % LANES == 0, "word pieces")
        self.rows = np.pad(rows, ((1, 0), (0, 0)))
        self.scales = np.pad(load_array(state, "scales", np.float32, (len(keys),)), (1, 0))


class WordPieces(Encoder):
    """The `shipped` weights load unless others are set."""

    inputs = LETTERS

    def __init__(self, shipped: Callable[[], State]) -> None:
        self._shipped = shipped

    @cached_property
    def _table(self) -> PieceTable:
        return PieceTable(self._shipped())

    @property
    def width(self) -> int:
        return N_PARTS * self._table.rows.shape[1]

    def word_vectors(self, sentences: Sentences) -> np.ndarray:
        words = np.stack([sentences.column(name) for name in LETTERS], axis=1)
        letters, table = words.astype("<u8", copy=False).view(np.uint8), self._table
        sums = np.zeros((sentences.n_tokens, table.rows.shape[1]), np.float32)
        _sum_pieces(table.keys.slots, table.rows, table.scales, letters, sums)
        return sums

    def encode(self, sentences: Sentences) -> np.ndarray:
        return with_contexts(self.word_vectors(sentences), sentences.offsets)

    def get_state(self) -> State:
        return self._table.state

    def set_state(self, state: State) -> None:
        self._table = PieceTable(state)
