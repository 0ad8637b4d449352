"""The `english_phrases` component."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
from spacy.attrs import SENT_START
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab
from thinc.api import Model, Optimizer

from ..arrays import Spans, offsets_of
from ..encoders.network.relay import Relay
from ..errors import ChunkerError, check_choice, check_range
from ..learners.span_pairs.outputs import LABELS
from ..learners.span_pairs.structure import Structure, not_trainable
from .component import Annotations, Component, lazily
from .followers import Followers, ListensToThePipeline
from .reading import extract
from .reading.extract import Layout
from .scoring import score_chunks
from .triples import PARTS, PHRASES_KEY, triples_key
from .writing.tags import predicted_roles, write_columns


class PhraseFinder(Component, ListensToThePipeline):
    """Writes nested phrases to `doc.spans[spans_key]`, with their triples, heads and sentences."""

    def __init__(
        self,
        vocab: Vocab,
        model: Model,
        name: str = "english_phrases",
        *,
        spans_key: str = PHRASES_KEY,
        labels: Sequence[str] | None = None,
        threshold: float = 0.0,
        set_heads: bool = True,
        scorer: Callable | None = score_chunks,
    ) -> None:
        super().__init__(vocab, model, name, overwrite=False, scorer=scorer)
        if tuple(self.learner.labels) != LABELS:
            raise ChunkerError(f"'{name}' needs the model spacy_chunkers.EnglishPhrases.v1.")
        check_range("threshold", threshold, 0, 1)
        for label in labels or ():
            check_choice("each of labels", label, LABELS)
        self.key, self.threshold, self.set_heads = spans_key, threshold, set_heads
        self.only = frozenset(labels or LABELS)
        self.followers = Followers()
        #: An `english_chunker` earlier in the pipeline finds this, and fills it.
        self.relay = Relay()
        self._add_strings()

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(label for label in LABELS if label in self.only)

    @property
    def scored_labels(self) -> frozenset[str]:
        return self.only

    @property
    def is_trainable(self) -> bool:
        return False

    def initialize(
        self, get_examples: Callable[[], Iterable[Example]], *, nlp: Language | None = None
    ) -> None:
        """It keeps its weights, so it can stand in a pipeline whose other components train."""

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Optimizer | None = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        return {} if losses is None else losses

    def fit(self, docs: Iterable[Any]) -> Self:
        raise not_trainable()

    def add_label(self, label: str) -> int:
        if label not in self.labels:
            raise not_trainable()
        return 0

    def _relay(self) -> Relay:
        return self.relay

    def set_annotations(self, docs: Iterable[Doc], scores: Annotations) -> None:
        docs, layout = list(docs), scores.layout
        if not docs:
            return
        followers = self.followers.now(docs[0].vocab)
        self._warn_of_spoilers(followers, f"doc.spans['{self.key}'] and the triples")
        found = scores.prediction if isinstance(scores.prediction, Structure) else Structure()
        phrases, parts = layout.from_visible(found.spans), layout.from_visible(found.triples)
        _write_sentence_starts(docs, layout, found.sentence_starts)
        if self.writes_heads(followers):
            self._write_heads(docs, layout, found, phrases)
        write_groups = lazily("writing.groups").write_groups
        write_groups(docs, layout, self.key, self._wanted(phrases), LABELS, {})
        write_groups(docs, layout, triples_key(self.key), parts, PARTS, {})

    def _wanted(self, phrases: Spans) -> Spans:
        scores = np.zeros(0, np.float32) if phrases.score is None else phrases.score
        is_allowed = np.array([label in self.only for label in LABELS])
        return replace(phrases, score=scores).select(
            is_allowed[phrases.label] & (scores >= self.threshold)
        )

    def _write_heads(
        self, docs: list[Doc], layout: Layout, found: Structure, phrases: Spans
    ) -> None:
        grammar = lazily("writing.grammar").Grammar(
            docs, layout, predicted_roles(self.learner.tags, found, layout)
        )
        heads = grammar.nested_heads(
            chunks=layout.from_visible(found.chunks),
            chunk_labels=found.chunk_labels,
            groups=layout.from_visible(found.verb_groups),
            verbs=layout.visible[found.main_verbs],
            phrases=phrases,
        )
        write_columns(docs, layout, grammar.head_column(heads, are_final=True))

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        if self.scorer is None:
            return {}
        own = {"spans_key": self.key, "labels": self.scored_labels}
        return self.scorer(examples, **(kwargs | own))


def _write_sentence_starts(docs: list[Doc], layout: Layout, starts: np.ndarray) -> None:
    """Fill in the tokens that are not set. `starts` counts the visible tokens."""
    given = layout.tokens[:, extract.SENT_START].astype(np.int64)
    if given.all():
        return
    # A sentence that is set to start at the whitespace before its first word has its start.
    n_given_before = offsets_of(given == 1)
    after_previous_word = np.append(0, layout.visible + 1)[starts]
    tokens = layout.visible[starts]
    values = np.full(len(given), -1)
    values[tokens[n_given_before[tokens] == n_given_before[after_previous_word]]] = 1
    values = np.where(given == 0, values, given)
    write_columns(docs, layout, {int(SENT_START): values.view(np.uint64)})
