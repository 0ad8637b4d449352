"""The mistakes that a set of kernel perceptrons has stored, and their weights."""

from dataclasses import dataclass

import numpy as np

from ....arrays import offsets_of, ranges, scramble
from ....storage import State, load_array, load_offsets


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

    def followed_by(self, later: "Vectors") -> "Vectors":
        return Vectors(
            function=np.append(self.function, later.function),
            alpha=np.append(self.alpha, later.alpha),
            delay=np.append(self.delay, later.delay),
            offsets=np.append(self.offsets, later.offsets[1:] + self.offsets[-1]),
            features=np.append(self.features, later.features),
        )

    def feature_codes(self) -> np.ndarray:
        """A number per vector, equal for equal sets of features."""
        sums = np.append(np.uint64(0), np.cumsum(scramble(self.features), dtype=np.uint64))
        return scramble(np.diff(sums[self.offsets]))

    def merged(self) -> "Vectors":
        """Equal vectors summed, empty sums dropped, and the rest in order of function."""
        codes = self.feature_codes() ^ scramble(self.function)
        _, first, group = np.unique(codes, return_index=True, return_inverse=True)
        alpha, delay = (np.bincount(group, part, len(first)) for part in (self.alpha, self.delay))
        kept = np.flatnonzero((alpha != 0) | (delay != 0))
        kept = kept[np.lexsort((first[kept], self.function[first[kept]]))]
        chosen = first[kept]
        sizes = np.diff(self.offsets)[chosen]
        return Vectors(
            function=self.function[chosen],
            alpha=alpha[kept].astype(np.float32),
            delay=delay[kept].astype(np.float64),
            offsets=offsets_of(sizes),
            features=self.features[ranges(self.offsets[chosen], sizes)],
        )

    def averaged(self, clocks: np.ndarray) -> "Vectors":
        """The vote of all past weight vectors, each counted once per decision it got right."""
        alpha = (self.alpha - self.delay / (clocks[self.function] + 1)).astype(np.float32)
        return Vectors(self.function, alpha, self.delay * 0, self.offsets, self.features)

    def to_state(self) -> State:
        return {
            "function": self.function,
            "alpha": self.alpha,
            "offsets": self.offsets,
            "features": self.features,
        }

    @classmethod
    def from_state(cls, state: State, n_functions: int, n_features: int) -> "Vectors":
        function = load_array(state, "function", np.int32, (None,), below=n_functions)
        features = load_array(state, "features", np.int32, (None,), below=n_features)
        alpha = load_array(state, "alpha", np.float32, function.shape)
        offsets = load_offsets(state, "offsets", len(features), len(function))
        return cls(function, alpha, np.zeros(len(alpha)), offsets, features)
