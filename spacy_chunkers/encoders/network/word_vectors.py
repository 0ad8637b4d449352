"""A bounded cache of all that the network computes from a word type alone."""

import os
import threading
from typing import NamedTuple

import numpy as np

from ...arrays import Sentences
from ...features.table import FeatureTable, first_of_each, keys_of
from ...kernels.integers import store_activations
from ...kernels.jit import inner_kernel, kernel
from ...kernels.simd import LANES, add, aligned_zeros, load, multiply, splat, store, total
from .characters import N_PLACES
from .embedding import Embedding
from .layers import WIDTH, Matrix, apply_matrix, whole_tiles
from .spelling import LEXICON_FORM, Spelling, lexicon_rows, spelling_rows

#: The cache starts again when it has no room for more word types than this. Each takes 1 KB.
CAPACITY = 2**16
#: A cached row holds the word's vector, and then the three outputs of `Embedding.window`.
ROW_WIDTH = 4 * WIDTH
_NORM_EPSILON = 1e-5
_TYPES_AT_ONCE = 64


class NewWords(NamedTuple):
    """Words whose rows of the cache are still to be filled, and all that it takes."""

    #: For each, the rows of the embedding that it is the sum of, and its row of the cache.
    chosen: np.ndarray
    targets: np.ndarray
    #: What its pieces add to that sum. This is empty for a network that reads none.
    of_pieces: np.ndarray
    rows: np.ndarray
    row_scales: np.ndarray
    norm: np.ndarray
    window: Matrix
    #: Working arrays.
    normed: np.ndarray
    work: np.ndarray
    is_filled: np.ndarray


class LookedUp(NamedTuple):
    vectors: np.ndarray
    #: Each token's row of the vectors.
    rows: np.ndarray
    new: NewWords


@inner_kernel
def fill(vectors: np.ndarray, new: NewWords) -> None:
    """Any thread may. Two that fill one row write the same values."""
    chosen, targets, of_pieces, rows, row_scales, norm, window, normed, work, is_filled = new
    for first in range(0, len(chosen), _TYPES_AT_ONCE):
        count = min(_TYPES_AT_ONCE, len(chosen) - first)
        for word in range(count):
            sums = squares = splat(0.0)
            for lane in range(0, WIDTH, LANES):
                summed = splat(0.0)
                if len(of_pieces):
                    summed = load(of_pieces, (first + word) * WIDTH + lane)
                for feature in range(chosen.shape[1]):
                    row = chosen[first + word, feature]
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
                store_activations(vectors, targets[first + word] * ROW_WIDTH + lane, vector)
        apply_matrix(normed, count, window, work)
        for word in range(count):
            for lane in range(0, 3 * WIDTH, LANES):
                product = load(work, word * 3 * WIDTH + lane)
                store_activations(
                    vectors, targets[first + word] * ROW_WIDTH + WIDTH + lane, product
                )
            is_filled[targets[first + word]] = True


@kernel
def fill_now(vectors: np.ndarray, new: NewWords) -> None:
    fill(vectors, new)


class WordVectors:
    """Row 0 of the vectors is all zeros, and stands for what lies beyond a sequence."""

    def __init__(self, embedding: Embedding, spelling: Spelling) -> None:
        self._embedding, self._spelling = embedding, spelling
        self._restart()

    def __reduce__(self) -> tuple:
        return WordVectors, (self._embedding, self._spelling)

    def _restart(self) -> None:
        self._process, self._lock = os.getpid(), threading.Lock()
        self._clear()

    def _clear(self) -> None:
        """Make new arrays, since another thread may still be reading the old ones."""
        self._table = FeatureTable()
        self._vectors = aligned_zeros((CAPACITY + 1, ROW_WIDTH), np.int16)
        embedding = self._embedding
        self._nothing_new = NewWords(
            chosen=np.zeros((0, 0), np.int64),
            targets=np.zeros(0, np.int32),
            of_pieces=np.zeros((0, 0), np.float32),
            rows=embedding.rows,
            row_scales=embedding.row_scales,
            norm=embedding.norm,
            window=embedding.window,
            normed=np.zeros((0, 0), np.int16),
            work=np.zeros((0, 0), np.float32),
            is_filled=np.arange(CAPACITY + 1) == 0,
        )

    def look_up(self, sentences: Sentences, contexts: np.ndarray, tokens: slice) -> LookedUp:
        """For at most `CAPACITY` tokens. `characters.py` defines their `contexts`."""
        if self._process != os.getpid():  # another thread may have held the lock at the fork
            self._restart()
        contexts, embedding = contexts[tokens], self._embedding
        words, forms = sentences.column("word")[tokens], sentences.column(LEXICON_FORM)[tokens]
        keys = keys_of(words + words + forms + contexts)
        with self._lock:
            room = CAPACITY - len(self._table)
            if len(keys) > room and np.count_nonzero(self._table.find(keys) == 0) > room:
                self._clear()
            rows, vectors, nothing_new = self._table.add(keys), self._vectors, self._nothing_new
        unfilled = (~nothing_new.is_filled[rows]).nonzero()[0]
        if not len(unfilled):
            return LookedUp(vectors, rows, nothing_new)
        new = unfilled[first_of_each(keys[unfilled])]
        covers, places = np.divmod(contexts[new].astype(np.uint64), np.uint64(N_PLACES))
        hashed = spelling_rows(
            sentences, tokens.start + new, places, embedding.n_hashed_rows, self._spelling
        )
        known = lexicon_rows(embedding.lexicon, forms[new] ^ self._spelling.salt)
        of_pieces = nothing_new.of_pieces
        if embedding.piece_layers is not None:
            of_pieces = embedding.piece_layers.vectors(
                sentences.spelled(words[new]), covers.view(np.int64)
            )
        chosen = np.concatenate([known[:, None], hashed + (len(embedding.lexicon) + 1)], axis=1)
        room = whole_tiles(min(len(new), _TYPES_AT_ONCE))
        new_words = nothing_new._replace(
            chosen=np.ascontiguousarray(chosen),
            targets=rows[new],
            of_pieces=of_pieces,
            normed=np.empty((room, WIDTH), np.int16),
            work=np.empty((room, 3 * WIDTH), np.float32),
        )
        return LookedUp(vectors, rows, new_words)
