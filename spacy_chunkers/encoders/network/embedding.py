"""The weights that turn a word type into its vector, and into its parts of the convolution."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...kernels.integers import MAX_DEPTH, MAX_WEIGHT, store_activations
from ...kernels.jit import kernel
from ...kernels.simd import LANES, load, maximum, splat
from ...storage import State, load_array, require
from ..scored_pieces import ScoredPieces, letters_of
from ..sharing import load_once
from .layers import WIDTH, Matrix, apply_matrix, whole_tiles

PIECE_HIDDEN = 256
#: These layers have more inputs than others, so their weights are smaller, and no sum overflows.
_DEEPER_BY = 4
MAX_PIECE_WEIGHT = MAX_WEIGHT // _DEEPER_BY


@kernel
def _apply(
    described: np.ndarray,
    hidden: Matrix,
    output: Matrix,
    products: np.ndarray,
    activations: np.ndarray,
    out: np.ndarray,
) -> None:
    apply_matrix(described, len(described), hidden, products)
    for at in range(0, products.size, LANES):
        store_activations(activations, at, maximum(load(products, at), splat(0.0)))
    apply_matrix(activations, len(activations), output, out)


class PieceLayers:
    def __init__(self, state: State) -> None:
        self.pieces = load_once(ScoredPieces, state["table"])
        n_inputs = self.pieces.n_described
        self._hidden = Matrix.load(state["hidden"], PIECE_HIDDEN, n_inputs)
        self._output = Matrix.load(state["output"], WIDTH, PIECE_HIDDEN)
        largest = max(np.abs(layer.weights).max() for layer in (self._hidden, self._output))
        require(largest <= MAX_PIECE_WEIGHT and n_inputs <= _DEEPER_BY * MAX_DEPTH, "weights")

    def vectors(self, words: Sequence[str], covers: np.ndarray) -> np.ndarray:
        """A row per word, and then rows that fill the last tile."""
        room = whole_tiles(len(words))
        described = self.pieces.describe(letters_of(words), room, covers)
        products = np.empty((room, PIECE_HIDDEN), np.float32)
        activations, out = np.empty_like(products, np.int16), np.empty((room, WIDTH), np.float32)
        _apply(described, self._hidden, self._output, products, activations, out)
        return out


@dataclass(frozen=True)
class Embedding:
    #: The sorted hashes of the known words, which have the rows from 1 on. Hashed rows follow.
    lexicon: np.ndarray
    rows: np.ndarray
    row_scales: np.ndarray
    #: The layer norm's gain and shift.
    norm: np.ndarray
    #: What a word adds to the token after it, to its own, and to the one before it.
    window: Matrix
    #: Only a network for many languages has these.
    piece_layers: PieceLayers | None
    state: State

    @property
    def n_hashed_rows(self) -> int:
        return len(self.rows) - len(self.lexicon) - 1

    @classmethod
    def load(cls, state: State) -> "Embedding":
        lexicon = load_array(state, "lexicon", np.uint64, (None,))
        rows = load_array(state["rows"], "weights", np.int8, (None, WIDTH))
        require(0 < len(lexicon) < len(rows) - 1 and (lexicon[1:] > lexicon[:-1]).all(), "lexicon")
        return cls(
            lexicon=lexicon,
            rows=rows,
            row_scales=load_array(state["rows"], "scales", np.float32, (len(rows),)),
            norm=load_array(state, "norm", np.float32, (2, WIDTH)),
            window=Matrix.load(state["window"], 3 * WIDTH, WIDTH),
            piece_layers=PieceLayers(state["pieces"]) if "pieces" in state else None,
            state=state,
        )
