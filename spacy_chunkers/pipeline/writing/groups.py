"""Writing spans to span groups and to `doc.ents`. It imports numba."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

import numpy as np
from spacy.tokens import Doc, Span, SpanGroup

from ...arrays import Spans
from ...errors import ChunkerError
from ...kernels.jit import kernel
from ..reading.extract import LENGTH, SPACY, Layout
from .tags import add_strings


@kernel
def _place(
    tokens: np.ndarray,
    offsets: np.ndarray,
    starts: np.ndarray,
    ends: np.ndarray,
    characters: np.ndarray,
    places: np.ndarray,
    counts: np.ndarray,
) -> None:
    """Count each Doc's spans, and give each span its start and end there, and in characters."""
    span = 0
    for doc in range(len(counts)):
        first, end, character = offsets[doc], offsets[doc + 1], np.int64(0)
        for token in range(first, end):
            characters[token] = character
            character += np.int64(tokens[token, LENGTH] + tokens[token, SPACY])
        while span < len(starts) and first <= starts[span] < ends[span] <= end:
            last = ends[span] - 1
            places[0, span] = starts[span] - first
            places[1, span] = ends[span] - first
            places[2, span] = characters[starts[span]]
            places[3, span] = characters[last] + np.int64(tokens[last, LENGTH])
            counts[doc] += 1
            span += 1


def write_groups(
    docs: Sequence[Doc],
    layout: Layout,
    key: str,
    spans: Spans,
    labels: Sequence[str],
    attrs: dict[str, Any],
) -> None:
    """The spans are in order, and number the tokens through all the Docs.

    Each group gets a copy of `attrs`, and of its own scores if the spans have some.
    """
    places, counts = np.empty((4, len(spans)), np.int64), np.zeros(len(docs), np.int64)
    characters = np.empty(len(layout.tokens), np.int64)
    _place(layout.tokens, layout.doc_offsets, spans.start, spans.end, characters, places, counts)
    sizes = counts.tolist()
    if sum(sizes) != len(spans):
        raise ChunkerError(
            "The model's spans are out of order, or cross from one Doc to the next. Fix its "
            "predict method."
        )
    rows = zip(*places.tolist(), add_strings(docs, labels)[spans.label].tolist(), strict=True)
    first = 0
    for doc, size in zip(docs, sizes, strict=True):
        group = SpanGroup(doc, name=key, attrs=attrs)
        if size:
            _fill(group, doc, islice(rows, size))
        if spans.score is not None:
            group.attrs["scores"] = spans.score[first : first + size].copy()
        doc.spans[key] = group
        first += size


def _fill(group: SpanGroup, doc: Doc, rows: Iterable[tuple[int, ...]]) -> None:
    """A group copies what it is given, so one Span serves for all. Making one is far slower."""
    span: Any = Span(doc, 0, 1)
    for span.start, span.end, span.start_char, span.end_char, span.label in rows:
        group.append(span)


def write_ents(doc: Doc, spans: Iterable[Span], *, keep: bool) -> None:
    """With `keep`, the Doc's entities stay, and a span that overlaps one is left out."""
    kept = list(doc.ents) if keep else []
    if kept:
        types = doc.to_array("ENT_TYPE")
        spans = (span for span in spans if not types[span.start : span.end].any())
    doc.set_ents([*kept, *spans])
