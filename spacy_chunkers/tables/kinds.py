"""The kinds of row that `extract` returns and that `chunk` writes."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from ..errors import ChunkerError
from ..formats.outputs.rows import Batch, Rows, Table
from ..formats.outputs.span_columns import CHUNKS, SPAN_FIELDS, span_table
from .statements import TRIPLES, edge_rows, fact_rows

_TERM_FIELDS = SPAN_FIELDS | {"key": str, "is_negated": bool}


def _describe_noun_chunks(batch: Batch) -> Table:
    found = batch.chunks()
    phrases = found.noun_phrases()
    phrases = replace(phrases, score=found.lowest_scores(phrases))
    return span_table(batch, found, phrases, labels=["NP"], heads=found.roots(phrases))


def _describe_terms(batch: Batch, *, parts: bool) -> Table:
    from ..extraction.terms.spans import find_terms

    found = batch.chunks()
    terms = find_terms(found, parts=parts)
    table = span_table(batch, found, terms.spans, labels=terms.labels, heads=terms.heads)
    table.columns.update(key=terms.keys, is_negated=terms.is_negated.tolist())
    return table


def rows_of(
    kind: str,
    *,
    parts: bool = False,
    split_lists: bool = False,
    aliases: Mapping[str, str] | None = None,
) -> Rows:
    kinds = [
        CHUNKS,
        Rows("noun_chunks", SPAN_FIELDS, _describe_noun_chunks, are_spans=True),
        Rows("terms", _TERM_FIELDS, partial(_describe_terms, parts=parts)),
        CHUNKS._replace(kind="phrases", finds_phrases=True),
        TRIPLES,
        fact_rows(split_lists=split_lists),
        edge_rows(aliases=aliases),
    ]
    for rows in kinds:
        if rows.kind == kind:
            return rows
    names = ", ".join(repr(rows.kind) for rows in kinds)
    raise ChunkerError(f"There are no rows of the kind {kind!r}. Pass one of: {names}.")
