"""Labelled sentences in a form that is easy to rewrite."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from ..distil.encode import encode
from ..distil.parts import Part, load, load_part
from .recipe import BASE, TAGS

OUTSIDE = "O"


class Token(NamedTuple):
    text: str
    word_class: int
    has_space_after: bool = True

    @property
    def tag(self) -> str:
        return BASE.word_classes[self.word_class][0]

    @property
    def is_head(self) -> bool:
        return self.word_class >= len(TAGS)


class Chunk(NamedTuple):
    """A phrase, or one token that is `OUTSIDE` any."""

    label: str
    tokens: tuple[Token, ...]


Sentence = list[Chunk]


def chunked(tokens: Sequence[Token], spans: Sequence[tuple[int, int, str]]) -> Sentence:
    sentence, done = [], 0
    for start, end, label in spans:
        sentence += [Chunk(OUTSIDE, (token,)) for token in tokens[done:start]]
        sentence.append(Chunk(label, tuple(tokens[start:end])))
        done = end
    return sentence + [Chunk(OUTSIDE, (token,)) for token in tokens[done:]]


def tokens_of(sentence: Sentence) -> list[Token]:
    return [token for chunk in sentence for token in chunk.tokens]


def spans_of(sentence: Sentence) -> list[tuple[int, int, str]]:
    ends = np.cumsum([len(chunk.tokens) for chunk in sentence]).tolist()
    return [
        (end - len(chunk.tokens), end, chunk.label)
        for chunk, end in zip(sentence, ends, strict=True)
        if chunk.label != OUTSIDE
    ]


def with_labels(work: Path, name: str) -> Part:
    """A part of gold, or one of text with the teacher's likeliest tags as its gold."""
    part = load_part(work, name)
    if name.startswith("text_"):
        labels = load(work / "labels" / f"{name}.bin")
        part.chunk_tags = labels["chunk_tags"][:, 0].astype(np.int8)
        part.word_classes = labels["class_tags"][:, 0].astype(np.int8)
    return part


def sentences_of(part: Part) -> Iterator[Sentence]:
    texts = [part.words[token] for token in part.tokens]
    spaces = np.append(~part.touches_previous[1:], True).tolist()
    tokens = list(map(Token, texts, part.word_classes.tolist(), spaces))
    spans = BASE.scheme.decode(part.chunk_tags, part.offsets)
    rows = np.column_stack([spans.start, spans.end, spans.label])
    groups = np.split(rows, spans.start.searchsorted(part.offsets[1:-1]))
    for (first, last), group in zip(pairwise(part.offsets.tolist()), groups, strict=True):
        own = [(start - first, end - first, BASE.labels[label]) for start, end, label in group]
        yield chunked(tokens[first:last], own)


def part_of(sentences: Sequence[Sentence], vocab: Vocab) -> Part:
    docs, classes = [], []
    for sentence in sentences:
        texts, own_classes, spaces = map(list, zip(*tokens_of(sentence), strict=True))
        docs.append(Doc(vocab, words=texts, spaces=spaces))
        docs[-1].spans["chunks"] = [Span(docs[-1], *span) for span in spans_of(sentence)]
        classes += own_classes
    part = encode(BASE, docs, has_chunks=True, has_tags=False)
    part.word_classes[:] = classes
    return part
