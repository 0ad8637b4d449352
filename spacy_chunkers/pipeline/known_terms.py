"""Finding a user's known terms, and changing chunks so that each lies inside one noun phrase."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np
from spacy.attrs import LOWER, ORTH
from spacy.tokens import Doc

from ..arrays import FIRST_FACTOR, Spans, concatenate_spans, ranges, scramble
from .reading import extract
from .reading.extract import Layout

_OUTSIDE = -1


def known_key(spans_key: str) -> str:
    """The span group in which a chunker with known terms notes where they matched."""
    return f"known_{spans_key}"


def _codes(words: np.ndarray, length: int) -> np.ndarray:
    """A hash of each run of `length` words."""
    n_runs = max(len(words) - length + 1, 0)
    codes = np.zeros(n_runs, np.uint64)
    for place in range(length):
        codes = scramble(codes * FIRST_FACTOR ^ words[place : place + n_runs])
    return codes


class KnownTerms:
    """A term in lower case matches in any letter case. One with a capital matches as written.

    Unlike spaCy's `PhraseMatcher`, it also finds a term that has a line break inside it.
    """

    def __init__(self, terms: Sequence[str], tokenize: Callable[[str], Doc]) -> None:
        codes = defaultdict(list)
        for term in terms:
            attribute = LOWER if term == term.lower() else ORTH
            words = tokenize(" ".join(term.split())).to_array(attribute)
            if len(words):
                codes[attribute, len(words)].append(_codes(words, len(words)))
        self._codes = {kind: np.sort(np.concatenate(found)) for kind, found in codes.items()}

    def matches(self, docs: Sequence[Doc], layout: Layout) -> Spans:
        """On all the tokens of the Docs. They may overlap, but none crosses a paragraph's end."""
        words = {
            LOWER: np.concatenate([doc.to_array(LOWER) for doc in docs])[layout.visible],
            ORTH: layout.tokens[layout.visible, extract.ORTH],
        }
        edges = np.union1d(layout.visible_before[layout.doc_offsets], layout.breaks)
        found = [Spans()]
        for (attribute, length), known in self._codes.items():
            codes = _codes(words[attribute], length)
            starts = np.flatnonzero(known.take(known.searchsorted(codes), mode="clip") == codes)
            starts = starts[starts + length <= edges[edges.searchsorted(starts, side="right")]]
            found.append(Spans(starts, starts + length, np.zeros_like(starts)))
        return layout.from_visible(concatenate_spans(found).sorted())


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
