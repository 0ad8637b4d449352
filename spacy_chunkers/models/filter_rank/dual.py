"""Kernel perceptrons (section 3.3): f(x) = Σ α (x·z + 1)^d over past mistakes z.

A clause has hundreds of features, too many to expand in pairs, and there are too many
mistakes to visit them all. So x·z is split into c + r, for common and for rare features.
Σ α (c + 1)^d is expanded into a dense table over pairs of common features. Only the few
vectors that share a rare feature with x are visited, to add α ((c + r + 1)^d - (c + 1)^d).
"""

from typing import NamedTuple

import numpy as np

from ...arrays import offsets_of
from ...kernels.jit import kernel
from ...kernels.simd import (
    LANES,
    add,
    count_ones,
    load,
    prefetch,
    store,
)
from .vectors import Vectors

#: At most this many features are common: those that the most vectors have.
N_COMMON = 4096
_WORDS = N_COMMON // 64
#: The most weights in the dense table. More means fewer vectors to visit.
_DENSE, _DENSE_IN_TRAINING = 2**26, 2**25
_VECTORS, _LATER, _FULL = range(3)


class Perceptrons(NamedTuple):
    """`Vectors` laid out for evaluation, with room to add more."""

    degree: int
    n_functions: int
    rank: np.ndarray  # by feature: its number among the common ones, from 1, or 0 if rare
    dense: np.ndarray  # by pair of common features and by function; pair (0, 0) is the constant
    scale: float  # what `dense` is in multiples of
    strides: tuple[int, int]  # the steps in `dense` to the next pair, and to the next function
    # The vectors that have a rare feature: `holders[start:end]`, then a list through `later`.
    directory: (
        np.ndarray
    )  # by rare feature: start, end, limit of end, and latest row of `later` or -1
    holders: np.ndarray
    later: np.ndarray  # rows of (previous row, vector)
    function: np.ndarray  # by vector, as are the next three
    alpha: np.ndarray
    delay: np.ndarray
    offsets: np.ndarray
    features: np.ndarray
    ranks: np.ndarray  # `rank[features]`
    common: np.ndarray  # scratch for adding a vector
    counters: np.ndarray  # vectors, rows of `later`, and whether an addition was refused

    @classmethod
    def of(
        cls,
        vectors: Vectors,
        degree: int,
        n_functions: int,
        n_features: int,
        *,
        together: bool,
        room: int = 0,
    ) -> "Perceptrons":
        """`together` suits functions that are all evaluated at once, rather than one or two."""
        n_vectors, n_places = len(vectors.alpha) + room, len(vectors.features) + 128 * room
        n_common = min(
            N_COMMON,
            len(vectors.features) // 16 + 64,
            n_features,
            int((2 * (_DENSE_IN_TRAINING if room else _DENSE) / n_functions) ** 0.5),
        )
        counts, rank = (
            np.bincount(vectors.features, minlength=n_features),
            np.zeros(n_features, np.int16),
        )
        rank[1 + np.argsort(-counts[1:], kind="stable")[: n_common - 1]] = np.arange(1, n_common)
        bounds = offsets_of(np.where(rank > 0, 0, counts))
        n_pairs = n_common * (n_common + 1) // 2
        self = cls(
            degree,
            n_functions,
            rank,
            np.full(n_pairs * n_functions + 2 * LANES, 0, np.float32),
            1.0,
            (n_functions, 1) if together else (1, n_pairs),
            np.column_stack([bounds[:-1], bounds[:-1], bounds[1:], np.full(n_features, -1)]).astype(
                np.int32
            ),
            np.zeros(bounds[-1], np.int32),
            np.zeros((n_places - bounds[-1], 2), np.int32),
            np.zeros(n_vectors, np.int32),
            np.zeros(n_vectors, np.float32),
            np.zeros(n_vectors),
            np.zeros(n_vectors + 1, np.int64),
            np.zeros(n_places, np.int32),
            np.zeros(n_places, np.uint16),
            np.zeros(max(np.diff(vectors.offsets).max(initial=0), N_COMMON), np.int64),
            np.zeros(3, np.int64),
        )
        _add_all(self, *vars(vectors).values())
        return self

    def compact(self) -> "Perceptrons":
        """With the dense table in 16 bits, for prediction. This one is spoiled."""
        scale = float(max(self.dense.max(), -self.dense.min(), 1e-9)) / (2**15 - 1)
        np.rint(np.divide(self.dense, np.float32(scale), out=self.dense), out=self.dense)
        return self._replace(dense=self.dense.astype(np.int16), scale=scale)

    def vectors(self, count: int) -> Vectors:
        """The first `count` vectors added."""
        offsets = self.offsets[: count + 1]
        each = (self.function[:count], self.alpha[:count], self.delay[:count])
        return Vectors(*each, offsets, self.features[: offsets[-1]])


class Scratch(NamedTuple):
    """What one thread needs to evaluate some perceptrons."""

    common: np.ndarray
    bits: np.ndarray  # a bit per common feature, to sort them
    marks: np.ndarray  # a byte per common feature; all zero between calls
    overlaps: np.ndarray  # by vector; all zero between calls
    hits: np.ndarray
    sums: np.ndarray

    @classmethod
    def of(cls, perceptrons: Perceptrons) -> "Scratch":
        return cls(
            np.empty(N_COMMON, np.int64),
            np.empty(_WORDS, np.uint64),
            np.zeros(N_COMMON, np.uint8),
            np.zeros(len(perceptrons.alpha), np.int32),
            np.empty(len(perceptrons.features) + 1, np.uint32),
            np.empty(perceptrons.n_functions + 2 * LANES, np.float32),
        )


@kernel
def n_vectors(perceptrons: Perceptrons) -> int:
    return perceptrons.counters[_VECTORS]


@kernel
def is_full(perceptrons: Perceptrons) -> bool:
    return perceptrons.counters[_FULL] != 0


@kernel
def _pair(left: int, right: int) -> np.int64:
    high = np.int64(max(left, right))
    return (high * (high + 1) >> 1) + min(left, right)


@kernel
def add_vector(
    perceptrons: Perceptrons, function: int, features: np.ndarray, alpha: float, delay: float
) -> None:
    """Add a vector to a function, or note that there is no room."""
    counters, dense, directory = perceptrons.counters, perceptrons.dense, perceptrons.directory
    vector, stride = counters[_VECTORS], perceptrons.strides[0]
    origin = function * perceptrons.strides[1]
    place = perceptrons.offsets[vector]
    if vector == len(perceptrons.alpha) or place + len(features) > len(perceptrons.features):
        counters[_FULL] = 1
        return
    counters[_VECTORS] += 1
    perceptrons.function[vector], perceptrons.offsets[vector + 1] = function, place + len(features)
    perceptrons.alpha[vector], perceptrons.delay[vector] = alpha, delay
    dense[origin] += alpha
    common, n_common = perceptrons.common, 0
    for i, feature in enumerate(features):
        perceptrons.features[place + i] = feature
        rank = np.int64(perceptrons.rank[feature])
        if rank:
            perceptrons.ranks[place + i] = rank
            dense[_pair(rank, rank) * stride + origin] += alpha * (2**perceptrons.degree - 1)
            for other in range(n_common if perceptrons.degree == 2 else 0):
                dense[_pair(rank, common[other]) * stride + origin] += 2 * alpha
            common[n_common] = rank
            n_common += 1
        elif directory[feature, 1] < directory[feature, 2]:
            perceptrons.holders[directory[feature, 1]] = vector
            directory[feature, 1] += 1
        else:
            row = counters[_LATER]
            perceptrons.later[row, 0], perceptrons.later[row, 1] = directory[feature, 3], vector
            directory[feature, 3] = row
            counters[_LATER] += 1


@kernel
def _add_all(
    perceptrons: Perceptrons,
    function: np.ndarray,
    alpha: np.ndarray,
    delay: np.ndarray,
    offsets: np.ndarray,
    features: np.ndarray,
) -> None:
    for v in range(len(alpha)):
        own = features[offsets[v] : offsets[v + 1]]
        add_vector(perceptrons, np.int64(function[v]), own, np.float64(alpha[v]), delay[v])


@kernel
def _common_together(perceptrons: Perceptrons, common: np.ndarray, sums: np.ndarray) -> None:
    dense, stride, quadratic = perceptrons.dense, perceptrons.n_functions, perceptrons.degree == 2
    for lane in range(0, stride, 2 * LANES):  # lanes past the last function hold another pair's
        low, high = load(dense, lane), load(dense, lane + LANES)
        for i in range(len(common)):
            row = _pair(common[i], 0) * stride + lane
            for j in range(0 if quadratic else i, i + 1):
                at = row + common[np.uint64(j)] * stride
                low = add(low, load(dense, at))
                if stride - lane > LANES:
                    high = add(high, load(dense, at + LANES))
        store(sums, lane, low)
        store(sums, lane + LANES, high)


@kernel
def _common_alone(perceptrons: Perceptrons, common: np.ndarray, function: int) -> np.float32:
    dense, origin = perceptrons.dense, function * perceptrons.strides[1]
    summed = np.float32(dense[origin])
    for i in range(len(common)):
        row, part = origin + _pair(common[i], 0), np.float32(0)
        for j in range(0 if perceptrons.degree == 2 else i, i + 1):
            part += np.float32(dense[np.uint64(row + common[np.uint64(j)])])
        summed += part
    return summed


@kernel
def _find_hits(
    perceptrons: Perceptrons, features: np.ndarray, wanted: np.ndarray, hits: np.ndarray
) -> int:
    """List the wanted functions' vectors, once for each rare feature that they share."""
    directory, holders, later, count = (
        perceptrons.directory,
        perceptrons.holders,
        perceptrons.later,
        0,
    )
    for feature in features:
        for at in range(np.uint64(directory[feature, 0]), np.uint64(directory[feature, 1])):
            hits[np.uint64(count)] = holders[at]
            count += 1
        row = directory[feature, 3]
        while row >= 0:
            hits[count], row = later[row, 1], later[row, 0]
            count += 1
    kept = 0
    for i in range(count):
        vector = hits[np.uint64(kept)] = hits[i]
        kept += wanted[np.uint32(perceptrons.function[vector])]
    for i in range(kept):
        prefetch(perceptrons.ranks, perceptrons.offsets[hits[i]])
    return kept


@kernel
def evaluate(
    perceptrons: Perceptrons,
    features: np.ndarray,
    wanted: np.ndarray,
    scratch: Scratch,
    values: np.ndarray,
) -> None:
    """The value of each wanted function. `features` are distinct, and numbered from 1."""
    common, own_bits, marks, overlaps, hits, sums = scratch
    own_bits[:], offsets, ranks = 0, perceptrons.offsets, perceptrons.ranks
    for feature in features:
        rank = np.int64(perceptrons.rank[feature])
        own_bits[rank >> 6] |= np.uint64(rank > 0) << np.uint64(rank & 63)
        prefetch(perceptrons.holders, perceptrons.directory[feature, 0])
    n_common = 0  # list them in rising order, which the dense sums need
    for word in range(_WORDS):
        left = own_bits[word]
        while left:
            common[n_common] = word * 64 + count_ones(~left & (left - np.uint64(1)))
            left &= left - np.uint64(1)
            marks[common[n_common]] = 1
            n_common += 1
    n_hits, together = _find_hits(perceptrons, features, wanted, hits), perceptrons.strides[1] == 1
    if together:
        _common_together(perceptrons, common[:n_common], sums)
    for function in range(len(values)):
        if wanted[function]:
            values[function] = perceptrons.scale * (
                sums[function]
                if together
                else _common_alone(perceptrons, common[:n_common], function)
            )
    for i in range(n_hits):  # each hit raises its vector's r by one
        vector, shared = hits[i], 0
        overlaps[vector] += 1
        for at in range(np.uint64(offsets[vector]), np.uint64(offsets[vector + 1])):
            shared += marks[ranks[at]]
        gain = 2 * (shared + overlaps[vector]) + 1 if perceptrons.degree == 2 else 1
        values[np.uint32(perceptrons.function[vector])] += perceptrons.alpha[vector] * gain
    for i in range(n_hits):
        overlaps[hits[i]] = 0
    for i in range(n_common):
        marks[common[i]] = 0
