"""Noun phrases and heads for Docs that lack them. It imports numba."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, Protocol

import numpy as np
from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from ... import bundles
from ...arrays import Spans
from ...errors import ChunkerError
from ...heads.links import Analysis
from ...heads.word_roles import NOUNS_AND_PRONOUNS, NUMBERS, roles_of_letters
from ..followers import Follower, Followers
from ..reading.extract import Layout
from ..tokenizer import blank
from .grammar import Grammar
from .tags import write_columns

#: Where version 0.1 noted the tokens' roles, in the `attrs` of the group of chunks.
_SAVED_ROLES = "roles"


class Reader(Protocol):
    """The chunker that serves a Doc's noun chunks."""

    followers: Followers

    def predict(self, docs: list[Doc]) -> Any: ...

    def analyse(self, docs: list[Doc], scores: Any) -> tuple[Grammar, Spans, Analysis]: ...

    def writes_heads(self, followers: list[Follower]) -> bool: ...

    def lets_readers_write_heads(self, vocab: Vocab) -> bool: ...


def analyse_spans(grammar: Grammar, spans: Iterable[Span]) -> Analysis:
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


def grammar_of(doc: Doc, letters: Any) -> Grammar:
    """`letters` are the roles that version 0.1 saved, if it did."""
    has_roles = isinstance(letters, str) and len(letters) == len(doc)
    return Grammar([doc], Layout.of([doc]), roles_of_letters(letters) if has_roles else None)


def grammar_of_group(doc: Doc, key: str) -> Grammar:
    return grammar_of(doc, doc.spans[key].attrs.get(_SAVED_ROLES))


def heads_of(grammar: Grammar, spans: Sequence[Span]) -> list[int]:
    """The head of each of some chunks that do not overlap."""
    heads, found = analyse_spans(grammar, spans).heads, []
    for span in spans:
        head = span.start
        while heads[head] != head and span.start <= heads[head] < span.end:
            head = int(heads[head])
        found.append(head)
    return found


def _may_write(doc: Doc, chunker: Reader | None) -> bool:
    return chunker is None or chunker.lets_readers_write_heads(doc.vocab)


def from_chunks(doc: Doc, key: str, chunker: Reader | None) -> np.ndarray:
    """The noun phrases of a group of chunks. A Doc that has no heads yet is given theirs."""
    grammar = grammar_of_group(doc, key)
    analysis = analyse_spans(grammar, doc.spans[key])
    if _may_write(doc, chunker) and not doc.to_array("HEAD").any():
        write_columns([doc], grammar.layout, grammar.head_column(analysis.heads))
    return analysis.noun_phrases


def restore(doc: Doc, key: str, chunker: Reader | None) -> None:
    """Give a chunked Doc its heads. The chunker reads it again, for the tags that it used."""
    if chunker is None or not _may_write(doc, chunker):
        return
    try:
        grammar = chunker.analyse([doc], chunker.predict([doc]))[0]
    except ChunkerError:  # it is untrained, or the Doc lacks what it reads
        grammar = grammar_of_group(doc, key)
    heads = analyse_spans(grammar, doc.spans[key]).heads
    write_columns([doc], grammar.layout, grammar.head_column(heads))


@cache
def bundled_chunker(lang: str) -> Any:
    bundle = bundles.for_language(lang)
    return blank(lang).create_pipe(bundle.chunker) if lang in bundle.languages else None


def from_heads(doc: Doc, chunker: Reader | None) -> np.ndarray | None:
    """The noun phrases of a Doc from `span.as_doc()`, which has its parent's heads and tags.

    The chunker reads the Doc, and leaves it as it is. Where that gives other heads, the parent's
    decide: words that hang together are a noun phrase if their head is a noun, pronoun or number.
    A pickle holds no chunker. Then the Doc's tags serve, or else the bundled chunker.
    """
    if not len(doc):
        return np.zeros((0, 2), np.int64)
    is_parsed = doc.has_annotation("DEP")
    is_tagged = doc.has_annotation("TAG") or doc.has_annotation("POS")
    if chunker is None and not is_parsed and not is_tagged:
        chunker = bundled_chunker(doc.lang_)
    if chunker is not None:
        grammar, _, analysis = chunker.analyse([doc], chunker.predict([doc]))
        has_our_heads = not is_parsed and chunker.writes_heads(chunker.followers.now(doc.vocab))
        if not has_our_heads or np.array_equal(analysis.heads, grammar.heads()):
            return analysis.noun_phrases
    elif is_tagged and not is_parsed:
        grammar = grammar_of(doc, None)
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
