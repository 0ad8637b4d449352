"""From Docs to a `Part`, with gold that obeys the decoder's constraints."""

from collections.abc import Sequence

import numpy as np
from spacy.tokens import Doc

from spacy_chunkers.arrays import Sentences, Spans
from spacy_chunkers.features.attributes import MARK, SPACING
from spacy_chunkers.features.marks import Mark, Spacing
from spacy_chunkers.features.punctuation import BEGIN, END, SINGLE, Constraints, find_constraints
from spacy_chunkers.pipeline.reading.extract import extract
from spacy_chunkers.pipeline.reading.whitespace import DASH

from .parts import NO_GOLD, Part
from .recipe import Recipe

_QUOTES = np.arange(Mark.DOUBLE_QUOTE, Mark.OPENING_SINGLE_QUOTE + 1)


def encode(recipe: Recipe, docs: Sequence[Doc], *, has_chunks: bool, has_tags: bool) -> Part:
    sentences, layout = extract(docs, ("form", MARK, SPACING), "convert", recipe.bundle.text_rules)
    constraints = find_constraints(sentences)
    hashes = sentences.column("word").copy()
    hashes[sentences.column("form") == np.uint64(DASH)] = docs[0].vocab.strings.add("--")
    distinct, tokens = np.unique(hashes, return_inverse=True)
    chunk_tags = np.full(sentences.n_tokens, NO_GOLD, np.int8)
    word_classes = chunk_tags.copy()
    if has_chunks:
        gold = [[(s.start, s.end, s.label_) for s in doc.spans["chunks"]] for doc in docs]
        spans = _fixed(layout.to_visible(gold, recipe.labels), constraints, sentences)
        chunk_tags[:] = recipe.scheme.encode(spans, sentences.offsets)
    if has_tags:
        pairs = [(token.tag_, token.pos_) for doc in docs for token in doc if not token.is_space]
        numbers = {pair: number for number, pair in enumerate(recipe.word_classes)}
        word_classes[:] = [numbers.get(pair, NO_GOLD) for pair in pairs]
    if has_tags and recipe.quote_classes:
        opening, closing = map(recipe.word_classes.index, recipe.quote_classes)
        is_quote = np.isin(sentences.column(MARK), _QUOTES)
        word_classes[is_quote & (constraints.partner > 0)] = opening
        word_classes[is_quote & (constraints.partner < 0)] = closing
    return Part(
        words=[docs[0].vocab.strings[word] for word in distinct.tolist()],
        languages=[docs[0].lang_] * len(distinct),
        offsets=sentences.offsets,
        tokens=tokens.astype(np.int32),
        touches_previous=sentences.column(SPACING) & np.uint64(Spacing.BEFORE) == 0,
        joins=constraints.joins,
        chunk_tags=chunk_tags,
        word_classes=word_classes,
    )


def _fixed(spans: Spans, constraints: Constraints, sentences: Sentences) -> Spans:
    """Change the gold as little as it takes to obey the constraints."""
    owner = np.full(sentences.n_tokens, -1)  # each token's chunk
    for number, (start, end) in enumerate(zip(spans.start, spans.end, strict=True)):
        owner[start:end] = number
    for hyphen in np.flatnonzero(constraints.joins):
        chunk = owner[hyphen + 1] if owner[hyphen + 1] >= 0 else owner[hyphen - 1]
        if owner[hyphen - 1] >= 0:
            owner[hyphen - 1 : hyphen + 2] = owner[hyphen - 1]
        else:
            owner[hyphen - 1 : hyphen + 2] = chunk
    is_word = sentences.column(MARK) >= Mark.OPENING_WORD
    for closing in np.flatnonzero(constraints.partner < 0):
        opening = closing + constraints.partner[closing]
        _mend_pair(owner, opening, closing, keep=is_word[opening] or is_word[closing])
    edges = np.flatnonzero(np.diff(owner, prepend=-1, append=-1))
    fixed = []
    for start, end in zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True):
        chunk = owner[start]
        while chunk >= 0 and start < end and _is_stray(constraints, sentences, start, BEGIN):
            start += 1
        while chunk >= 0 and start < end and _is_stray(constraints, sentences, end - 1, END):
            end -= 1
        is_mark_alone = end == start + 1 and constraints.barred[start] & SINGLE
        if chunk >= 0 and start < end and not is_mark_alone:
            fixed.append((start, end, spans.label[chunk]))
    return Spans(*np.array(fixed, np.int64).reshape(-1, 3).T)


def _is_stray(constraints: Constraints, sentences: Sentences, token: int, edge: int) -> bool:
    """Whether a mark at this edge of a chunk is better left out of it."""
    is_unpaired = constraints.partner[token] == 0
    mark = int(sentences.column(MARK)[token])
    is_double_quote = mark in (Mark.DOUBLE_QUOTE, Mark.OPENING_DOUBLE_QUOTE)
    is_opener = edge == BEGIN and (is_double_quote or mark == Mark.OPENING_BRACKET)
    is_barred = mark != Mark.WORD and bool(constraints.barred[token] & edge)
    return is_unpaired and (is_opener or is_barred)


def _mend_pair(owner: np.ndarray, opening: int, closing: int, *, keep: bool) -> None:
    """Put a pair in the one chunk that reaches past it, or else leave both marks outside."""
    chunk = owner[opening + 1]
    holds_content = chunk >= 0 and (owner[opening + 1 : closing] == chunk).all()
    neighbours = [token for token in (opening - 1, closing + 1) if 0 <= token < len(owner)]
    reaches_past = (owner[neighbours] == chunk).any()
    is_whole = (owner[opening : closing + 1] == owner[opening]).all() and owner[opening] >= 0
    if holds_content and (reaches_past or keep):
        owner[opening] = owner[closing] = chunk
    elif keep and closing == opening + 1:
        owner[opening] = owner[closing] = max(owner[opening], owner[closing])
    elif not (is_whole and keep):
        owner[opening] = owner[closing] = -1
