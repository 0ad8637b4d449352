"""Labelled sentences on the tokens of the other tokenizers that spaCy has for a language."""

from collections.abc import Callable

import numpy as np
import spacy

from spacy_chunkers.arrays import offsets_of
from spacy_chunkers.pipeline.reading.align import project_spans

from .labelled import Sentence, Token, chunked, spans_of, tokens_of

Segmenter = Callable[[str], list[str]]


def _spacys(lang: str, **tokenizer: str) -> Segmenter:
    nlp = spacy.blank(lang, config={"nlp": {"tokenizer": tokenizer}})
    return lambda text: [token.text for token in nlp.make_doc(text) if not token.is_space]


def _mecab() -> Segmenter:
    """spaCy's own wrapper needs a system library, and this package brings its own."""
    import mecab_ko

    tagger = mecab_ko.Tagger("-Owakati")
    return lambda text: tagger.parse(text).split()


SEGMENTERS: dict[str, Callable[[], Segmenter]] = {
    "ko": _mecab,
    "vi": lambda: _spacys("vi"),
    "zh": lambda: _spacys("zh", segmenter="jieba"),
}


def _edges(texts: list[str]) -> np.ndarray:
    return offsets_of([len("".join(text.split())) for text in texts])


def resegmented(sentence: Sentence, segment: Segmenter) -> Sentence | None:
    """A new token has the class of a head if it overlaps one. None if the text was changed."""
    old = tokens_of(sentence)
    texts = segment("".join(token.text + " " * token.has_space_after for token in old).strip())
    old_edges, new_edges = _edges([token.text for token in old]), _edges(texts)
    if old_edges[-1] != new_edges[-1]:
        return None
    firsts = old_edges.searchsorted(new_edges[:-1], side="right") - 1
    ends = old_edges.searchsorted(new_edges[1:])
    tokens = []
    for text, first, end, edge in zip(texts, firsts, ends, new_edges[1:], strict=True):
        source = max(reversed(old[first:end]), key=lambda token: token.is_head)
        has_space_after = old_edges[end] == edge and old[end - 1].has_space_after
        tokens.append(Token(text, source.word_class, bool(has_space_after)))
    return chunked(tokens, project_spans(spans_of(sentence), old_edges, new_edges))
