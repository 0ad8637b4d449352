"""Sparse weights: each feature holds only the outputs that an update has touched.

A dense row would not do: with 44 tags and 12 chunk classes, a word has 23,000 transitions.
"""

from typing import NamedTuple

import numpy as np

from ....arrays import offsets_of, ranges
from ....features.table import FeatureTable, load_table
from ....features.weights import grown
from ....kernels.jit import kernel
from ....storage import State, load_array, load_offsets, require

#: The columns of `Store.extent`.
_START, _SIZE, _CAPACITY = range(3)
_LEAST_GROWTH = 4096


class Store(NamedTuple):
    """Row `i` owns `extent[i]` = (start, size, capacity) of the other arrays, up to `used[0]`."""

    extent: np.ndarray
    outputs: np.ndarray
    weights: np.ndarray
    delays: np.ndarray  # for averaging: see `add_step`
    used: np.ndarray

    @classmethod
    def of(cls, sizes: np.ndarray, outputs: np.ndarray, weights: np.ndarray) -> "Store":
        extent = np.column_stack([offsets_of(sizes)[:-1], sizes, sizes]).astype(np.int64)
        values = weights.astype(np.float32)
        return cls(
            extent=extent,
            outputs=outputs.astype(np.int32),
            weights=values,
            delays=np.zeros_like(values),
            used=np.array([len(values)]),
        )

    def with_rows(self, n_rows: int) -> "Store":
        return self._replace(extent=grown(self.extent, n_rows, 3))

    def doubled(self) -> "Store":
        extra = (0, len(self.outputs) + _LEAST_GROWTH)
        return self._replace(
            outputs=np.pad(self.outputs, extra),
            weights=np.pad(self.weights, extra),
            delays=np.pad(self.delays, extra),
        )

    def averaged(self, table: FeatureTable, clock: int) -> tuple[FeatureTable, "Store"]:
        """The mean weights, packed, without the features that have none."""
        rows = np.append(0, np.flatnonzero(self.extent[:, _SIZE]))
        sizes = self.extent[rows, _SIZE]
        at = ranges(self.extent[rows, _START], sizes)
        mean = self.weights[at] - self.delays[at] / max(clock, 1)
        return FeatureTable(table.keys[rows[1:]]), Store.of(sizes, self.outputs[at], mean)


def to_state(table: FeatureTable, store: Store) -> State:
    """For a store that is packed."""
    offsets = offsets_of(store.extent[:, _SIZE])
    return {
        "keys": table.keys,
        "offsets": offsets,
        "outputs": store.outputs,
        "weights": store.weights,
    }


def from_state(state: State, n_outputs: int) -> tuple[FeatureTable, Store]:
    table = load_table(state)
    outputs = load_array(state, "outputs", np.int32, (None,), below=n_outputs)
    weights = load_array(state, "weights", np.float32, outputs.shape)
    sizes = np.diff(load_offsets(state, "offsets", len(outputs), len(table) + 1))
    require(sizes[0] == 0, "keys")
    require((np.abs(weights) < 1e20).all(), "weights")
    return table, Store.of(sizes, outputs, weights)


@kernel
def score_tokens(store: Store, rows: np.ndarray, scores: np.ndarray) -> None:
    extent, outputs, weights = store.extent, store.outputs, store.weights
    scores[:] = 0
    for token in range(len(rows)):
        for feature in range(rows.shape[1]):
            start, size = extent[rows[token, feature], _START], extent[rows[token, feature], _SIZE]
            for at in range(np.uint64(start), np.uint64(start + size)):
                scores[token, np.uint32(outputs[at])] += weights[at]


@kernel
def locate(store: Store, row: int, output: int) -> int:
    """The index of a weight, which is added if it is new. -1 if there is no room for it.

    Adding a weight can move the others of its row.
    """
    extent, outputs, weights, delays, used = store
    start, size = extent[row, _START], extent[row, _SIZE]
    for at in range(start, start + size):
        if outputs[at] == output:
            return at
    if size == extent[row, _CAPACITY]:
        capacity = 2 * size + 2
        if used[0] + capacity > len(outputs):
            return -1
        for i in range(size):
            outputs[used[0] + i] = outputs[start + i]
            weights[used[0] + i] = weights[start + i]
            delays[used[0] + i] = delays[start + i]
        start = extent[row, _START] = used[0]
        extent[row, _CAPACITY] = capacity
        used[0] += capacity
    outputs[start + size] = output
    extent[row, _SIZE] += 1
    return start + size
