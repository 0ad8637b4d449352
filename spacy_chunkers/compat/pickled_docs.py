"""The hooks of a Doc that version 0.1 pickled. New Docs have no hooks.

Such a Doc names this module when it is pickled again, so it cannot move.
"""

from typing import NamedTuple

import numpy as np
from spacy.tokens import Doc, Span, Token

from ..pipeline import noun_chunks
from ..pipeline.writing.missing_heads import analyse_spans, grammar_of, heads_of

_RECORD_PREFIX = "spacy_chunkers."


class Chunked(NamedTuple):
    """A Doc's chunks, among its `user_span_hooks`. The parts that are cut from it share those."""

    words: np.ndarray
    starts: list[int]
    ends: list[int]
    labels: list[int]
    roles: str | None

    def place_of(self, part: Doc) -> int | None:
        """Where the Doc, or a part of it, starts among the recorded words."""
        if len(part) == len(self.words):
            return 0
        whole, wanted = self.words.tobytes(), part.to_array("ORTH").tobytes()
        place = whole.find(wanted)
        while place > 0 and place % self.words.itemsize:
            place = whole.find(wanted, place + 1)
        return None if place < 0 else place // self.words.itemsize


def _roles(span: Span) -> str | None:
    for record in span.doc.user_span_hooks.values():
        if isinstance(record, Chunked) and record.roles:
            first = record.place_of(span.doc)
            return None if first is None else record.roles[first + span.start : first + span.end]
    return None


def find_root(span: Span) -> Token:
    if len(span) <= 1:
        return span.doc[min(span.start, len(span.doc) - 1)]
    if span[0].dep:  # a parser has run since
        del span.doc.user_span_hooks["root"]
        return span.root
    words, spaces = [token.text for token in span], [bool(token.whitespace_) for token in span]
    tags, pos = [token.tag_ for token in span], [token.pos_ for token in span]
    alone = Doc(span.vocab, words, spaces, tags=tags, pos=pos)
    whole = Span(alone, 0, len(alone), span.label)
    return span[heads_of(grammar_of(alone, _roles(span)), [whole])[0]]


class NounChunks(noun_chunks.NounChunks):
    def __call__(self, doc: Doc) -> noun_chunks.Phrases:
        record = doc.user_span_hooks.get(_RECORD_PREFIX + self.key)
        if record is None or doc.spans or (first := record.place_of(doc)) is None:
            return super().__call__(doc)
        starts, ends = (np.array([record.starts, record.ends]) - first).clip(0, len(doc)).tolist()
        chunks = [Span(doc, *chunk) for chunk in zip(starts, ends, record.labels, strict=True)]
        found = analyse_spans(grammar_of(doc, _roles(doc[:])), chunks).noun_phrases
        return [(start, end, doc.vocab.strings.add("NP")) for start, end in found.tolist()]
