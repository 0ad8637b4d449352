"""The joint learner: tags and chunks from words, in one search."""

from dataclasses import replace
from typing import Any

import numpy as np

from ....arrays import Labelled, Prediction, Sentences, offsets_of
from ....errors import ChunkerError
from ....features.hashing import Templates
from ....features.table import FeatureTable
from ....features.templates import parse_templates
from ....schemes import Scheme, read_spans
from ....storage import State, require
from ...abilities import ConvertsTags
from ...interface import must_start_again
from ...settings import JointSettings
from ..online import OnlineLearner
from .chart import Chart, Parts
from .passes import Corpus, joint_pass, joint_predict
from .store import Store, from_state, to_state

#: Table 3, by the first letters of a Penn or a universal tag.
_COLLAPSED = {
    "NOUN": ("NN", "NOUN", "PROPN"),
    "VERB": ("VB", "VERB"),
    "JADJ": ("JJ", "ADJ", "JADJ"),
    "RBP": ("RB", "ADV"),
}
#: What scores are divided by to give probabilities, for each objective.
_TEMPERATURES = {"max_margin": 0.22, "perceptron": 3.0}


class Joint(OnlineLearner, ConvertsTags):
    learns_tags = writes_tags = True
    max_sentence_length = 1000

    def __init__(self, settings: JointSettings) -> None:
        self.settings, self.epochs, self.seed = settings, settings.epochs, settings.seed
        self.templates = [
            Templates(list(dict.fromkeys([(), *parse_templates(spec)])), salt=f"part {kind} ")
            for kind, spec in enumerate(settings.parts)
        ]
        self.inputs = tuple(sorted({name for part in self.templates for name in part.attributes}))
        self.gives_scores = settings.probabilities
        super().__init__()

    def convert_tag(self, tag: str) -> str:
        if not self.settings.collapse_tags:
            return tag
        return next(
            (name for name, starts in _COLLAPSED.items() if tag.startswith(starts)), "OTHER"
        )

    def structure(self) -> dict[str, Any]:
        texts = [part.texts for part in self.templates]
        return {"templates": texts, "collapse_tags": self.settings.collapse_tags}

    def clear(self) -> None:
        super().clear()
        self.table = FeatureTable()
        self.store = Store.of(sizes=np.zeros(1, int), outputs=np.zeros(0), weights=np.zeros(0))
        self._clock, self._resumed = 0, False
        self.parts = Parts.of(0, 0)

    def _current_parts(self) -> Parts:
        return Parts.of(len(self.labels) + 1, len(self.tags), self.settings.max_chunk_length)

    def _rows(self, sentences: Sentences, table: FeatureTable, grow: bool) -> np.ndarray:
        return np.hstack([part.rows(sentences, table, grow=grow) for part in self.templates])

    def prepare(self, data: Labelled) -> Corpus:
        if self.is_trained and self._current_parts() != self.parts:
            raise must_start_again("The joint model", "the data has a new label or tag")
        if (data.tags < 0).any():
            raise ChunkerError("The joint model needs a gold tag on every token. Add the rest.")
        if self._frozen is not None and not self._passes:
            table, store = self._frozen
            self.table, self.store = FeatureTable(table.keys[1:]), Store._make(map(np.copy, store))
            self._resumed = True
        self.parts, sentences = self._current_parts(), data.sentences
        scheme = Scheme("IOB2", len(self.labels))
        # A chunk past the limit could never be found, so it is learned as outside tokens.
        spans = data.spans.select(
            data.spans.end - data.spans.start <= (self.parts.max_length or np.inf)
        )
        classes = scheme.label[scheme.encode(spans, sentences.offsets)] + 1
        opens = np.append(True, classes[1:] != classes[:-1])
        opens[sentences.offsets[:-1]] = opens[spans.start] = True
        gold = np.column_stack([classes, data.tags, opens]).astype(np.int32)
        rows = self._rows(sentences, self.table, grow=True)
        self.store = self.store.with_rows(len(self.table) + 1)
        _, is_new = self.remember(data)
        is_unlexicalized = is_new & (self.settings.freeze_lexical and not self._resumed)
        bounds = offsets_of([len(part) for part in self.templates])
        return Corpus(rows, bounds, sentences.offsets, gold, lexical=~is_unlexicalized)

    def train_pass(self, prepared: Corpus, order: np.ndarray, random: np.random.Generator) -> float:
        chart = Chart.empty(int(np.diff(prepared.offsets).max()), self.parts)
        max_margin, total = self.settings.objective == "max_margin", 0.0
        while len(order):
            done, loss = joint_pass(
                self.store, self.parts, chart, prepared, order, self._clock, max_margin
            )
            order = order[done:]
            total += loss
            self._clock += done
            if len(order):
                self.store = self.store.doubled()
        prepared.lexical[:] = True  # only a sentence's first visit is unlexicalized
        return total

    def freeze(self) -> tuple[FeatureTable, Store]:
        return self.store.averaged(self.table, self._clock)

    def predict(self, sentences: Sentences) -> Prediction:
        table, store = self.freeze_if_needed()
        structure = np.empty((sentences.n_tokens, 3), np.int32)
        chances = np.zeros(sentences.n_tokens, np.float32)
        temperature = self.settings.temperature or _TEMPERATURES[self.settings.objective]
        joint_predict(
            store,
            self.parts,
            Chart.empty(sentences.longest, self.parts),
            self._rows(sentences, table, grow=False),
            sentences.offsets,
            1 / temperature if self.gives_scores else 0.0,
            structure,
            chances,
        )
        classes, tags, opens = structure.T.astype(np.int64)
        spans = read_spans(classes - 1, opens == 1, np.zeros(len(tags), bool), sentences.offsets)
        return Prediction(
            replace(spans, score=chances[spans.start] if self.gives_scores else None), tags
        )

    def get_state(self) -> State:
        return to_state(*self.freeze_if_needed())

    def set_state(self, state: State) -> None:
        require(self.tags, "tags")
        self.parts = self._current_parts()
        self._frozen = from_state(state, self.parts.size)
