"""How a gold Doc says that it is not complete: in two span groups beside its gold."""

from collections.abc import Iterable

import numpy as np
from spacy.tokens import Doc, Span

from .align import LabelledRange

#: The labels of unknown words: those that the gold leaves open, and those of a skipped span.
UNKNOWN, SKIPPED = "-", "skipped"


def unknown_key(key: str) -> str:
    return f"{key}_unknown"


def rejected_key(key: str) -> str:
    return f"{key}_rejected"


def runs(is_unknown: np.ndarray, label: str = UNKNOWN) -> list[LabelledRange]:
    edges = np.flatnonzero(np.diff(is_unknown, prepend=False, append=False))
    return [(start, end, label) for start, end in edges.reshape(-1, 2).tolist()]


def set_gold(doc: Doc, key: str, ranges: Iterable[LabelledRange]) -> None:
    """Those that have the label `UNKNOWN` go to the group of unknown words."""
    spans = [Span(doc, *found) for found in ranges]
    doc.spans[key] = [span for span in spans if span.label_ != UNKNOWN]
    add_unknown(doc, key, [span for span in spans if span.label_ == UNKNOWN])


def add_unknown(doc: Doc, key: str, spans: list[Span]) -> None:
    if spans:
        doc.spans[unknown_key(key)] = [*doc.spans.get(unknown_key(key), ()), *spans]


def unknown_ranges(doc: Doc, key: str) -> list[LabelledRange]:
    """Without the words of any gold span, which are known."""
    group = doc.spans.get(unknown_key(key))
    if not group:
        return []
    is_skipped, is_open = np.zeros((2, len(doc)), bool)
    for span in group:
        (is_skipped if span.label_ == SKIPPED else is_open)[span.start : span.end] = True
    for span in doc.spans.get(key, ()):
        is_skipped[span.start : span.end] = is_open[span.start : span.end] = False
    return sorted([*runs(is_open), *runs(is_skipped & ~is_open, SKIPPED)])
