"""The filter-and-rank learner."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Labelled, Prediction, Sentences, Spans
from ...features.table import FeatureTable, load_table
from ...storage import State, load_array, require
from ..batch import BatchLearner
from ..interface import progress
from ..settings import FilterRankSettings
from .cutoff import frequent_features
from .dual import Perceptrons
from .features import Representation, Structure, most_keys
from .feedback import Gold, feedback_pass
from .search import Layer, most_phrases, recognize_all
from .vectors import Vectors

#: Tight filters keep false boundaries below the margin, so one this many margins high is real.
_SURE = 1.7


@dataclass(frozen=True)
class Functions:
    """The filters or the scorers, with the features that they know."""

    table: FeatureTable
    vectors: Vectors
    count: int
    degree: int
    together: bool

    def laid_out(self, room: int) -> Perceptrons:
        return Perceptrons.of(
            self.vectors,
            self.degree,
            self.count,
            len(self.table) + 1,
            together=self.together,
            room=room,
        )

    @cached_property
    def perceptrons(self) -> Perceptrons:
        return self.laid_out(0).compact()

    def __getstate__(self) -> State:
        return {name: value for name, value in vars(self).items() if name != "perceptrons"}

    def with_vectors(self, vectors: Vectors) -> "Functions":
        return replace(self, vectors=vectors.merged())


class Recognizer(NamedTuple):
    filters: Functions
    scorers: Functions
    max_lengths: np.ndarray


class FilterRank(BatchLearner):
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
        own = {
            name: getattr(self.settings, name) for name in ("features", "shared_filters", "degree")
        }
        return {f"{part}_templates": t.texts for part, t in parts} | own | {"nested": self.nested}

    def _counts(self) -> tuple[int, int]:
        n_labels = max(len(self.labels), 1)
        return 2 if self.settings.shared_filters else 2 * n_labels, n_labels

    def _max_lengths(self, gold: Spans) -> np.ndarray:
        """A flat phrase longer than nearly all of its label in training is not worth scoring."""
        limits = np.full(self._counts()[1], self.max_sentence_length if self.nested else 0)
        for label in () if self.nested else np.unique(gold.label):
            lengths = (gold.end - gold.start)[gold.label == label]
            limits[label] = np.quantile(lengths, 0.9995, method="higher") + 2
        return limits

    def solve(self, data: Labelled, base: None) -> Recognizer:
        data, settings, counts = data.canonical(), self.settings, self._counts()
        sentences, spans = data.sentences, data.spans
        tokens = self.representation.tokens(sentences)
        max_lengths = self._max_lengths(spans)
        structure = Structure.empty(sentences.longest, counts[0], max_lengths, self.nested)
        words = [sentences.before[spans.start], sentences.before[spans.end - 1]]
        gold = Gold(np.column_stack([*words, spans.label]).astype(np.int64), data.span_offsets)
        n_keys = most_keys(tokens, sentences.longest, counts[0])
        shared = (tokens, structure, gold, counts[1], n_keys, settings.min_count)
        model = [
            Functions(
                frequent_features(*shared, phrases=phrases),
                Vectors.none(),
                count,
                settings.degree,
                not phrases,
            )
            for phrases, count in zip((False, True), counts, strict=True)
        ]
        found = np.empty((most_phrases(sentences.longest, counts[1], self.nested), 3), np.int64)
        clocks, room = np.zeros((2, max(counts))), 128
        recognition = settings.feedback == "recognition"
        for epoch in progress(range(settings.epochs), "epoch"):
            order = np.random.default_rng([settings.seed, epoch]).permutation(len(data))
            while len(order):
                layers = [Layer.of(f.table.slots, f.laid_out(room), n_keys) for f in model]
                done, *sizes = feedback_pass(
                    *layers,
                    tokens,
                    structure,
                    gold,
                    order,
                    recognition,
                    float(settings.margin),
                    settings.tight_filters,
                    found,
                    clocks,
                )
                model = [
                    functions.with_vectors(layer.perceptrons.vectors(size))
                    for functions, layer, size in zip(model, layers, sizes, strict=True)
                ]
                # Lay out often at first, while it is still unclear which features are common.
                order, room = order[done:], 2 * room if room < 8192 or not done else room
        filters, scorers = (
            f.with_vectors(f.vectors.averaged(clock))
            for f, clock in zip(model, clocks, strict=True)
        )
        return Recognizer(filters, scorers, max_lengths)

    def apply(self, model: Recognizer, sentences: Sentences) -> Prediction:
        self.check_lengths(sentences)
        tokens, (filters, scorers, max_lengths) = self.representation.tokens(sentences), model
        settings = self.settings
        sure = _SURE * settings.margin if settings.tight_filters and settings.margin else np.inf
        structure = Structure.empty(
            sentences.longest, filters.count, max_lengths, self.nested, sure
        )
        n_keys = most_keys(tokens, sentences.longest, filters.count)
        layers = [Layer.of(f.table.slots, f.perceptrons, n_keys) for f in (filters, scorers)]
        found = np.empty(
            (most_phrases(sentences.n_tokens, scorers.count, self.nested), 3), np.int64
        )
        count = recognize_all(*layers, tokens, structure, found)
        return Prediction(Spans(*found[:count].T).sorted())

    def get_state(self) -> State:
        return {"max_lengths": self.solved.max_lengths} | {
            name: {"keys": functions.table.keys, "vectors": functions.vectors.to_state()}
            for name, functions in zip(("filters", "scorers"), self.solved[:2], strict=True)
        }

    def set_state(self, state: State) -> None:
        model = []
        for name, count in zip(("filters", "scorers"), self._counts(), strict=True):
            table = load_table(state[name])
            vectors = Vectors.from_state(state[name]["vectors"], count, len(table) + 1)
            require(self.labels or not len(vectors.alpha), "labels")
            model.append(Functions(table, vectors, count, self.settings.degree, name == "filters"))
        max_lengths = load_array(state, "max_lengths", np.int64, (model[1].count,), below=2**31)
        self.start_from(Recognizer(model[0], model[1], max_lengths))
