"""`possessives = "join"`: one span for `[Ann] ['s boat]`."""

import numpy as np

from ...arrays import Spans


def with_possessives_joined(spans: Spans, label: int, is_marker: np.ndarray) -> Spans:
    """Join each noun phrase that starts with a possessive marker to the one before it.

    The joined span has the lowest score of its parts.
    """
    if not len(spans):
        return spans
    is_noun = spans.label == label
    continues = np.zeros(len(spans), bool)
    continues[1:] = is_noun[1:] & is_noun[:-1] & (spans.start[1:] == spans.end[:-1])
    firsts = np.flatnonzero(~(continues & is_marker[spans.start]))
    return Spans(
        start=spans.start[firsts],
        end=np.maximum.reduceat(spans.end, firsts),
        label=spans.label[firsts],
        score=None if spans.score is None else np.minimum.reduceat(spans.score, firsts),
    )
