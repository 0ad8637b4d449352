"""The `merge_chunks` component."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from spacy.tokens import Doc, Span, SpanGroup, Token
from spacy.util import filter_spans

from ..errors import ChunkerError
from .noun_chunks import NOUN_GROUP


class _Place(NamedTuple):
    """What a span was before the merge."""

    start: int
    end: int
    label: int
    kb_id: int
    span_id: int

    @classmethod
    def of(cls, span: Span) -> "_Place":
        return cls(span.start, span.end, span.label, span.kb_id, span.id)

    def moved(self, doc: Doc, start: int, end: int) -> Span:
        return Span(doc, start, end, self.label, kb_id=self.kb_id, span_id=self.span_id)


class ChunkMerger:
    """Merges each chunk with one of the labels into one token, with its head's annotations.

    spaCy's retokenizer leaves span groups pointing at the old tokens, so this rebuilds all
    of them. A span that ended inside a merged token grows to include it.
    """

    updates_spans = True

    def __init__(self, *, spans_key: str = "chunks", labels: Sequence[str] | None = None) -> None:
        self.key, self.only = spans_key, frozenset(labels) if labels else None

    def __call__(self, doc: Doc) -> Doc:
        if self.key not in doc.spans:
            raise ChunkerError(
                f"merge_chunks reads doc.spans['{self.key}'], and the Doc's keys are "
                f"{sorted(doc.spans)}. Add it after a chunker, with the same spans_key."
            )
        chosen = [s for s in doc.spans[self.key] if self.only is None or s.label_ in self.only]
        merged = filter_spans([span for span in chosen if len(span) > 1])
        noun_keys = [group.attrs.get(NOUN_GROUP) for group in doc.spans.values()]
        groups = {key: list(map(_Place.of, group)) for key, group in doc.spans.items()}
        entities = list(map(_Place.of, doc.ents))
        n_tokens = len(doc)
        survives, heads = np.ones(n_tokens + 1, bool), np.arange(n_tokens)
        with doc.retokenize() as retokenizer:
            for span, head in zip(merged, self._heads(doc, merged), strict=True):
                morphology = str(head.morph) if head.has_morph() else 0
                retokenizer.merge(
                    span, attrs={"TAG": head.tag, "POS": head.pos, "MORPH": morphology}
                )
                survives[span.start + 1 : span.end] = False
                heads[span.start] = head.i
        heads = heads[survives[:-1]]  # for each new token, the old one that it takes after
        new_index = np.cumsum(survives) - 1
        for key, places in groups.items():
            moved = [
                place.moved(
                    doc, new_index[place.start], new_index[place.end] + (not survives[place.end])
                )
                for place in places
            ]
            if key in noun_keys:  # the items of a list are now one token
                moved = filter_spans(moved)
            group = doc.spans[key]
            doc.spans[key] = SpanGroup(doc, name=group.name, attrs=group.attrs, spans=moved)
        if entities:  # a merged token is part of an entity only if its head was
            spans = [
                place.moved(doc, *np.searchsorted(heads, [place.start, place.end]))
                for place in entities
            ]
            doc.set_ents([span for span in spans if len(span)])
        return doc

    def _heads(self, doc: Doc, spans: list[Span]) -> list[Token]:
        """Each span's root. In a Doc that has no heads, the rules for heads find it."""
        if doc.to_array(["HEAD", "DEP"]).any():
            return [span.root for span in spans]
        from .writing.missing_heads import grammar_of_group, heads_of  # it imports numba

        return [doc[head] for head in heads_of(grammar_of_group(doc, self.key), spans)]
