"""Vectors for the pieces of any word, which is cut where the pieces' scores sum highest."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Sentences
from ..features.attributes import TEXT
from ..features.hashing import combine, named_key
from ..features.normal_forms import piece_form
from ..features.table import find_row, home_slot
from ..kernels.integers import ONE, store_activations
from ..kernels.jit import inner_kernel, kernel
from ..kernels.simd import LANES, load, multiply, multiply_add, prefetch, splat, store
from ..storage import State, load_array
from .contexts import N_PARTS, with_contexts
from .interface import Encoder
from .pieces import PieceTable

#: As in SentencePiece, this stands before a word's first letter.
WORD_START = "▁"
#: A word is described by the vectors of its first piece, of its last, and the mean of all.
FIRST, LAST, MEAN = DESCRIPTIONS = range(3)
#: Saved models depend on these four, so they never change.
_MOST_LETTERS, _LONGEST_PIECE = 40, 16
_UNKNOWN_SCORE = -100.0
_SEED = named_key("scored piece")
#: The columns of the best cut up to a letter: the row of its last piece, and where that starts.
_ROW, _START = range(2)


def piece_key(piece: str) -> int:
    key = _SEED
    for letter in piece:
        key = np.uint64(combine(key, np.uint64(ord(letter))))
    return int(key)


def letters_of(words: Sequence[str]) -> np.ndarray:
    """A row of code points per word, padded with zeros."""
    forms = [WORD_START + form for form in map(piece_form, words)]
    return np.array(forms, f"U{_MOST_LETTERS}").view(np.uint32).reshape(-1, _MOST_LETTERS)


@inner_kernel
def _length(letters: np.ndarray) -> int:
    length = 0
    while length < len(letters) and letters[length] != 0:
        length += 1
    return length


@inner_kernel
def _prefetch_pieces(slots: np.ndarray, letters: np.ndarray) -> None:
    """Start to fetch what `_cut` will look up. The table is too large for the nearest caches."""
    length = _length(letters)
    for start in range(length):
        key = _SEED
        for end in range(start, min(start + _LONGEST_PIECE, length)):
            key = combine(key, np.uint64(letters[end]))
            prefetch(slots, home_slot(slots, key))


@inner_kernel
def _cut(
    slots: np.ndarray, scores: np.ndarray, letters: np.ndarray, best: np.ndarray, cuts: np.ndarray
) -> int:
    """Returns the word's length. A letter that is not a piece stands alone, and has row 0."""
    length = _length(letters)
    for end in range(1, length + 1):
        best[end] = -np.inf
    best[0] = 0
    for start in range(length):
        key = _SEED
        for end in range(start + 1, min(start + _LONGEST_PIECE, length) + 1):
            key = combine(key, np.uint64(letters[end - 1]))
            row = find_row(slots, key)
            if (row or end == start + 1) and best[start] + scores[row] > best[end]:
                best[end] = best[start] + scores[row]
                cuts[end, _ROW], cuts[end, _START] = row, start
    return length


@kernel
def _describe(
    slots: np.ndarray,
    scores: np.ndarray,
    rows: np.ndarray,
    scales: np.ndarray,
    words: np.ndarray,
    covers: np.ndarray,
    room: tuple[np.ndarray, np.ndarray, np.ndarray],
    out: np.ndarray,
) -> None:
    """`WORD_START` as a piece of its own says nothing, so it is left out."""
    (best, cuts, sums), width = room, rows.shape[1]
    for word in range(len(words)):
        if word + 1 < len(words):
            _prefetch_pieces(slots, words[word + 1])
        end = _cut(slots, scores, words[word], best, cuts)
        first = last = cuts[end, _ROW]
        if covers[word]:
            last = covers[word]
        count = 0
        for lane in range(0, width, LANES):
            store(sums, lane, splat(0.0))
        while end > 1:
            first, end, count = cuts[end, _ROW], cuts[end, _START], count + 1
            for lane in range(0, width, LANES):
                piece = load(rows, first * width + lane)
                store(sums, lane, multiply_add(piece, splat(scales[first]), load(sums, lane)))
        for lane in range(0, width, LANES):
            at = word * out.shape[1] + lane
            for place, row in ((FIRST, first), (LAST, last)):
                piece = multiply(load(rows, row * width + lane), splat(scales[row]))
                store_activations(out, at + place * width, piece)
            mean = multiply(load(sums, lane), splat(1 / max(count, 1)))
            store_activations(out, at + MEAN * width, mean)


@kernel
def _cover(
    slots: np.ndarray,
    scores: np.ndarray,
    letters: np.ndarray,
    edges: np.ndarray,
    room: tuple[np.ndarray, np.ndarray],
    out: np.ndarray,
) -> None:
    """Cut each run between two `edges`. A letter's row of `out` is like those of `cuts`."""
    best, cuts = room
    for run in range(len(edges) - 1):
        first = edges[run]
        end = _cut(slots, scores, letters[first : edges[run + 1]], best, cuts)
        while end > 0:
            start = cuts[end, _START]
            for letter in range(first + start, first + end):
                out[letter, _ROW], out[letter, _START] = cuts[end, _ROW], first + start
            end = start


class ScoredPieces(Encoder):
    """The state is a `PieceTable`'s, with the pieces' `scores`.

    It is saved as a part of the network that reads it, so as an encoder it has no state.
    """

    inputs = (TEXT,)

    def __init__(self, state: State) -> None:
        self._table = PieceTable(state)
        self.vector_width = self._table.rows.shape[1]
        self.n_described = len(DESCRIPTIONS) * self.vector_width
        scores = load_array(state, "scores", np.float32, (len(self._table.keys),))
        self._scores = np.pad(scores.astype(float), (1, 0), constant_values=_UNKNOWN_SCORE)

    def cover(self, letters: np.ndarray, is_cut: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each code point of a text, the row of the piece that it is in, and where that starts.

        A code point of 0 is in no piece, and no piece runs on into one that `is_cut`.
        """
        follows_a_gap = np.append(True, letters[:-1] == 0)
        edges = np.append(np.flatnonzero(is_cut | follows_a_gap), len(letters))
        longest = np.diff(edges).max(initial=0)
        room = np.empty(longest + 1), np.zeros((longest + 1, 2), np.int64)
        out = np.zeros((len(letters), 2), np.int64)
        out[:, _START] = np.arange(len(letters))
        _cover(self._table.keys.slots, self._scores, letters.astype(np.uint32), edges, room, out)
        return out[:, _ROW], out[:, _START]

    def describe(
        self, letters: np.ndarray, n_rows: int = 0, covers: np.ndarray | None = None
    ) -> np.ndarray:
        """A row of activations for each row of `letters_of`, in an array of at least `n_rows`.

        Where `covers` is not 0, it is the row of a piece that takes the place of the last one.
        """
        if covers is None:
            covers = np.zeros(len(letters), np.int64)
        out = np.zeros((max(len(letters), n_rows), self.n_described), np.int16)
        room = (
            np.empty(letters.shape[1] + 1),
            np.zeros((letters.shape[1] + 1, 2), np.int64),
            np.empty(self.vector_width, np.float32),
        )
        table = self._table
        _describe(
            table.keys.slots, self._scores, table.rows, table.scales, letters, covers, room, out
        )
        return out

    @property
    def width(self) -> int:
        return N_PARTS * self.vector_width

    def encode(self, sentences: Sentences) -> np.ndarray:
        distinct, tokens = np.unique(sentences.column("word"), return_inverse=True)
        described = self.describe(letters_of(sentences.spelled(distinct)))
        means = described[:, MEAN * self.vector_width :] / np.float32(ONE)
        return with_contexts(means.take(tokens, axis=0), sentences.offsets)
