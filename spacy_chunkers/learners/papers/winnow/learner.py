"""The Winnow learner: a classifier per tag, over features that include earlier tags."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ....arrays import Labelled, Prediction, Sentences, offsets_of
from ....errors import ChunkerError
from ....features.hashing import Templates
from ....features.table import FeatureTable
from ....features.templates import parse_templates
from ....features.weights import WeightTable, grown
from ....kernels.simd import padded
from ....schemes import Scheme
from ....storage import State
from ...interface import must_start_again
from ...settings import WinnowSettings
from ..online import OnlineLearner
from .decoder import WinnowModel
from .passes import winnow_pass

#: Zero weights lose 1/2 per decision. Stable training never comes near ten times that.
_DIVERGED_LOSS = 5


class _Prepared(NamedTuple):
    rows: np.ndarray
    gold: np.ndarray
    offsets: np.ndarray
    dual_starts: np.ndarray


class Winnow(OnlineLearner):
    gives_scores = True

    def __init__(self, settings: WinnowSettings) -> None:
        self.settings = settings
        with_threshold = dict.fromkeys([(), *parse_templates(settings.templates, labels=True)])
        self.templates = Templates(list(with_threshold))
        self.inputs, self.epochs = self.templates.attributes, settings.epochs
        self.seed = settings.seed
        super().__init__()

    @property
    def scheme(self) -> Scheme:
        return Scheme(self.settings.scheme, len(self.labels))

    def structure(self) -> dict[str, Any]:
        return {"templates": self.templates.texts, "scheme": self.settings.scheme}

    def clear(self) -> None:
        super().clear()
        self.table = FeatureTable()
        self.positive, self.net, self.duals = (np.zeros((0, 0), np.float32) for _ in range(3))
        self._dual_starts, self._n_duals = np.zeros((0, 1), np.int64), 0

    def prepare(self, data: Labelled) -> _Prepared:
        if self._frozen is not None and not self._passes:
            raise must_start_again("Winnow", "a saved model holds no dual variables")
        sentences = data.sentences
        gold = self.scheme.encode(data.spans, sentences.offsets)
        rows = self.table.add(self.templates.keys_given(sentences, gold))
        numbers, new = self.remember(data)
        starts = self._n_duals + offsets_of(sentences.lengths[new])
        self._dual_starts = grown(self._dual_starts, int(numbers.max()) + 1, 1)
        self._dual_starts[numbers[new], 0] = starts[:-1]
        self._n_duals = int(starts[-1])
        width = padded(len(self.scheme))
        self.duals = grown(self.duals, self._n_duals, width)
        self.positive = grown(self.positive, len(self.table) + 1, width, self.settings.prior)
        self.net = grown(self.net, len(self.table) + 1, width)
        return _Prepared(rows, gold, sentences.offsets, self._dual_starts[numbers, 0])

    def train_pass(
        self, prepared: _Prepared, order: np.ndarray, random: np.random.Generator
    ) -> float:
        settings, n_tags = self.settings, len(self.scheme)
        loss = winnow_pass(
            self.positive,
            self.net,
            self.duals,
            *prepared,
            order,
            n_tags,
            1 / settings.regularization,
            float(settings.prior),
            float(settings.learn_rate),
            settings.regularized,
        )
        if not loss < _DIVERGED_LOSS * n_tags * len(prepared.rows):
            raise self._diverged()
        return loss

    def _diverged(self) -> ChunkerError:
        self.clear()
        return ChunkerError(
            f"Winnow diverged with learn_rate = {self.settings.learn_rate} and prior = "
            f"{self.settings.prior}. Lower learn_rate (0.01 is usual, and more templates need "
            "less) or prior, and train again."
        )

    def freeze(self) -> WinnowModel:
        net = self.net[: len(self.table) + 1]
        if not np.isfinite(net).all():
            raise self._diverged()
        return WinnowModel(
            self.templates, WeightTable.quantize(self.table.keys, net), self.scheme.legal
        )

    def predict(self, sentences: Sentences) -> Prediction:
        """A span's score is the lowest probability among its tags."""
        tags, chances = self.freeze_if_needed().tags(sentences)
        spans = self.scheme.decode(tags, sentences.offsets)
        chances[tags == 0] = 1  # the tokens between one span and the next
        return Prediction(replace(spans, score=np.minimum.reduceat(chances, spans.start)))

    def get_state(self) -> State:
        return self.freeze_if_needed().weights.to_state()

    def set_state(self, state: State) -> None:
        weights = WeightTable.from_state(state, len(self.scheme))
        self._frozen = WinnowModel(self.templates, weights, self.scheme.legal)
