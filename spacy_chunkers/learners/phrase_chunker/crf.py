"""The span CRF of `phrase_chunker`, which reads encoders and learns from little data."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Labelled, Sentences, Spans
from ...encoders.combined import Encoders
from ...features.hashing import Templates
from ...storage import State
from ..settings import PhraseSettings
from ..span_crf.model import SpanModel, without_word_pairs
from ..span_crf.trainer import train_labels
from .encoders import NETWORK_WITH_PIECES, encoders_state


@dataclass(frozen=True)
class CRFModel:
    weights: SpanModel
    encoders: Encoders

    @property
    def format_version(self) -> int:
        return 4 if NETWORK_WITH_PIECES in self.encoders.named else 3

    def spans(
        self, sentences: Sentences, n_labels: int, *, gives_scores: bool, recall_bias: float
    ) -> Spans:
        rows = self.encoders.rows(sentences)
        return self.weights.spans(
            sentences, rows, gives_scores=gives_scores, recall_bias=recall_bias
        )

    def to_state(self) -> State:
        return {"spans": self.weights.to_state(), "features": encoders_state(self.encoders)}

    @classmethod
    def from_state(
        cls, state: State, templates: Templates, n_labels: int, encoders: Encoders
    ) -> "CRFModel":
        weights = SpanModel.from_state(
            state["spans"],
            without_word_pairs(templates),
            n_dense=encoders.width,
            most_labels=max(n_labels, 1),
        )
        return cls(weights, encoders)


def train_crf(
    data: Labelled,
    *,
    base: CRFModel | None,
    encoders: Encoders,
    templates: Templates,
    labels: list[int],
    folds: np.ndarray,
    coverage: float,
    settings: PhraseSettings,
    random: np.random.Generator,
) -> CRFModel:
    """Train `labels`. A `base` keeps its own encoders, and the weights of its other labels."""
    encoders = (encoders if base is None else base.encoders).prepared(data.sentences)
    weights = train_labels(
        data,
        encoders.rows(data.sentences),
        without_word_pairs(templates),
        labels or [0],
        base=None if base is None else base.weights,
        folds=folds,
        coverage=coverage,
        settings=settings,
        random=random,
    )
    return CRFModel(weights, encoders)
