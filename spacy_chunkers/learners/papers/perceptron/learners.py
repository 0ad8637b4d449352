"""Collins' structured perceptron, as a chunker and as a tagger."""

from abc import abstractmethod
from typing import Any

import numpy as np

from ....arrays import Labelled, Prediction, Sentences
from ....features.hashing import Templates
from ....features.weights import WeightTable
from ....schemes import Scheme, all_legal
from ....storage import State, require
from ...settings import PerceptronSettings, TaggerSettings
from ..online import OnlineLearner
from .model import ChainModel
from .passes import Corpus
from .trainer import ChainTrainer, Objective


class _Chain(OnlineLearner):
    def __init__(self, settings: PerceptronSettings | TaggerSettings) -> None:
        self.settings = settings
        self.templates = Templates.parse(settings.templates)
        self.inputs, self.epochs = self.templates.attributes, settings.epochs
        self.seed = settings.seed
        super().__init__()

    @abstractmethod
    def legal(self) -> np.ndarray: ...

    @abstractmethod
    def gold(self, data: Labelled) -> np.ndarray: ...

    def structure(self) -> dict[str, Any]:
        return {"templates": self.templates.texts, "order": self.settings.order}

    def clear(self) -> None:
        super().clear()
        self.trainer: ChainTrainer | None = None

    def prepare(self, data: Labelled) -> Corpus:
        if self.trainer is None:
            base = None if self._frozen is None else self._frozen.weights
            self.trainer = ChainTrainer(self.templates, self.settings.order, base)
        new = None
        if self.settings.min_count > 1:
            _, new = self.remember(data)
        rows = self.trainer.rows(data.sentences, self.settings.min_count, new)
        return Corpus(rows, self.gold(data), data.sentences.offsets)

    def train_pass(self, prepared: Corpus, order: np.ndarray, random: np.random.Generator) -> float:
        assert self.trainer is not None
        settings = self.settings
        objective = Objective(
            settings.objective, settings.margin, settings.dropout, settings.learn_rate
        )
        return self.trainer.train_pass(prepared, self.legal(), order, random, objective)

    def freeze(self) -> ChainModel:
        assert self.trainer is not None
        return self._model(WeightTable.quantize(*self.trainer.result(self.settings.average)))

    def _model(self, weights: WeightTable) -> ChainModel:
        return ChainModel(self.templates, weights, self.legal(), self.settings.order)

    def get_state(self) -> State:
        return self.freeze_if_needed().weights.to_state()

    def set_state(self, state: State) -> None:
        require(self.legal().size, "tags")
        self._frozen = self._model(WeightTable.from_state(state, self.legal().shape[1]))


class Perceptron(_Chain):
    settings: PerceptronSettings

    def __init__(self, settings: PerceptronSettings) -> None:
        super().__init__(settings)
        self.gives_scores = settings.objective == "crf" and settings.scheme == "IOBES"

    @property
    def scheme(self) -> Scheme:
        return Scheme(self.settings.scheme, len(self.labels))

    def structure(self) -> dict[str, Any]:
        return super().structure() | {"scheme": self.settings.scheme}

    def legal(self) -> np.ndarray:
        return self.scheme.legal

    def gold(self, data: Labelled) -> np.ndarray:
        return self.scheme.encode(data.spans, data.sentences.offsets)

    def predict(self, sentences: Sentences) -> Prediction:
        sharpness = 1.0 if self.gives_scores else None
        return Prediction(self.freeze_if_needed().spans(sentences, self.scheme, sharpness))


class PerceptronTagger(_Chain):
    learns_tags = writes_tags = True

    def legal(self) -> np.ndarray:
        return all_legal(len(self.tags))

    def gold(self, data: Labelled) -> np.ndarray:
        return data.tags.astype(np.int32)

    def predict(self, sentences: Sentences) -> Prediction:
        return Prediction(tags=self.freeze_if_needed().tags(sentences))
