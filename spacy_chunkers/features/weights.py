"""Trained weights, a padded row of 16-bit integers per feature, and scoring with them."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Sentences
from ..kernels.jit import kernel
from ..kernels.simd import LANES, add, aligned_zeros, load, multiply, padded, prefetch, splat, store
from ..storage import State, load_array, load_planes, require, to_planes
from .hashing import Templates
from .table import FeatureTable

_LARGEST = 2**15 - 1


@kernel
def sum_rows(weights: np.ndarray, rows: np.ndarray, scale: float, scores: np.ndarray) -> None:
    """`scores[i]` is `scale` times the sum of the weight rows that `rows[i]` lists."""
    width, factor = weights.shape[1], splat(scale)
    for token in range(len(rows)):
        ahead = min(token + 1, len(rows) - 1)
        for lane in range(0, width, 3 * LANES):  # up to three vectors in one pass over the rows
            left = width - lane
            first = second = third = splat(0.0)
            for feature in range(rows.shape[1]):
                at, later = rows[token, feature] * width + lane, rows[ahead, feature] * width + lane
                prefetch(weights, later)
                first = add(first, load(weights, at))
                if left > LANES:
                    prefetch(weights, later + LANES)
                    second = add(second, load(weights, at + LANES))
                if left > 2 * LANES:
                    prefetch(weights, later + 2 * LANES)
                    third = add(third, load(weights, at + 2 * LANES))
            at = token * width + lane
            store(scores, at, multiply(first, factor))
            if left > LANES:
                store(scores, at + LANES, multiply(second, factor))
            if left > 2 * LANES:
                store(scores, at + 2 * LANES, multiply(third, factor))


def grown(
    array: np.ndarray, n_rows: int, width: int, fill: float = 0.0, *, used: int | None = None
) -> np.ndarray:
    """`array` with room for at least `n_rows` rows of `width`. It grows geometrically.

    If only the first rows are `used`, the rest stay untouched, and so take no memory yet.
    """
    if n_rows <= len(array) and width == array.shape[1]:
        return array
    if n_rows > len(array):
        n_rows = max(n_rows, len(array) * 3 // 2)
    larger = aligned_zeros((max(n_rows, len(array)), width), array.dtype)
    if fill:
        larger.fill(fill)
    kept = array[:used]
    larger[: len(kept), : kept.shape[1]] = kept
    return larger


@dataclass(frozen=True)
class WeightTable:
    """The weight of a feature for an output is `scale * values[row, output]`."""

    table: FeatureTable
    values: np.ndarray
    scale: float

    @classmethod
    def quantize(
        cls, keys: np.ndarray, weights: np.ndarray, step: float = 0.0, floor: float = 0.0
    ) -> "WeightTable":
        """Round weights to multiples of `step`, or of the finest step that fits 16 bits.

        Features whose weights all round to zero, or are no larger than `floor`, are dropped.
        """
        peaks = np.maximum(weights.max(axis=1), -weights.min(axis=1))
        scale = max(step, float(peaks.max(initial=0)) / _LARGEST) or 1.0
        kept = np.flatnonzero((peaks > max(scale / 2, floor)) & (keys != 0))
        kept = kept[np.argsort(keys[kept])]
        values = aligned_zeros((len(kept) + 1, weights.shape[1]), np.int16)
        for first in range(0, len(kept), 1 << 16):
            block = kept[first : first + (1 << 16)]
            values[first + 1 : first + 1 + len(block)] = np.rint(weights[block] / scale)
        return cls(FeatureTable(keys[kept]), values, scale)

    def of(self, keys: np.ndarray) -> np.ndarray:
        """The weight rows of some keys, as floats."""
        return self.values[self.table.find(keys)] * np.float32(self.scale)

    def scores(self, templates: Templates, sentences: Sentences) -> np.ndarray:
        """Each token's score for each output."""
        scores = np.empty((sentences.n_tokens, self.values.shape[1]), np.float32)
        for block, keys in templates.blocks(sentences):
            sum_rows(self.values, self.table.find(keys), self.scale, scores[block])
        return scores

    def to_state(self) -> State:
        present = self.values[1:] != 0
        return {
            "key_gaps": to_planes(np.diff(self.table.keys)),
            "present": np.packbits(present, axis=1),
            "values": to_planes(self.values[1:][present]),
            "scale": self.scale,
        }

    @classmethod
    def from_state(cls, state: State, n_outputs: int) -> "WeightTable":
        keys = np.cumsum(load_planes(state, "key_gaps", np.uint64), dtype=np.uint64)
        table, width = FeatureTable(keys), padded(n_outputs)
        require(len(table) == len(keys) and 0 < state["scale"] < 1e20, "weights")
        packed = load_array(state, "present", np.uint8, (len(keys), width // 8))
        present = np.flatnonzero(np.unpackbits(packed).view(bool))
        nonzero = load_planes(state, "values", np.int16)
        require(len(present) == len(nonzero), "weights")
        values = aligned_zeros((len(keys) + 1, width), np.int16)
        values[1:].reshape(-1)[present] = nonzero
        return cls(table, values, float(state["scale"]))
