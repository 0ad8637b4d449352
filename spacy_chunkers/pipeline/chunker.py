"""The one chunker component, whichever learner it holds."""

from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from typing import Any

import numpy as np
from spacy.tokens import Doc, Span, SpanGroup
from spacy.training import Example
from spacy.vocab import Vocab
from thinc.api import Model

from ..arrays import Spans
from ..errors import ChunkerError, check_range
from ..features.attributes import SPANS_PREFIX
from .component import Annotations, Component
from .gold import Gold, Pair
from .noun_chunks import NounChunks
from .scoring import score_chunks


class Chunker(Component):
    """Finds phrases and writes them to `doc.spans[spans_key]`."""

    def __init__(
        self,
        vocab: Vocab,
        model: Model,
        name: str = "chunker",
        *,
        spans_key: str = "chunks",
        labels: Sequence[str] | None = None,
        threshold: float = 0.0,
        noun_chunks: bool = False,
        set_ents: bool = False,
        overwrite: bool = False,
        scorer: Callable | None = score_chunks,
    ) -> None:
        super().__init__(vocab, model, name, overwrite, scorer)
        self.key, self.threshold, self.set_ents = spans_key, threshold, set_ents
        self.only = frozenset(labels) if labels else None
        self._added: list[str] = []
        self._check_settings()
        self._noun_chunks = NounChunks(spans_key, vocab.get_noun_chunks) if noun_chunks else None
        if noun_chunks:
            vocab.get_noun_chunks = self._noun_chunks
        self._add_strings()

    def _check_settings(self) -> None:
        learner = self.learner
        check_range("threshold", self.threshold, 0, 1)
        if self.threshold and not learner.gives_scores:
            raise ChunkerError(
                f"'{self.name}' has a threshold, but its model gives no scores. Remove it, switch "
                "the model's probabilities on, or use phrase_chunker."
            )
        if self.set_ents and learner.nested:
            raise ChunkerError("doc.ents cannot nest. Switch off either set_ents or nested.")
        if SPANS_PREFIX + self.key in learner.inputs:
            raise ChunkerError(
                f"The templates of '{self.name}' read its own output, doc.spans['{self.key}']. "
                "Give it another spans_key."
            )
        if learner.writes_tags and "tag" in learner.inputs:
            raise ChunkerError(f"'{self.name}' predicts tags: remove `tag` from its templates.")

    @property
    def labels(self) -> tuple[str, ...]:
        known = dict.fromkeys([*self.learner.labels, *self._added])
        return tuple(label for label in known if self.only is None or label in self.only)

    def add_label(self, label: str) -> int:
        """Announce a label. Training finds new labels by itself, so this is optional."""
        if not isinstance(label, str) or not label:
            raise ChunkerError(f"The label {label!r} is not a name. Give a non-empty string.")
        if label in self.labels:
            return 0
        if self.only is not None:
            self.only |= {label}
        self._added.append(label)
        self.vocab.strings.add(label)
        return 1

    def _read_gold(self, pairs: Sequence[Pair]) -> Gold:
        annotated = [pair for pair in pairs if self.key in pair[1].spans]
        return Gold.read(annotated, self.learner, self.key, self.only)

    def _check_gold(self, gold: Gold, pairs: Sequence[Pair]) -> None:
        if not gold.labels:
            keys = sorted({key for _, reference in pairs for key in reference.spans})
            wanted = "" if self.only is None else f" with the labels {sorted(self.only)}"
            raise ChunkerError(
                f"'{self.name}' found no gold spans{wanted} under doc.spans['{self.key}']. The "
                f"keys in the data are: {keys}. Set spans_key and labels to match. If you use "
                "spacy.Corpus.v1 with gold_preproc, which drops spans, use "
                "spacy_chunkers.Corpus.v1."
            )
        super()._check_gold(gold, pairs)

    def _wanted(self, spans: Spans) -> Spans:
        if self.only is not None:
            allowed = np.array([label in self.only for label in self.learner.labels])
            spans = spans.select(allowed[spans.label])
        if self.threshold and spans.score is not None:
            spans = spans.select(spans.score >= self.threshold)
        return spans

    def set_annotations(self, docs: Iterable[Doc], scores: Annotations) -> None:
        docs, layout, learner = list(docs), scores.layout, self.learner
        if not docs:
            return
        spans = self._wanted(scores.prediction.spans)
        for vocab in {id(doc.vocab): doc.vocab for doc in docs}.values():
            hashes = np.array([vocab.strings.add(label) for label in learner.labels], np.uint64)
        first = layout.visible[spans.start]
        edges = np.searchsorted(first, layout.doc_offsets)
        shift = np.repeat(layout.doc_offsets[:-1], edges[1:] - edges[:-1])
        starts = (first - shift).tolist()
        ends = (layout.visible[spans.end - 1] + 1 - shift).tolist()
        labels, bounds = hashes[spans.label].tolist(), edges.tolist()
        chances = np.zeros(0, np.float32) if spans.score is None else spans.score
        for doc, low, high in zip(docs, bounds, bounds[1:], strict=False):
            found = list(map(Span, repeat(doc), starts[low:high], ends[low:high], labels[low:high]))
            attrs = {"scores": chances[low:high].copy()} if learner.gives_scores else {}
            doc.spans[self.key] = SpanGroup(doc, name=self.key, attrs=attrs, spans=found)
            if self.set_ents:
                doc.set_ents(found)
            if self._noun_chunks is not None:
                doc.noun_chunks_iterator = self._noun_chunks
        self._set_tags(docs, scores)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        if self.scorer is None:
            return {}
        own: dict[str, Any] = {"spans_key": self.key, "labels": self.only}
        if self.learner.writes_tags:
            own["convert_tag"] = self.learner.convert_tag
        return self.scorer(examples, **(kwargs | own))
