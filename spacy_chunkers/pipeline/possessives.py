"""`possessives = "join"`: one span for `[Ann] ['s boat]`."""

from collections.abc import Sequence

import numpy as np
from spacy.tokens import Doc

from ..arrays import Spans
from ..phrases.noun_phrases import POSSESSIVE_MARKERS, is_possessive_marker
from .extract import Layout

_MARKERS = np.array(sorted(POSSESSIVE_MARKERS), np.uint64)


def with_possessives_joined(spans: Spans, label: int, docs: Sequence[Doc], layout: Layout) -> Spans:
    """Join each noun phrase that starts with a possessive marker to the one before it.

    The joined span has the lowest score of its parts.
    """
    if not len(spans):
        return spans
    is_noun = spans.label == label
    continues = np.zeros(len(spans), bool)
    continues[1:] = is_noun[1:] & is_noun[:-1] & (spans.start[1:] == spans.end[:-1])
    continues &= np.isin(layout.words[layout.visible[spans.start]], _MARKERS)
    for candidate in np.flatnonzero(continues):
        doc, token = layout.locate(spans.start[candidate])
        continues[candidate] = is_possessive_marker(docs[doc], token)
    firsts = np.flatnonzero(~continues)
    return Spans(
        start=spans.start[firsts],
        end=np.maximum.reduceat(spans.end, firsts),
        label=spans.label[firsts],
        score=None if spans.score is None else np.minimum.reduceat(spans.score, firsts),
    )
