"""The filters, or the scorers: a set of kernel perceptrons over the same features."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....features.table import FeatureTable, load_table
from ....storage import State
from .layout import Perceptrons, lay_out
from .search import Layer
from .vectors import Vectors


@dataclass(frozen=True)
class Functions:
    table: FeatureTable
    vectors: Vectors
    count: int
    degree: int
    #: Whether all are evaluated at once, as the filters are, rather than one or two.
    together: bool

    def __reduce__(self) -> tuple:
        """A pickle leaves out the layout, which is large."""
        return Functions, (self.table, self.vectors, self.count, self.degree, self.together)

    def _laid_out(self, room: int) -> Perceptrons:
        return lay_out(
            self.vectors,
            degree=self.degree,
            n_functions=self.count,
            n_features=len(self.table) + 1,
            together=self.together,
            room=room,
        )

    @cached_property
    def _for_prediction(self) -> Perceptrons:
        return self._laid_out(room=0).compact()

    def layer(self, n_keys: int, room: int = 0) -> Layer:
        """Ready to evaluate. For training, with `room` for more vectors."""
        perceptrons = self._laid_out(room) if room else self._for_prediction
        return Layer.of(self.table.slots, perceptrons, n_keys, room)

    def plus(self, mistakes: Vectors) -> "Functions":
        return replace(self, vectors=self.vectors.followed_by(mistakes).merged())

    def averaged(self, clocks: np.ndarray) -> "Functions":
        return replace(self, vectors=self.vectors.averaged(clocks).merged())

    def to_state(self) -> State:
        return {"keys": self.table.keys, "vectors": self.vectors.to_state()}

    @classmethod
    def from_state(cls, state: State, count: int, degree: int, *, together: bool) -> "Functions":
        table = load_table(state)
        vectors = Vectors.from_state(state["vectors"], count, len(table) + 1)
        return cls(table, vectors, count, degree, together)
