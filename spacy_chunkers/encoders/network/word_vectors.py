"""A bounded cache of all that the network computes from a word type alone."""

import os
import threading

import numpy as np

from ...arrays import Sentences
from ...features.table import FeatureTable, first_of_each, keys_of
from ...kernels.integers import store_activations
from ...kernels.jit import kernel
from ...kernels.simd import LANES, add, aligned_zeros, load, multiply, splat, store, total
from .layers import WIDTH, Embedding, Matrix, apply_matrix, whole_tiles
from .spelling import LEXICON_FORM, lexicon_rows, spelling_rows

#: The cache starts again when it has no room for more word types than this. Each takes 1 KB.
CAPACITY = 2**16
#: A cached row holds the word's vector, and then the three outputs of `Embedding.window`.
ROW_WIDTH = 4 * WIDTH
_NORM_EPSILON = 1e-5
_TYPES_AT_ONCE = 64


@kernel
def _embed(
    chosen: np.ndarray,
    rows: np.ndarray,
    row_scales: np.ndarray,
    norm: np.ndarray,
    window: Matrix,
    normed: np.ndarray,
    work: np.ndarray,
    vectors: np.ndarray,
) -> None:
    """Fill a row of `vectors` for each row of `chosen`, which lists a word's rows."""
    for word in range(len(chosen)):
        sums = squares = splat(0.0)
        for lane in range(0, WIDTH, LANES):
            summed = splat(0.0)
            for feature in range(chosen.shape[1]):
                row = chosen[word, feature]
                part = multiply(load(rows, row * WIDTH + lane), splat(row_scales[row]))
                summed = add(summed, part)
            store(work, lane, summed)
            sums, squares = add(sums, summed), add(squares, multiply(summed, summed))
        mean = total(sums) / WIDTH
        spread = (abs(total(squares) / WIDTH - mean * mean) + _NORM_EPSILON) ** 0.5
        for lane in range(0, WIDTH, LANES):
            scaled = multiply(add(load(work, lane), splat(-mean)), splat(1 / spread))
            vector = add(multiply(scaled, load(norm, lane)), load(norm, WIDTH + lane))
            store_activations(normed, word * WIDTH + lane, vector)
            store_activations(vectors, word * ROW_WIDTH + lane, vector)
    apply_matrix(normed, len(chosen), window, work)
    for word in range(len(chosen)):
        for lane in range(0, 3 * WIDTH, LANES):
            product = load(work, word * 3 * WIDTH + lane)
            store_activations(vectors, word * ROW_WIDTH + WIDTH + lane, product)


class WordVectors:
    """Row 0 of the vectors is all zeros, and stands for what lies beyond a sequence."""

    def __init__(self, embedding: Embedding) -> None:
        self._embedding = embedding
        self._restart()

    def __reduce__(self) -> tuple:
        return WordVectors, (self._embedding,)

    def _restart(self) -> None:
        self._process, self._lock = os.getpid(), threading.Lock()
        self._clear()

    def _clear(self) -> None:
        """Make new arrays, since another thread may still be reading the old ones."""
        self._table = FeatureTable()
        self._vectors = aligned_zeros((CAPACITY + 1, ROW_WIDTH), np.int16)

    def look_up(
        self, sentences: Sentences, joins: np.ndarray, tokens: slice
    ) -> tuple[np.ndarray, np.ndarray]:
        """The vectors, and the row in them of each of at most `CAPACITY` tokens."""
        if self._process != os.getpid():  # another thread may have held the lock at the fork
            self._restart()
        joins = joins[tokens]
        words, forms = sentences.column("word")[tokens], sentences.column(LEXICON_FORM)[tokens]
        keys = keys_of(words + words + forms + joins)
        with self._lock:
            rows = self._table.find(keys)
            unknown = (rows == 0).nonzero()[0]
            if len(unknown):
                if len(self._table) + len(unknown) > CAPACITY:
                    self._clear()
                    unknown = np.arange(len(keys))
                new = unknown[first_of_each(keys[unknown])]
                embedding = self._embedding
                hashed = spelling_rows(
                    sentences, tokens.start + new, joins[new], embedding.n_hashed_rows
                )
                known = lexicon_rows(embedding.lexicon, forms[new])
                self._compute(
                    np.concatenate([known[:, None], hashed + (len(embedding.lexicon) + 1)], axis=1)
                )
                self._table.add(keys[new])
                rows[unknown] = self._table.find(keys[unknown])
            return self._vectors, rows

    def _compute(self, chosen: np.ndarray) -> None:
        """Write the vectors of the next word types."""
        embedding, free = self._embedding, self._vectors[len(self._table) + 1 :]
        assert len(chosen) <= len(free)
        room = whole_tiles(min(len(chosen), _TYPES_AT_ONCE))
        normed, work = np.empty((room, WIDTH), np.int16), np.empty((room, 3 * WIDTH), np.float32)
        for first in range(0, len(chosen), _TYPES_AT_ONCE):
            _embed(
                np.ascontiguousarray(chosen[first : first + _TYPES_AT_ONCE]),
                embedding.rows,
                embedding.row_scales,
                embedding.norm,
                embedding.window,
                normed,
                work,
                free[first:],
            )
