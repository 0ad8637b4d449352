"""The `merge_chunks` component."""

from collections.abc import Sequence

import numpy as np
from spacy.tokens import Doc, Span, SpanGroup
from spacy.util import filter_spans

from ..errors import ChunkerError


class ChunkMerger:
    """Merges each chunk with one of the labels into one token.

    spaCy's retokenizer leaves span groups pointing at the old tokens, so this rebuilds all
    of them. A span that ended inside a merged token grows to include it.
    """

    def __init__(self, *, spans_key: str = "chunks", labels: Sequence[str] | None = None) -> None:
        self.key, self.only = spans_key, frozenset(labels) if labels else None

    def __call__(self, doc: Doc) -> Doc:
        if self.key not in doc.spans:
            raise ChunkerError(
                f"merge_chunks reads doc.spans['{self.key}'], and the Doc's keys are "
                f"{sorted(doc.spans)}. Add it after a chunker, with the same spans_key."
            )
        chosen = [s for s in doc.spans[self.key] if self.only is None or s.label_ in self.only]
        before = {
            key: [(s.start, s.end, s.label, s.kb_id, s.id) for s in group]
            for key, group in doc.spans.items()
        }
        survives = np.ones(len(doc) + 1, bool)
        with doc.retokenize() as retokenizer:
            for span in filter_spans([span for span in chosen if len(span) > 1]):
                # Without a parse spaCy would keep the first token's tag, usually a determiner's.
                head = span.root if doc[span.start].dep else span[-1]
                retokenizer.merge(span, attrs={"TAG": head.tag, "POS": head.pos})
                survives[span.start + 1 : span.end] = False
        index = (np.cumsum(survives) - 1).tolist()
        for key, spans in before.items():
            moved = [
                Span(
                    doc, index[start], index[end] + (not survives[end]), label, kb_id=kb, span_id=i
                )
                for start, end, label, kb, i in spans
            ]
            group = doc.spans[key]
            doc.spans[key] = SpanGroup(doc, name=group.name, attrs=group.attrs, spans=moved)
        return doc
