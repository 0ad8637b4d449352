"""The words, the offsets, the sentence and the heading of a span in a document."""

from bisect import bisect_right
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from spacy.tokens import Span

from ..arrays import offsets_of
from ..documents.document import Document
from ..documents.page import BLOCK_BREAK
from ..learners.english_phrases.outputs import LONGEST


class Places:
    """The words of a document's spans as they were read, and their places in the source."""

    def __init__(self, document: Document, line_starts: list[int] | None = None) -> None:
        places = document.token_places()
        if line_starts is not None:
            own_starts = offsets_of([len(line) + 1 for line in document.source.split("\n")])[:-1]
            lines = own_starts.searchsorted(places[:, 2:], side="right") - 1
            places[:, 2:] += (np.array(line_starts) - own_starts)[lines]
        self._doc, self._prose, self._read = document.doc, document.prose, document.prose.text
        self._read_starts, self._read_ends, self._starts, self._ends = places.T.tolist()

    def words(self, span: Span) -> str:
        read = self._read[self._read_starts[span.start] : self._read_ends[span.end - 1]]
        return " ".join(read.split())

    def columns(self, part: str, span: Span) -> dict[str, Any]:
        return {part: self.words(span), **self.offsets(span, prefix=f"{part}_")}

    def offsets(self, span: Span, prefix: str = "") -> dict[str, int]:
        return {
            f"{prefix}start": self._starts[span.start],
            f"{prefix}end": self._ends[span.end - 1],
        }

    @cached_property
    def _sentence_starts(self) -> list[int]:
        later = (self._doc.to_array("SENT_START")[1:] == 1).nonzero()[0] + 1
        return [0, *later.tolist(), len(self._doc)]

    def _without_spaces(self, start: int, end: int) -> Span:
        while start < end and self._doc[end - 1].is_space:
            end -= 1
        while start < end and self._doc[start].is_space:
            start += 1
        return self._doc[start:end]

    def sentences(self) -> list[tuple[int, str]]:
        """Where each one starts in the source, and its words."""
        spans = (self._without_spaces(*edges) for edges in pairwise(self._sentence_starts))
        return [(self._starts[span.start], self.words(span)) for span in spans if len(span)]

    def sentence_around(self, token: int) -> Span:
        """Of a very long one, only the words nearby, or a transcript's rows would each hold it."""
        starts = self._sentence_starts
        number = bisect_right(starts, token)
        start, end = max(starts[number - 1], token - LONGEST), min(starts[number], token + LONGEST)
        return self._without_spaces(start, end)

    def heading_over(self, token: int) -> str | None:
        number = bisect_right(self._prose.headings, self._read_starts[token])
        if not number:
            return None
        start = self._prose.headings[number - 1]
        end = self._read.find(BLOCK_BREAK, start)
        return " ".join(self._read[start : None if end < 0 else end].split())
