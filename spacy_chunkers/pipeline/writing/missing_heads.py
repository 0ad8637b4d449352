"""Noun phrases and heads for Docs that lack them. It imports numba."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from spacy.tokens import Doc, Span

from ...arrays import Spans
from ...grammar.links import Analysis
from ...grammar.roles import NOUNS_AND_PRONOUNS, NUMBERS, roles_of_letters
from ..reading.extract import Layout
from .grammar import Grammar
from .tags import write_columns

if TYPE_CHECKING:
    from ..chunker import Chunker

#: Where version 0.1 noted the tokens' roles, in the `attrs` of the group of chunks.
_SAVED_ROLES = "roles"


def _analyse_spans(grammar: Grammar, spans: Iterable[Span]) -> Analysis:
    """For some spans of the grammar's one Doc. One that crosses an earlier one is left out."""
    kept: list[Span] = []
    open_ends: list[int] = []
    for span in sorted(filter(len, spans), key=lambda span: (span.start, -span.end)):
        while open_ends and open_ends[-1] <= span.start:
            open_ends.pop()
        if not open_ends or span.end <= open_ends[-1]:
            kept.append(span)
            open_ends.append(span.end)
    labels = sorted({span.label_ for span in kept})
    rows = [(span.start, span.end, labels.index(span.label_)) for span in kept]
    starts, ends, numbers = np.array(rows, np.int64).reshape(-1, 3).T.copy()
    return grammar.analyse(Spans(starts, ends, numbers), labels)


def _grammar_of(doc: Doc, key: str) -> Grammar:
    letters = doc.spans[key].attrs.get(_SAVED_ROLES)
    has_roles = isinstance(letters, str) and len(letters) == len(doc)
    return Grammar([doc], Layout.of([doc]), roles_of_letters(letters) if has_roles else None)


def heads_of(doc: Doc, key: str, spans: Sequence[Span]) -> list[int]:
    """The head of each of some chunks that do not overlap."""
    heads, found = _analyse_spans(_grammar_of(doc, key), spans).heads, []
    for span in spans:
        head = span.start
        while heads[head] != head and span.start <= heads[head] < span.end:
            head = int(heads[head])
        found.append(head)
    return found


def from_chunks(doc: Doc, key: str, *, writes_heads: bool) -> np.ndarray:
    """The noun phrases of a group of chunks. A Doc that has no heads yet is given theirs."""
    grammar = _grammar_of(doc, key)
    analysis = _analyse_spans(grammar, doc.spans[key])
    if writes_heads and not doc.to_array("HEAD").any():
        write_columns([doc], grammar.layout, grammar.head_column(analysis.heads))
    return analysis.noun_phrases


def from_heads(doc: Doc, chunker: "Chunker | None") -> np.ndarray | None:
    """The noun phrases of a Doc from `span.as_doc()`, which has its parent's heads and tags.

    The chunker reads the Doc, and leaves it as it is. Where that gives other heads, the parent's
    decide: words that hang together are a noun phrase if their head is a noun, pronoun or number.
    """
    if not len(doc):
        return np.zeros((0, 2), np.int64)
    is_parsed = doc.has_annotation("DEP")
    if chunker is not None:
        grammar, _, analysis = chunker.analyse([doc], chunker.predict([doc]))
        has_our_heads = not is_parsed and chunker.writes_heads(chunker.followers.now(doc.vocab))
        if not has_our_heads or np.array_equal(analysis.heads, grammar.heads()):
            return analysis.noun_phrases
    elif not is_parsed and (doc.has_annotation("TAG") or doc.has_annotation("POS")):
        grammar = Grammar([doc], Layout.of([doc]), None)
    else:
        return None
    tops = grammar.heads()
    for _ in range(len(doc).bit_length()):  # each step doubles how far up they have gone
        tops = tops[tops]
    starts = np.flatnonzero(np.diff(tops, prepend=-1))
    ends = np.append(starts[1:], len(doc))
    roles = grammar.words.roles[tops[starts]].astype(np.int64)
    is_nominal = (NOUNS_AND_PRONOUNS | NUMBERS) >> roles & 1 == 1
    spans = Spans(starts, ends, np.zeros_like(starts)).select(is_nominal)
    return grammar.analyse(spans, ["NP"]).noun_phrases
