"""The component for whole phrases, which `english_phrases` makes."""

from collections.abc import Iterable
from typing import Any, Self

import numpy as np
from spacy.attrs import SENT_START
from spacy.tokens import Doc

from ..arrays import offsets_of
from ..encoders.network.relay import Relay
from ..errors import ChunkerError, check_choice
from ..learners.english_phrases.outputs import LABELS
from ..learners.english_phrases.structure import Structure, not_trainable
from .component import Annotations
from .reading import extract
from .reading.extract import Layout
from .settings import ComponentSettings
from .span_writer import SpanWriter
from .triple_groups import triples_key
from .writing.tags import write_columns


class PhraseFinder(SpanWriter):
    """Writes nested phrases to `doc.spans[spans_key]`, with their triples, heads and sentences."""

    ASSIGNS = ("doc.spans", "token.is_sent_start", "doc.sents")

    def __init__(self, settings: ComponentSettings) -> None:
        super().__init__(settings)
        if tuple(self.learner.labels) != LABELS:
            raise ChunkerError(f"'{self.name}' needs the model spacy_chunkers.EnglishPhrases.v1.")
        for label in settings.labels or ():
            check_choice("each of labels", label, LABELS)
        #: A bundled chunker earlier in the pipeline finds this, and fills it.
        self.relay = Relay()
        self._add_strings()

    def assigns(self) -> list[str]:
        return list(self.ASSIGNS)

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(label for label in LABELS if self.only is None or label in self.only)

    def scored_labels(self, gold: Iterable[Doc]) -> frozenset[str]:
        return frozenset(self.labels)

    def fit(self, docs: Iterable[Any]) -> Self:
        raise not_trainable()

    def add_label(self, label: str) -> int:
        if label not in self.labels:
            raise not_trainable()
        return 0

    def _relay_for_a_batch(self) -> Relay:
        return self.relay

    def set_annotations(self, docs: Iterable[Doc], scores: Annotations) -> None:
        from .writing.groups import write_groups
        from .writing.structure import PlacedStructure

        docs, layout = list(docs), scores.layout
        if not docs:
            return
        followers = self.followers.now(docs[0].vocab)
        self._warn_of_spoilers(followers, f"doc.spans['{self.key}'] and the triples")
        found = scores.prediction if isinstance(scores.prediction, Structure) else Structure()
        placed = PlacedStructure(docs, layout, found, self.learner.tags)
        _write_sentence_starts(docs, layout, found.sentence_starts)
        if self.writes_heads(followers):
            placed.write_heads()
        write_groups(docs, layout, self.key, self._chosen(placed.phrases), LABELS, {})
        placed.write_triples(triples_key(self.key))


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
