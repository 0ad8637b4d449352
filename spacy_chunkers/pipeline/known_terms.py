"""Finding a user's known terms in Docs."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np
from spacy.attrs import LOWER, ORTH
from spacy.tokens import Doc

from ..arrays import FIRST_FACTOR, Spans, concatenate_spans, scramble
from .reading import extract
from .reading.extract import Layout

_DOLLAR_SIGNS = re.compile(r"\$+")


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
        # spaCy doubles each dollar sign in a list whenever it saves and loads a config.
        for term in {*terms, *(_DOLLAR_SIGNS.sub("$", term) for term in terms)}:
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
