"""Trained weights for IOBES tags, on sparse and dense features."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Sentences, Spans
from ...decoders.spans.decoder import decoding
from ...features.hashing import Templates
from ...features.presets import WORD_PAIRS
from ...features.punctuation import entity_constraints
from ...features.weights import WeightTable
from ...kernels.simd import PADDING, padded
from ...storage import State, load_array, require
from ...threads import finished
from .calibration import UNCALIBRATED, Calibration, load_calibration
from .marginals import B_TAG, S_TAG
from .products import add_dense_scores


def without_word_pairs(templates: Templates) -> Templates:
    """Leave out the word pairs of the presets `phrase` and `phrase_words`, if it has them all.

    Saved weights depend on this, so it never changes.
    """
    if not WORD_PAIRS.issubset(templates.texts):
        return templates
    pairs = zip(templates.templates, templates.texts, strict=True)
    return Templates([template for template, text in pairs if text not in WORD_PAIRS])


def favour_spans(
    scores: np.ndarray, n_labels: int, bias: float, calibration: Calibration
) -> Calibration:
    """Add `bias` to each span's score. Returns a calibration that takes it off again."""
    if not bias:
        return calibration
    for first_tag in (B_TAG, S_TAG):
        scores[:, first_tag : 1 + 4 * n_labels : 4] += np.float32(bias)
    slope, shift = calibration
    return slope, shift - slope * bias


@dataclass(frozen=True)
class SpanModel:
    templates: Templates
    n_labels: int
    sparse: WeightTable
    #: A padded row per dense feature, if it reads any.
    dense: np.ndarray
    calibration: Calibration = UNCALIBRATED
    #: What O gains at each token.
    caution: float = 0.0

    def scores(self, sentences: Sentences, rows: np.ndarray) -> np.ndarray:
        """`rows` are the tokens' dense features."""
        scores = self.sparse.scores(self.templates, sentences)
        if len(self.dense):
            add_dense_scores(rows, self.dense, scores)
        scores[:, 0] += self.caution
        scores[:, 1 + 4 * self.n_labels :] = PADDING
        return scores

    def spans(
        self,
        sentences: Sentences,
        rows: np.ndarray,
        *,
        gives_scores: bool,
        recall_bias: float = 0.0,
    ) -> Spans:
        scores = self.scores(sentences, rows)
        calibration = favour_spans(scores, self.n_labels, recall_bias, self.calibration)
        steps = decoding(
            scores,
            sentences.offsets,
            entity_constraints(sentences),
            self.n_labels,
            calibration=calibration if gives_scores else None,
        )
        return finished(steps)

    def to_state(self) -> State:
        return {
            "n_labels": self.n_labels,
            "sparse": self.sparse.to_state(),
            "dense": self.dense,
            "caution": self.caution,
            "calibration": np.array(self.calibration, np.float32),
        }

    @classmethod
    def from_state(
        cls, state: State, templates: Templates, *, n_dense: int, most_labels: int
    ) -> "SpanModel":
        n_labels = state["n_labels"]
        require(isinstance(n_labels, int) and 0 < n_labels <= most_labels, "labels")
        require(0 <= state["caution"] < 100, "caution")
        n_tags = 1 + 4 * n_labels
        require(len(state["dense"]) in (0, n_dense), "dense weights")
        return cls(
            templates=templates,
            n_labels=n_labels,
            sparse=WeightTable.from_state(state["sparse"], n_tags),
            dense=load_array(state, "dense", np.float32, (None, padded(n_tags))),
            calibration=load_calibration(state),
            caution=float(state["caution"]),
        )
