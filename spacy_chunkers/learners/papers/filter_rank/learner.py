"""The filter-and-rank learner."""

from typing import Any, NamedTuple

import numpy as np

from ....arrays import Labelled, Prediction, Sentences, Spans
from ....storage import State, load_array, require
from ...abilities import Configurable
from ...batch import BatchLearner
from ...checks import check_lengths
from ...settings import FilterRankSettings
from .features import Representation, Structure, most_keys
from .functions import Functions
from .search import most_phrases, recognize_all
from .training import Counts, train

#: Tight filters keep false boundaries below the margin, so one this many margins high is real.
_SURE = 1.7
#: A flat candidate is at most this many words longer than this share of its label's phrases.
_LENGTH_SLACK, _LENGTH_QUANTILE = 2, 0.9995


class Recognizer(NamedTuple):
    filters: Functions
    scorers: Functions
    max_lengths: np.ndarray


class FilterRank(BatchLearner, Configurable):
    max_sentence_length = 500

    def __init__(self, settings: FilterRankSettings) -> None:
        self.settings, self.representation = settings, Representation(settings)
        self.inputs = self.representation.inputs
        super().__init__()

    def configure(self, nested: bool = False, **options: Any) -> None:
        super().configure(**options)
        self.nested = nested

    def structure(self) -> dict[str, Any]:
        parts = self.representation.templates.items()
        return {f"{part}_templates": templates.texts for part, templates in parts} | {
            "features": self.settings.features,
            "shared_filters": self.settings.shared_filters,
            "degree": self.settings.degree,
            "nested": self.nested,
        }

    def _counts(self) -> Counts:
        """A scorer per label, and a start and an end filter per label or for all."""
        n_labels = max(len(self.labels), 1)
        return Counts(filters=2 if self.settings.shared_filters else 2 * n_labels, scorers=n_labels)

    def _max_lengths(self, gold: Spans) -> np.ndarray:
        """A flat phrase longer than nearly all of its label in training is not worth scoring."""
        if self.nested:
            return np.full(self._counts().scorers, self.max_sentence_length)
        limits = np.zeros(self._counts().scorers, np.int64)
        for label in np.unique(gold.label):
            lengths = (gold.end - gold.start)[gold.label == label]
            limits[label] = np.quantile(lengths, _LENGTH_QUANTILE, method="higher") + _LENGTH_SLACK
        return limits

    def solve(self, data: Labelled, base: None) -> Recognizer:
        data, counts = data.canonical(), self._counts()
        max_lengths = self._max_lengths(data.spans)
        tokens = self.representation.tokens(data.sentences)
        structure = Structure.empty(
            data.sentences.longest, counts.filters, max_lengths, self.nested
        )
        filters, scorers = train(data, tokens, structure, counts, self.settings)
        return Recognizer(filters, scorers, max_lengths)

    def apply(self, model: Recognizer, sentences: Sentences) -> Prediction:
        check_lengths(self, sentences)
        filters, scorers, max_lengths = model
        tokens, longest = self.representation.tokens(sentences), sentences.longest
        sure = np.inf
        if self.settings.tight_filters and self.settings.margin:
            sure = _SURE * self.settings.margin
        structure = Structure.empty(longest, filters.count, max_lengths, self.nested, sure)
        n_keys = most_keys(tokens, longest, filters.count)
        room = most_phrases(sentences.n_tokens, scorers.count, self.nested)
        found = np.empty((room, 3), np.int64)
        count = recognize_all(
            filters.layer(n_keys), scorers.layer(n_keys), tokens, structure, found
        )
        return Prediction(Spans(*found[:count].T).sorted())

    def get_state(self) -> State:
        model = self.solve_if_needed()
        return {
            "max_lengths": model.max_lengths,
            "filters": model.filters.to_state(),
            "scorers": model.scorers.to_state(),
        }

    def set_state(self, state: State) -> None:
        counts, degree = self._counts(), self.settings.degree
        filters = Functions.from_state(state["filters"], counts.filters, degree, together=True)
        scorers = Functions.from_state(state["scorers"], counts.scorers, degree, together=False)
        require(
            self.labels or not (len(filters.vectors.alpha) + len(scorers.vectors.alpha)), "labels"
        )
        max_lengths = load_array(state, "max_lengths", np.int64, (counts.scorers,), below=2**31)
        self.start_from(Recognizer(filters, scorers, max_lengths))
