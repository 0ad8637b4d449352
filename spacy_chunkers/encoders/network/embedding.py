"""The weights that turn a word type into its vector, and into its parts of the convolution."""

from dataclasses import dataclass

import numpy as np

from ...storage import State, load_array, require
from .layers import WIDTH, Matrix
from .piece_layers import PieceLayers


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
        )
