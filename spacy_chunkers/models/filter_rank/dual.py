"""Kernel perceptrons in dual form (section 3.3): f(x) = Σ α (x·z + 1)^d over past mistakes z.

A clause has hundreds of features, so expanding their pairs is too dear. Instead x·z is
counted for 64 vectors at once: each common feature has a bit per vector, and a rare feature
has a list of the vectors that hold it. A block of 64 slots belongs to one function.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import offsets_of, ranges, scramble
from ...kernels.jit import kernel
from ...kernels.simd import (
    LANES,
    add,
    aligned_zeros,
    count_bits,
    load,
    multiply,
    no_counts,
    splat,
    store,
    total,
    widen,
)
from ...storage import State, load_array, load_offsets

#: Features are numbered by falling frequency, and this many get a column of bits.
N_COMMON = 4096
_BLOCKS, _VECTORS, _FULL = range(3)


@dataclass(frozen=True)
class Vectors:
    """Vector `v` has the features `features[offsets[v]:offsets[v + 1]]`.

    `delay` is the sum of each change to its α times its function's clock at the time.
    """

    function: np.ndarray
    alpha: np.ndarray
    delay: np.ndarray
    offsets: np.ndarray
    features: np.ndarray

    @classmethod
    def none(cls) -> "Vectors":
        integers = np.zeros(0, np.int32)
        return cls(integers, np.zeros(0, np.float32), np.zeros(0), np.zeros(1, np.int64), integers)

    def merged(self) -> "Vectors":
        """Equal vectors summed, empty sums dropped, and the rest in order of function."""
        sums = np.append(np.uint64(0), np.cumsum(scramble(self.features), dtype=np.uint64))
        codes = scramble(np.diff(sums[self.offsets])) ^ scramble(self.function)
        _, first, group = np.unique(codes, return_index=True, return_inverse=True)
        alpha, delay = (np.bincount(group, part, len(first)) for part in (self.alpha, self.delay))
        kept = np.flatnonzero((alpha != 0) | (delay != 0))
        kept = kept[np.lexsort((first[kept], self.function[first[kept]]))]
        chosen = first[kept]
        sizes = np.diff(self.offsets)[chosen]
        return Vectors(
            self.function[chosen],
            alpha[kept].astype(np.float32),
            delay[kept].astype(np.float64),
            offsets_of(sizes),
            self.features[ranges(self.offsets[chosen], sizes)],
        )

    def averaged(self, clocks: np.ndarray) -> "Vectors":
        """The vote of all past weight vectors, each counted once per decision it got right."""
        alpha = (self.alpha - self.delay / (clocks[self.function] + 1)).astype(np.float32)
        return Vectors(self.function, alpha, self.delay * 0, self.offsets, self.features)

    def to_state(self) -> State:
        return {name: value for name, value in vars(self).items() if name != "delay"}

    @classmethod
    def from_state(cls, state: State, n_functions: int, n_features: int) -> "Vectors":
        function = load_array(state, "function", np.int32, (None,), below=n_functions)
        features = load_array(state, "features", np.int32, (None,), below=n_features)
        alpha = load_array(state, "alpha", np.float32, function.shape)
        offsets = load_offsets(state, "offsets", len(features), len(function))
        return cls(function, alpha, np.zeros(len(alpha)), offsets, features)


class Perceptrons(NamedTuple):
    """`Vectors` laid out for evaluation, with room to add more."""

    bits: np.ndarray  # common feature, block
    owner: np.ndarray  # each block's function
    alpha: np.ndarray  # by slot
    next_slot: np.ndarray  # by function; a multiple of 64 if it needs a new block
    last_use: np.ndarray  # by feature: its last place in `features`, or -1
    uses: np.ndarray  # by place in `features`: its previous place, and the vector's slot
    features: np.ndarray
    offsets: np.ndarray  # by vector, as are the next two
    slot: np.ndarray
    delay: np.ndarray
    counters: np.ndarray  # blocks in use, vectors in use, and whether an addition was refused

    @classmethod
    def of(
        cls, vectors: Vectors, n_functions: int, n_features: int, room: int = 0
    ) -> "Perceptrons":
        n_vectors, n_places = len(vectors.alpha) + room, len(vectors.features) + 128 * room
        n_blocks = (n_vectors // 64 + n_functions + 8) // 8 * 8 | 8  # an odd number of cache lines
        self = cls(
            aligned_zeros((min(N_COMMON, n_features), n_blocks), np.uint64),
            np.zeros(n_blocks, np.int32),
            aligned_zeros((n_blocks * 64,), np.float32),
            np.zeros(n_functions, np.int64),
            np.full(n_features, -1, np.int32),
            np.zeros((n_places, 2), np.int32),
            np.zeros(n_places, np.int32),
            np.zeros(n_vectors + 1, np.int64),
            np.zeros(n_vectors, np.int32),
            np.zeros(n_vectors),
            np.zeros(3, np.int64),
        )
        _add_all(self, *vars(vectors).values())
        return self

    def vectors(self, count: int | None = None) -> Vectors:
        """The first `count` vectors added, or all."""
        count = self.counters[_VECTORS] if count is None else count
        slots, offsets = self.slot[:count], self.offsets[: count + 1]
        features = self.features[: offsets[-1]]
        return Vectors(
            self.owner[slots // 64], self.alpha[slots], self.delay[:count], offsets, features
        )


@kernel
def n_vectors(perceptrons: Perceptrons) -> int:
    return perceptrons.counters[_VECTORS]


@kernel
def is_full(perceptrons: Perceptrons) -> bool:
    return perceptrons.counters[_FULL] != 0


@kernel
def add_vector(
    perceptrons: Perceptrons, function: int, features: np.ndarray, alpha: float, delay: float
) -> None:
    """Add a vector to a function, or note that there is no room."""
    bits, owner, alphas, next_slot, last_use, uses, stored, offsets, slots, delays, counters = (
        perceptrons
    )
    vector, place = counters[_VECTORS], offsets[counters[_VECTORS]]
    if vector == len(slots) or place + len(features) > len(stored):
        counters[_FULL] = 1
        return
    if next_slot[function] % 64 == 0:
        owner[counters[_BLOCKS]], next_slot[function] = function, counters[_BLOCKS] * 64
        counters[_BLOCKS] += 1
    slot = slots[vector] = next_slot[function]
    alphas[slot], delays[vector], offsets[vector + 1] = alpha, delay, place + len(features)
    next_slot[function] += 1
    counters[_VECTORS] += 1
    for feature in features:
        if feature < len(bits):
            bits[feature, slot // 64] |= np.uint64(1) << np.uint64(slot % 64)
        stored[place], uses[place, 0], uses[place, 1] = feature, last_use[feature], slot
        last_use[feature] = place
        place += 1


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
def evaluate(
    perceptrons: Perceptrons,
    features: np.ndarray,
    wanted: np.ndarray,
    degree: int,
    overlaps: np.ndarray,
    columns: np.ndarray,
    values: np.ndarray,
) -> None:
    """The value of each wanted function, for distinct `features`.

    `overlaps` has a zero per slot and is left so. `columns` has room for the features.
    """
    owner, alpha, uses = perceptrons.owner, perceptrons.alpha, perceptrons.uses
    n_common, stride = perceptrons.bits.shape
    bits, n_columns = perceptrons.bits.reshape(-1), 0
    for feature in features:
        if feature < n_common:
            columns[n_columns] = feature * stride
            n_columns += 1
        else:
            place = perceptrons.last_use[feature]
            while place >= 0:
                overlaps[uses[place, 1]] += wanted[owner[uses[place, 1] >> 6]]
                place = uses[place, 0]
    values[:] = 0
    one, zero, summed = splat(1.0), splat(0.0), splat(0.0)
    n_blocks = perceptrons.counters[_BLOCKS]
    for block in range(n_blocks):
        if not wanted[owner[block]]:
            continue
        at = block * 64
        a, b = add(load(overlaps, at), one), add(load(overlaps, at + 16), one)
        c, d = add(load(overlaps, at + 32), one), add(load(overlaps, at + 48), one)
        for lane in range(at, at + 64, LANES):
            store(overlaps, lane, zero)
        for group in range(0, n_columns, 255):
            counts = no_counts()
            for i in range(np.uint64(group), np.uint64(min(group + 255, n_columns))):
                counts = count_bits(counts, bits[np.uint64(columns[i] + block)])
            wide = widen(counts)
            a, b, c, d = add(a, wide[0]), add(b, wide[1]), add(c, wide[2]), add(d, wide[3])
        if degree == 2:
            a, b, c, d = multiply(a, a), multiply(b, b), multiply(c, c), multiply(d, d)
        low = add(multiply(a, load(alpha, at)), multiply(b, load(alpha, at + 16)))
        high = add(multiply(c, load(alpha, at + 32)), multiply(d, load(alpha, at + 48)))
        summed = add(summed, add(low, high))
        if block + 1 == n_blocks or owner[block + 1] != owner[block]:
            values[owner[block]] += total(summed)
            summed = zero
