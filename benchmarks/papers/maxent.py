"""The maximum-entropy tagger that Collins compares with, as a learner of our own (section 2.3)."""

import warnings
from typing import Any

import numpy as np
import spacy
from scipy.sparse import csr_matrix
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression
from thinc.api import Model

from spacy_chunkers import Labelled, Learner, Prediction, Sentences, as_model
from spacy_chunkers.features.hashing import Templates
from spacy_chunkers.features.table import FeatureTable
from spacy_chunkers.schemes import Scheme


class MaximumEntropy(Learner):
    """Locally normalized, with the last two tags as history, decoded by Viterbi."""

    def __init__(self, templates: str, min_count: int, tagger: bool) -> None:
        self.templates, self.min_count = Templates.parse(templates), min_count
        self.inputs = self.templates.attributes
        self.learns_tags = self.writes_tags = tagger
        super().__init__()

    def clear(self) -> None:
        self.table, self.weights = FeatureTable(), np.zeros((0, 0))

    @property
    def is_trained(self) -> bool:
        return bool(self.weights.size)

    def update(self, data: Labelled) -> float:
        sentences, scheme = data.sentences, Scheme("IOB2", len(self.labels))
        gold = data.tags if self.writes_tags else scheme.encode(data.spans, sentences.offsets)
        self.classes, gold = np.unique(gold, return_inverse=True)
        keys, counts = np.unique(self.templates.keys(sentences), return_counts=True)
        self.table, states = FeatureTable(keys[counts >= self.min_count]), len(self.classes) + 1
        last, second = (
            np.where(sentences.before >= k, np.roll(gold, k), states - 1) for k in (1, 2)
        )
        first = len(self.table) + 1
        history = [first + last, first + states + second * states + last]
        rows = np.column_stack([self.templates.rows(sentences, self.table), *history])
        bounds = np.arange(len(rows) + 1) * rows.shape[1]
        shape = (len(rows), first + states + states**2)
        matrix = csr_matrix((np.float32(rows.ravel() > 0), rows.ravel(), bounds), shape)
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            solver = LogisticRegression(C=10, fit_intercept=False, max_iter=150).fit(matrix, gold)
        self.weights = solver.coef_.T.copy()
        return 0.0

    def predict(self, sentences: Sentences) -> Prediction:
        first, n = len(self.table) + 1, len(self.classes)
        moves = (
            self.weights[first + n + 1 :].reshape(n + 1, n + 1, n)
            + self.weights[first : first + n + 1]
        )
        factors, rows = np.exp(moves), self.templates.rows(sentences, self.table)
        tags = np.empty(sentences.n_tokens, np.int32)
        for start, end in zip(sentences.offsets[:-1], sentences.offsets[1:], strict=True):
            best, pointers = np.full((n + 1, n + 1), -np.inf), []
            best[n, n] = 0
            for scores in self.weights[rows[start:end]].sum(axis=1):
                scores -= scores.max()
                options = (best - np.log(factors @ np.exp(scores)))[:, :, None] + moves
                pointers.append(options.argmax(axis=0))
                best[:, :n], best[:, n] = options.max(axis=0) + scores, -np.inf
            previous, tag = np.unravel_index(best.argmax(), best.shape)
            for token in range(end - 1, start - 1, -1):
                tags[token] = self.classes[tag]
                previous, tag = pointers[token - start][previous, tag], previous
        if self.writes_tags:
            return Prediction(tags=tags)
        return Prediction(Scheme("IOB2", len(self.labels)).decode(tags, sentences.offsets))

    def get_state(self) -> dict[str, Any]:
        return {"keys": self.table.keys[1:], "weights": self.weights, "classes": self.classes}

    def set_state(self, state: dict[str, Any]) -> None:
        self.table = FeatureTable(np.array(state["keys"]))
        self.weights, self.classes = state["weights"], state["classes"]


@spacy.registry.architectures("benchmarks.MaximumEntropy.v1")
def build(templates: str, min_count: int, tagger: bool) -> Model:
    return as_model(MaximumEntropy(templates, min_count, tagger))
