"""What learners that take one sentence at a time have in common."""

from abc import abstractmethod
from typing import Any

import numpy as np

from ...arrays import Labelled
from ...features.table import FeatureTable, as_keys
from ..checks import check_gold
from ..interface import Learner, progress


class OnlineLearner(Learner):
    """Each `update` is one pass over its batch, in a seeded order of its own.

    spaCy sorts and copies every batch, so both the order and any state per sentence depend
    on content alone. `fit` therefore equals `epochs` updates with all the data.
    """

    seed: int = 0

    @abstractmethod
    def prepare(self, data: Labelled) -> Any:
        """Turn a batch into the arrays that a pass needs."""

    @abstractmethod
    def train_pass(self, prepared: Any, order: np.ndarray, random: np.random.Generator) -> float:
        """Visit the sentences in this order, and return the loss."""

    @abstractmethod
    def freeze(self) -> Any:
        """The model to predict with, from the training state."""

    def clear(self) -> None:
        self._passes = 0
        self._seen = FeatureTable()
        self._frozen: Any = None

    @property
    def is_trained(self) -> bool:
        return self._passes > 0 or self._frozen is not None

    def freeze_if_needed(self) -> Any:
        if self._frozen is None:
            self._frozen = self.freeze()
        return self._frozen

    def remember(self, data: Labelled) -> tuple[np.ndarray, np.ndarray]:
        """A lasting number for each sentence, from 1 up, and whether it is new."""
        known = len(self._seen)
        numbers = self._seen.add(as_keys(data.identities()))
        return numbers, numbers > known

    def _run(self, data: Labelled, passes: Any) -> float:
        check_gold(self, data)
        prepared, loss = self.prepare(data.canonical()), 0.0
        for _ in passes:
            random = np.random.default_rng([self.seed, self._passes])
            self._frozen = None
            loss = self.train_pass(prepared, random.permutation(len(data)), random)
            self._passes += 1
        return loss

    def update(self, data: Labelled) -> float:
        return self._run(data, range(1))

    def fit(self, data: Labelled) -> None:
        self._run(data, progress(range(self.epochs), "epoch"))
        self._frozen = self.freeze()
