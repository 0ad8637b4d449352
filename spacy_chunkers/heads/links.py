"""Pointing each word of a phrase at its head, so that spaCy's `span.root` finds it.

Without a parse, `span.root` is the span's first word that is its own head, or else the one
whose head lies outside the span. `heads[i]` is the token that token `i` points at.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Spans
from ..errors import ChunkerError
from ..kernels.jit import inner_kernel, kernel
from .head_rules import NOUN_PHRASE, head_of, noun_head
from .lists import add_noun_phrases
from .words import IS_POSSESSIVE_MARKER, Words

_OUT_OF_RANGE = -1


class Analysis(NamedTuple):
    heads: np.ndarray
    #: A row of start and end per noun phrase.
    noun_phrases: np.ndarray


@inner_kernel
def _link(heads: np.ndarray, start: int, end: int, head: int) -> None:
    """A phrase that holds the head of a larger one keeps it. Any other hangs from that head."""
    for token in range(start, end):
        if heads[token] != token and start <= heads[token] < end:
            return
    for token in range(start, end):
        if token != head:
            heads[token] = head


@inner_kernel
def _link_possessives(heads: np.ndarray, start: int, end: int, head: int) -> None:
    """In "Ann's boat", the head of one chunk hangs from that of the other."""
    while heads[head] != head and start <= heads[head] < end:
        head = heads[head]
    top = head
    while heads[top] != top:
        top = heads[top]
    for token in range(start, end):
        if heads[token] == token and token != top:
            heads[token] = head


@kernel
def _analyse(
    words: Words,
    starts: np.ndarray,
    ends: np.ndarray,
    kinds: np.ndarray,
    is_head_first: bool,
    heads: np.ndarray,
    phrases: np.ndarray,
) -> int:
    for span in range(len(starts)):
        if not 0 <= starts[span] < ends[span] <= len(heads):
            return _OUT_OF_RANGE
    count = np.int64(0)
    for span in range(len(starts)):
        start, end = starts[span], ends[span]
        if end - start > 1:
            _link(heads, start, end, head_of(words, kinds[span], start, end, is_head_first))
        if kinds[span] == NOUN_PHRASE:
            earlier, count = count, add_noun_phrases(words, start, end, phrases, count)
            for item in range(earlier, count):
                first, last = phrases[item, 0], phrases[item, 1]
                if first > start:
                    _link(heads, first, last, noun_head(words, first, last, is_head_first))
    for phrase in range(count):
        start, end = phrases[phrase, 0], phrases[phrase, 1]
        for token in range(start + 1, end):
            if words.flags[token] & IS_POSSESSIVE_MARKER:
                _link_possessives(heads, start, end, noun_head(words, start, end, is_head_first))
                break
    return int(count)


def analyse(words: Words, spans: Spans, kinds: np.ndarray, *, is_head_first: bool) -> Analysis:
    """The spans are in order, and never cross. `kinds` has each one's kind of phrase."""
    room = int(np.abs(spans.end - spans.start).sum())
    heads, phrases = np.arange(len(words.roles)), np.empty((room, 2), np.int64)
    count = _analyse(words, spans.start, spans.end, kinds, is_head_first, heads, phrases)
    if count == _OUT_OF_RANGE:
        raise ChunkerError("A span is empty or lies outside its Doc. Chunk the Doc again.")
    return Analysis(heads, phrases[:count])


def over_earlier(heads: np.ndarray, earlier: np.ndarray) -> np.ndarray:
    """New heads, with those of an earlier chunker wherever they leave the new roots right."""
    tokens = np.arange(len(heads))
    is_dependent = heads != tokens
    is_linked = is_dependent.copy()
    is_linked[heads[is_dependent]] = True
    pointed_at_a_sibling = is_dependent & (earlier != tokens) & is_dependent[earlier]
    pointed_at_a_sibling &= heads[earlier] == heads
    hung_from_a_free_root = ~is_dependent & ~is_linked[earlier] & (earlier[earlier] == earlier)
    return np.where(~is_linked | pointed_at_a_sibling | hung_from_a_free_root, earlier, heads)
