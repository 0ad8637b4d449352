"""The rows of triples and of facts."""

from bisect import bisect_right
from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
from spacy.tokens import Doc, Span

from ..arrays import offsets_of
from ..documents.document import Document
from ..extraction.facts.find import facts
from ..extraction.triples import Triple, triples
from ..formats.inputs.records import Record
from ..formats.outputs.rows import Batch, Fields, Rows, Table
from ..learners.english_phrases.outputs import LONGEST

_EDGES = ("start", "end")
#: The three phrases, their heads, and their places.
_TRIPLE_FIELDS = {
    **dict.fromkeys(Triple._fields, str),
    **{f"{part}_head": str for part in Triple._fields},
    **{f"{part}_{edge}": int for part in Triple._fields for edge in _EDGES},
}
_PLACED_PARTS = ("subject", "verb", "object", "context", "sentence")
_FACT_FIELDS = {
    **dict.fromkeys(("file", "subject", "relation", "rest"), str),
    **{"is_negated": bool, "context": str, "score": float},
    **dict.fromkeys(("sentence", "verb", "object", "particle"), str),
    "complements": [{"role": str, "text": str, "start": int, "end": int}],
    **{f"{part}_{edge}": int for part in _PLACED_PARTS for edge in _EDGES},
}
_SCORE_DIGITS = 3


class _Places:
    """The words of a document's spans as they were read, and their places in the source."""

    def __init__(self, document: Document, line_starts: list[int] | None = None) -> None:
        places = document.token_places()
        if line_starts is not None:
            own_starts = offsets_of([len(line) + 1 for line in document.source.split("\n")])[:-1]
            lines = own_starts.searchsorted(places[:, 2:], side="right") - 1
            places[:, 2:] += (np.array(line_starts) - own_starts)[lines]
        self._read = document.prose.text
        self._read_starts, self._read_ends, self._starts, self._ends = places.T.tolist()

    def words(self, span: Span) -> str:
        read = self._read[self._read_starts[span.start] : self._read_ends[span.end - 1]]
        return " ".join(read.split())

    def columns(self, part: str, span: Span) -> dict[str, Any]:
        return {part: self.words(span), **self.edges(span, prefix=f"{part}_")}

    def edges(self, span: Span, prefix: str = "") -> dict[str, int]:
        return {
            f"{prefix}start": self._starts[span.start],
            f"{prefix}end": self._ends[span.end - 1],
        }


def _describe_triples(document: Document, record: Record, key: str) -> list[dict[str, Any]]:
    places, described = _Places(document), []
    for triple in triples(document.doc, key):
        row: dict[str, Any] = dict.fromkeys(_TRIPLE_FIELDS)
        for part, span in zip(Triple._fields, triple, strict=True):
            if span is not None:
                row |= places.columns(part, span) | {f"{part}_head": span.root.text}
        described.append(row)
    return described


def _sentence_around(doc: Doc, token: int, starts: list[int]) -> Span:
    """Of a very long one, only the words nearby, or a transcript's rows would each hold it all."""
    number = bisect_right(starts, token)
    start, end = max(starts[number - 1], token - LONGEST), min(starts[number], token + LONGEST)
    while doc[end - 1].is_space:
        end -= 1
    while doc[start].is_space:
        start += 1
    return doc[start:end]


def _describe_facts(
    document: Document, record: Record, key: str, *, split_lists: bool
) -> list[dict[str, Any]]:
    """Those of a plain text file count their offsets from the file's start."""
    places, described = _Places(document, record.line_starts), []
    doc = document.doc
    starts = [0, *(doc.to_array("SENT_START") == 1).nonzero()[0].tolist(), len(doc)]
    for fact in facts(doc, key, split_lists=split_lists):
        sentence = _sentence_around(doc, (fact.verb or fact.complements[0]).start, starts)
        row: dict[str, Any] = dict.fromkeys(_FACT_FIELDS) | places.columns("sentence", sentence)
        for part in ("subject", "verb", "object", "context"):
            if (span := getattr(fact, part)) is not None:
                row |= places.columns(part, span)
        _, row["relation"], row["rest"] = fact.as_text()
        row["complements"] = [
            {"role": span.label_, "text": places.words(span), **places.edges(span)}
            for span in fact.complements
        ]
        row["particle"] = fact.particle and places.words(fact.particle)
        row["file"], row["is_negated"] = record.file, fact.is_negated
        row["score"] = round(fact.score, _SCORE_DIGITS)
        described.append(row)
    return described


def _rows(kind: str, fields: Fields, describe: Callable[..., list[dict[str, Any]]]) -> Rows:
    """`describe` gives the rows of one document."""

    def table(batch: Batch) -> Table:
        described = [describe(*result, batch.spans_key) for result in batch.results]
        owners = np.arange(len(described)).repeat(list(map(len, described)))
        rows = list(chain.from_iterable(described))
        return Table(batch.results, owners, {name: [row[name] for row in rows] for name in fields})

    return Rows(kind, fields, table, finds_phrases=True)


TRIPLES = _rows("triples", _TRIPLE_FIELDS, _describe_triples)


def fact_rows(*, split_lists: bool) -> Rows:
    return _rows("facts", _FACT_FIELDS, partial(_describe_facts, split_lists=split_lists))
