"""One trained system: its support vectors, and the tables that make them fast to apply."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....arrays import offsets_of
from ....kernels.jit import allocating_kernel, kernel
from ....kernels.simd import aligned_zeros, padded
from ....storage import State, load_array, load_offsets, require
from .expansion import column_factors, expanded_rows
from .solver import Solution


class Tables(NamedTuple):
    """The summed α·y of each expanded feature, for every pair of classes.

    A row's `extent` is a range of `pairs` and `values`, or else a row of `dense` and -1.
    """

    slots: np.ndarray
    extent: np.ndarray
    pairs: np.ndarray
    values: np.ndarray
    dense: np.ndarray  # 16-bit multiples of `scale`
    scale: float
    factors: np.ndarray


@kernel
def _invert(rows: np.ndarray, next_free: np.ndarray, owners: np.ndarray) -> None:
    for vector in range(len(rows)):
        for row in rows[vector]:
            owners[next_free[row]] = vector
            next_free[row] += 1


@allocating_kernel
def _merge(
    bounds: np.ndarray,
    owners: np.ndarray,
    offsets: np.ndarray,
    dense_rows: np.ndarray,
    extent: np.ndarray,
    pairs: np.ndarray,
    values: np.ndarray,
    dense: np.ndarray,
) -> int:
    """Sum the coefficients of the support vectors that have each feature."""
    used = offsets[-1]
    place = np.full(dense.shape[1], -1, np.int64)
    for row in range(1, len(extent)):
        vectors = owners[bounds[row] : bounds[row + 1]]
        if len(vectors) == 1:  # point at the vector's own coefficients
            extent[row, 0], extent[row, 1] = offsets[vectors[0]], offsets[vectors[0] + 1]
        elif dense_rows[row] >= 0:
            extent[row, 0], extent[row, 1] = dense_rows[row], -1
            for vector in vectors:
                for at in range(offsets[vector], offsets[vector + 1]):
                    dense[dense_rows[row], pairs[at]] += values[at]
        else:
            start = used
            for vector in vectors:
                for at in range(offsets[vector], offsets[vector + 1]):
                    if place[pairs[at]] < start:
                        place[pairs[at]], pairs[used] = used, pairs[at]
                        used += 1
                    values[place[pairs[at]]] += values[at]
            extent[row, 0], extent[row, 1] = start, used
    return used


@dataclass(frozen=True)
class Machine:
    """Pairwise classifiers over `classes`, the tags seen in training, most common first.

    Support vector `v` has the feature keys `keys[v]`. Its α·y for pair `pairs[i]` is
    `coefficients[i]`, for `i` from `offsets[v]` up to `offsets[v + 1]`. Pairs are numbered
    (0, 1), (0, 2), ..., (1, 2), ..., and a positive decision favours the first of the two.
    """

    classes: np.ndarray
    keys: np.ndarray
    offsets: np.ndarray
    pairs: np.ndarray
    coefficients: np.ndarray

    @classmethod
    def gather(cls, classes: np.ndarray, keys: np.ndarray, solutions: list[Solution]) -> "Machine":
        tokens = np.concatenate([np.zeros(0, np.int64), *(s.tokens for s in solutions)])
        values = np.concatenate([np.zeros(0, np.float32), *(s.coefficients for s in solutions)])
        pairs = np.repeat(np.arange(len(solutions)), [len(s.tokens) for s in solutions])
        order = np.argsort(tokens, kind="stable")
        vectors, counts = np.unique(tokens, return_counts=True)
        return cls(
            classes, keys[vectors], offsets_of(counts), pairs[order].astype(np.int32), values[order]
        )

    @property
    def n_pairs(self) -> int:
        return len(self.classes) * (len(self.classes) - 1) // 2

    @cached_property
    def tables(self) -> Tables:
        table, rows = expanded_rows(self.keys)
        counts, sizes = np.zeros((2, len(table) + 1), np.int64)
        np.add.at(counts, rows.ravel(), 1)
        bounds, owners = offsets_of(counts), np.empty(rows.size, np.int32)
        _invert(rows, bounds[:-1].copy(), owners)
        np.add.at(sizes, rows.ravel(), np.repeat(np.diff(self.offsets), rows.shape[1]))
        sizes[counts == 1] = sizes[0] = 0
        width = padded(max(self.n_pairs, 1))
        is_dense = sizes > width // 3
        room = len(self.pairs) + int(sizes[~is_dense].sum())
        require(room < 2**31, "size")
        pairs = np.zeros(room, np.uint16 if width <= 2**16 else np.uint32)
        values = np.zeros(room, np.float32)
        pairs[: len(self.pairs)], values[: len(self.pairs)] = self.pairs, self.coefficients
        dense = np.zeros((int(is_dense.sum()), width), np.float32)
        extent = np.zeros((len(counts), 2), np.int32)
        dense_rows = np.where(is_dense, np.cumsum(is_dense) - 1, -1)
        used = _merge(bounds, owners, self.offsets, dense_rows, extent, pairs, values, dense)
        scale = float(np.abs(dense).max(initial=1e-9)) / (2**15 - 1)
        rounded = aligned_zeros(dense.shape, np.int16)
        rounded[:] = np.rint(dense / scale)
        factors = column_factors(self.keys.shape[1])
        return Tables(
            table.slots, extent, pairs[:used].copy(), values[:used].copy(), rounded, scale, factors
        )

    def __reduce__(self) -> tuple:
        """A pickle leaves out the tables, which are large."""
        return Machine, (self.classes, self.keys, self.offsets, self.pairs, self.coefficients)

    def to_state(self) -> State:
        distinct, index = np.unique(self.keys, return_inverse=True)
        index = index.reshape(self.keys.shape).astype(np.int32)
        return {
            "classes": self.classes,
            "keys": distinct,
            "offsets": self.offsets,
            "pairs": self.pairs,
            "coefficients": self.coefficients,
            "key_index": index,
        }

    @classmethod
    def from_state(cls, state: State, n_templates: int, n_tags: int) -> "Machine":
        classes = load_array(state, "classes", np.int32, (None,), below=n_tags)
        require(0 < len(classes) <= n_tags, "classes")
        distinct = load_array(state, "keys", np.uint64, (None,))
        index = load_array(state, "key_index", np.int32, (None, n_templates), below=len(distinct))
        n_pairs = len(classes) * (len(classes) - 1) // 2
        pairs = load_array(state, "pairs", np.int32, (None,), below=n_pairs)
        coefficients = load_array(state, "coefficients", np.float32, pairs.shape)
        offsets = load_offsets(state, "offsets", len(pairs), len(index))
        return cls(classes, distinct[index], offsets, pairs, coefficients)
