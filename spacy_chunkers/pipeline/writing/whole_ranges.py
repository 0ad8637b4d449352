"""Changing chunks so that they do not cut a known term or a suspended hyphen."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Spans, ranges
from ..declarations import CHUNK_LABELS
from ..reading.extract import Layout

_OUTSIDE = -1


def later_tokens(spans: Spans) -> np.ndarray:
    """The tokens of each span but its first."""
    return ranges(spans.start + 1, spans.end - spans.start - 1)


def with_whole(
    chunks: Spans, whole: Spans, *, label: int, layout: Layout, is_certain: bool
) -> Spans:
    """Flat chunks, changed so that each of the `whole` ranges lies inside one with this label.

    Chunks of that label which a range touches are joined. Any other chunk loses the range's
    tokens. A chunk's score is the lowest among its tokens. If a range `is_certain`, its own have 1.
    """
    n_tokens, visible = len(layout.tokens), layout.visible
    owners = np.full(n_tokens, _OUTSIDE)
    owners[chunks.tokens()] = np.arange(len(chunks)).repeat(chunks.end - chunks.start)
    is_inside, continues = np.zeros((2, n_tokens), bool)
    is_inside[whole.tokens()] = continues[later_tokens(whole)] = True
    owners, is_inside, continues = owners[visible], is_inside[visible], continues[visible]

    old_labels = np.append(chunks.label, _OUTSIDE)[owners]
    labels = np.where(is_inside, label, old_labels)
    is_first = (np.diff(owners, prepend=_OUTSIDE) != 0) | (labels != old_labels)
    is_first[1:] |= labels[1:] != labels[:-1]
    is_first[0] = True
    starts = np.flatnonzero(is_first & ~continues)

    scores = None
    if chunks.score is not None:
        of_tokens = np.append(chunks.score, np.float32(1))[owners]
        of_tokens[is_inside & is_certain] = 1
        scores = np.minimum.reduceat(of_tokens, starts)
    runs = Spans(starts, np.append(starts[1:], len(visible)), labels[starts], scores)
    return layout.from_visible(runs.select(runs.label != _OUTSIDE))


def with_suspended_hyphens_whole(
    chunks: Spans, suspended: Spans, *, labels: Sequence[str], layout: Layout
) -> Spans:
    """`neue Rad- und Fußwege` is one noun phrase, unless a part has a label of the user's own."""
    is_cut = np.zeros(len(suspended), bool)
    for number, (start, end) in enumerate(zip(suspended.start, suspended.end, strict=True)):
        first, after = chunks.end.searchsorted(start, side="right"), chunks.start.searchsorted(end)
        names = [labels[label] for label in chunks.label[first:after]]
        ends_in_a_noun_phrase = names[-1:] == ["NP"] and chunks.end[after - 1] >= end
        if ends_in_a_noun_phrase and CHUNK_LABELS.issuperset(names):
            is_cut[number] = chunks.start[after - 1] > start
    if not is_cut.any():
        return chunks
    cut = suspended.select(is_cut)
    return with_whole(chunks, cut, label=labels.index("NP"), layout=layout, is_certain=False)
