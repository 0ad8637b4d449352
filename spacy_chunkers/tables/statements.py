"""The rows of triples, facts and edges."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from ..documents.document import Document
from ..extraction.edges.find import edges
from ..extraction.facts.find import facts
from ..extraction.triples import Triple, triples
from ..formats.inputs.records import Record
from ..formats.outputs.rows import Batch, Fields, Rows, Table
from .places import Places

_SIDES = ("start", "end")
#: The three phrases, their heads, and their places.
_TRIPLE_FIELDS = {
    **dict.fromkeys(Triple._fields, str),
    **{f"{part}_head": str for part in Triple._fields},
    **{f"{part}_{side}": int for part in Triple._fields for side in _SIDES},
}
_PLACED_PARTS = ("subject", "verb", "object", "context", "sentence")
_FACT_FIELDS = {
    **dict.fromkeys(("file", "subject", "relation", "rest"), str),
    **{"is_negated": bool, "context": str, "score": float},
    **dict.fromkeys(("sentence", "verb", "object", "particle"), str),
    "complements": [{"role": str, "text": str, "start": int, "end": int}],
    **{f"{part}_{side}": int for part in _PLACED_PARTS for side in _SIDES},
}
_EDGE_FIELDS = {
    **dict.fromkeys(("file", "heading", "subject", "relation", "object"), str),
    **{"is_negated": bool, "context": str, "score": float},
    **dict.fromkeys(("source_key", "relation_key", "target_key"), str),
    **dict.fromkeys(("is_reversed", "subject_is_pronoun", "object_is_pronoun"), bool),
    "sentence": str,
    **{f"{part}_{side}": int for part in _PLACED_PARTS if part != "verb" for side in _SIDES},
}
_SCORE_DIGITS = 3


def _describe_triples(document: Document, record: Record, key: str) -> list[dict[str, Any]]:
    places, described = Places(document), []
    for triple in triples(document.doc, key):
        row: dict[str, Any] = dict.fromkeys(_TRIPLE_FIELDS)
        for part, span in zip(Triple._fields, triple, strict=True):
            if span is not None:
                row |= places.columns(part, span) | {f"{part}_head": span.root.text}
        described.append(row)
    return described


def _describe_facts(
    document: Document, record: Record, key: str, *, split_lists: bool
) -> list[dict[str, Any]]:
    """Those of a plain text file count their offsets from the file's start."""
    places, described = Places(document, record.line_starts), []
    for fact in facts(document.doc, key, split_lists=split_lists):
        sentence = places.sentence_around((fact.verb or fact.complements[0]).start)
        row: dict[str, Any] = dict.fromkeys(_FACT_FIELDS) | places.columns("sentence", sentence)
        for part in ("subject", "verb", "object", "context"):
            if (span := getattr(fact, part)) is not None:
                row |= places.columns(part, span)
        _, row["relation"], row["rest"] = fact.as_text()
        row["complements"] = [
            {"role": span.label_, "text": places.words(span), **places.offsets(span)}
            for span in fact.complements
        ]
        row["particle"] = fact.particle and places.words(fact.particle)
        row["file"], row["is_negated"] = record.file, fact.is_negated
        row["score"] = round(fact.score, _SCORE_DIGITS)
        described.append(row)
    return described


def _describe_edges(
    document: Document, record: Record, key: str, *, aliases: Mapping[str, str] | None
) -> list[dict[str, Any]]:
    places, described = Places(document, record.line_starts), []
    for edge in edges(document.doc, key, aliases=aliases):
        token = edge.object.span.start
        row: dict[str, Any] = dict.fromkeys(_EDGE_FIELDS)
        row |= places.columns("sentence", places.sentence_around(token))
        for part, end in (("subject", edge.subject), ("object", edge.object)):
            row |= places.columns(part, end.span) | {f"{part}_is_pronoun": end.is_pronoun}
            row[part] = end.referent or row[part]
        if edge.context is not None:
            row |= places.columns("context", edge.context)
        row["file"], row["heading"] = record.file, places.heading_over(token)
        row["relation"], row["score"] = edge.as_text()[1], round(edge.score, _SCORE_DIGITS)
        row["source_key"], row["relation_key"], row["target_key"] = edge.as_keys()
        row["is_negated"], row["is_reversed"] = edge.is_negated, edge.is_reversed
        described.append(row)
    return described


def _sentences(document: Document, record: Record) -> list[tuple[int, str]]:
    return Places(document, record.line_starts).sentences()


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
    rows = _rows("facts", _FACT_FIELDS, partial(_describe_facts, split_lists=split_lists))
    return rows._replace(sentences=_sentences)


def edge_rows(*, aliases: Mapping[str, str] | None) -> Rows:
    rows = _rows("edges", _EDGE_FIELDS, partial(_describe_edges, aliases=aliases))
    return rows._replace(sentences=_sentences)
