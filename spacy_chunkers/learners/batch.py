"""What learners that need all their data at once have in common."""

import threading
from abc import abstractmethod
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Labelled, Prediction, Sentences, Spans, concatenate, scramble
from .checks import check_gold
from .interface import Learner, must_start_again

_SOLVING = threading.RLock()


class _Stored(NamedTuple):
    """Training data with each distinct token's attributes kept once, which is far smaller."""

    attributes: tuple[str, ...]
    distinct: np.ndarray
    kinds: np.ndarray  # for each token, its column of `distinct`
    offsets: np.ndarray
    spellings: Mapping[int, str]
    spans: Spans
    tags: np.ndarray
    unknown: np.ndarray
    rejected: Spans

    @classmethod
    def of(cls, data: Labelled) -> "_Stored":
        sentences, codes = data.sentences, np.zeros(data.sentences.n_tokens, np.uint64)
        for column in sentences.values:
            codes = scramble(codes ^ column)
        _, first, index = np.unique(codes, return_index=True, return_inverse=True)
        return cls(
            attributes=sentences.attributes,
            distinct=sentences.values[:, first],
            kinds=index.astype(np.uint32),
            offsets=sentences.offsets,
            spellings=sentences.spellings,
            spans=data.spans,
            tags=data.tags,
            unknown=data.unknown,
            rejected=data.rejected,
        )

    def expanded(self) -> Labelled:
        values = self.distinct.take(self.kinds, axis=1)
        sentences = Sentences(self.attributes, values, self.offsets, self.spellings)
        return Labelled(sentences, self.spans, self.tags, self.unknown, self.rejected)


class BatchLearner(Learner):
    """`update` collects sentences, and the model is solved when it is next needed.

    A sentence is known by its words and gold. Seeing it again changes nothing, unless an
    upstream component has annotated it differently: then the new version replaces the old.
    """

    #: Whether `solve` can build on weights that were loaded without their training data.
    resumable = False

    @abstractmethod
    def solve(self, data: Labelled, base: Any) -> Any:
        """Train a model, starting from `base` if that is not None."""

    @abstractmethod
    def apply(self, model: Any, sentences: Sentences) -> Prediction: ...

    def clear(self) -> None:
        self._start(None, n_labels=0)

    def _start(self, base: Any, n_labels: int) -> None:
        self._parts: list[_Stored] = []
        self._contents: dict[int, int] = {}
        self._identities: list[np.ndarray] = []
        self._base = self._model = base
        self._stale = False
        #: How many of the labels the base has, and how many the collected sentences may have.
        self._n_base_labels = self._n_seen_labels = n_labels

    def start_from(self, model: Any) -> None:
        self._start(model, len(self.labels))

    @property
    def is_trained(self) -> bool:
        return self._stale or self._model is not None

    def solve_if_needed(self) -> Any:
        """The model, trained first if sentences have come in since it was last solved."""
        if self._stale:
            with _SOLVING:
                if self._stale:
                    self._model = self.solve(self._collected(), self._base)
                    self._stale = False
        return self._model

    def _collected(self) -> Labelled:
        identities = np.concatenate(self._identities)
        _, first_from_the_end = np.unique(identities[::-1], return_index=True)
        latest = len(identities) - 1 - first_from_the_end
        data = concatenate([part.expanded() for part in self._parts]).select(latest)
        self._parts, self._identities = [_Stored.of(data)], [identities[latest]]
        return data

    def _collect(self, data: Labelled) -> None:
        if self._base is not None and not self.resumable:
            raise must_start_again(type(self).__name__, "a saved model holds no training data")
        check_gold(self, data)
        self._n_seen_labels = len(self.labels)
        data = data.canonical()
        identities = data.identities(["word"])
        pairs = list(zip(identities.tolist(), data.fingerprints().tolist(), strict=True))
        changed = np.flatnonzero([self._contents.get(key) != content for key, content in pairs])
        if len(changed):
            self._contents.update(pairs)
            self._parts.append(_Stored.of(data.select(changed)))
            self._identities.append(identities[changed])
            self._stale = True

    def _has_only_new_labels(self, data: Labelled) -> bool:
        """Gold that has only new labels would contradict the sentences that it is added to."""
        is_solved = self._model is not None and not self._stale
        has_only_new = len(data.spans) > 0 and data.spans.label.min() >= self._n_seen_labels
        return self.resumable and is_solved and has_only_new

    def labels_in(self, data: Labelled) -> set[str]:
        used = np.union1d(data.spans.label, data.rejected.label).tolist()
        return {self.labels[label] for label in used}

    def are_all_new(self, names: set[str]) -> bool:
        """Whether there are some, and the base has none of them."""
        return bool(names) and names.isdisjoint(self.labels[: self._n_base_labels])

    def update(self, data: Labelled) -> float:
        """The loss is the number of spans that the model last solved misses or invents."""
        if self._has_only_new_labels(data):
            self._start(self._model, self._n_seen_labels)
        self._collect(data)
        found = Spans() if self._model is None else self.apply(self._model, data.sentences).spans
        return float(len(found) + len(data.spans) - 2 * found.found_in(data.spans).sum())

    def fit(self, data: Labelled) -> None:
        self._collect(data)
        del data  # solving needs its memory
        self.solve_if_needed()

    def predict(self, sentences: Sentences) -> Prediction:
        return self.apply(self.solve_if_needed(), sentences)
