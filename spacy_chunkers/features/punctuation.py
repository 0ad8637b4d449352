"""What punctuation forbids a chunk to do. The rules are listed in docs/guides/chunks.md."""

from typing import NamedTuple

import numpy as np

from ..arrays import Sentences
from ..kernels.jit import inner_kernel, kernel
from .attributes import IN_ENTITY, MARK, SPACING
from .marks import Mark, Spacing

#: Bits for the IOBES prefixes that a token can be barred from.
BEGIN, END, SINGLE = 2, 4, 8

_NO_CHUNK_EDGE = BEGIN | END | SINGLE
#: A pair whose marks are further apart than this is never inside a chunk.
LONGEST_PAIR = 32


def _bars_of_marks() -> np.ndarray:
    """The rules that look at a token's own mark alone."""
    barred = np.zeros(len(Mark), np.uint8)
    # A quote or a bracket is not a chunk alone.
    barred[Mark.DOUBLE_QUOTE : Mark.CLOSING_BRACKET + 1] = SINGLE
    # A bullet, a dash or an emoji neither starts nor ends a chunk.
    barred[[Mark.HYPHEN, Mark.BULLET, Mark.EMOJI]] = _NO_CHUNK_EDGE
    # Without its partner, a bracket cannot face out of a chunk either.
    barred[Mark.OPENING_BRACKET] |= END
    barred[Mark.CLOSING_BRACKET] |= BEGIN
    return barred


_BARRED_BY_MARK = _bars_of_marks()
_IS_WORD = np.isin(np.arange(len(Mark)), [Mark.WORD, Mark.OPENING_WORD, Mark.CLOSING_WORD])

#: Each mark's kind of pair, and which end of one it can be.
_DOUBLE, _SINGLE, _BRACKET = 1, 2, 3
_OPENS, _CLOSES = 1, 2
_PAIRING = np.zeros((len(Mark), 2), np.uint8)
for _mark, _role in {
    Mark.DOUBLE_QUOTE: (_DOUBLE, _OPENS | _CLOSES),
    Mark.OPENING_DOUBLE_QUOTE: (_DOUBLE, _OPENS),
    Mark.CLOSING_DOUBLE_QUOTE: (_DOUBLE, _CLOSES),
    Mark.SINGLE_QUOTE: (_SINGLE, _OPENS | _CLOSES),
    Mark.OPENING_SINGLE_QUOTE: (_SINGLE, _OPENS),
    Mark.OPENING_BRACKET: (_BRACKET, _OPENS),
    Mark.OPENING_WORD: (_BRACKET, _OPENS),
    Mark.CLOSING_BRACKET: (_BRACKET, _CLOSES),
    Mark.CLOSING_WORD: (_BRACKET, _CLOSES),
}.items():
    _PAIRING[_mark] = _role

_BEFORE, _AFTER = int(Spacing.BEFORE), int(Spacing.AFTER)
_HYPHEN, _LAST_MARK = int(Mark.HYPHEN), np.uint64(max(Mark))
#: A closing mark looks past this many other open marks for its partner.
_SEARCH_DEPTH = 8


class Constraints(NamedTuple):
    """Per token."""

    #: Whether it is a hyphen inside a word.
    joins: np.ndarray
    #: The prefixes that its tag cannot have, as bits. It can always be outside any chunk.
    barred: np.ndarray
    #: How far on the other of its pair of quotes or brackets is: negative if back, 0 if none.
    partner: np.ndarray


@inner_kernel
def _keep_hyphenated_words_whole(
    marks: np.ndarray, spacing: np.ndarray, joins: np.ndarray, barred: np.ndarray
) -> None:
    for token in range(1, len(marks) - 1):
        is_unspaced_hyphen = marks[token] == _HYPHEN and not spacing[token] & (_BEFORE | _AFTER)
        if is_unspaced_hyphen and _IS_WORD[marks[token - 1]] and _IS_WORD[marks[token + 1]]:
            joins[token] = True
            barred[token - 1] |= END | SINGLE
            barred[token + 1] |= BEGIN | SINGLE


@inner_kernel
def _pair_quotes_and_brackets(
    marks: np.ndarray, spacing: np.ndarray, waiting: np.ndarray, partner: np.ndarray
) -> None:
    """Pairs nest, and never cross. `waiting` is a stack of the marks that are open."""
    depth = 0
    for token in range(len(marks)):
        kind, ends = _PAIRING[marks[token], 0], _PAIRING[marks[token], 1]
        is_straight = ends == _OPENS | _CLOSES
        opens, closes = ends & _OPENS != 0, ends & _CLOSES != 0
        if is_straight and spacing[token] == _BEFORE:
            closes = False
        elif is_straight and (spacing[token] == _AFTER or kind == _SINGLE):  # or an apostrophe
            opens = False
        if closes:
            for level in range(depth - 1, max(depth - _SEARCH_DEPTH, 0) - 1, -1):
                if _PAIRING[marks[waiting[level]], 0] == kind:
                    partner[waiting[level]] = token - waiting[level]
                    partner[token] = waiting[level] - token
                    depth, opens = level, False
                    break
        if opens:
            waiting[depth] = token
            depth += 1


@kernel
def _find(
    marks: np.ndarray,
    spacing: np.ndarray,
    offsets: np.ndarray,
    waiting: np.ndarray,
    joins: np.ndarray,
    barred: np.ndarray,
    partner: np.ndarray,
) -> None:
    for token in range(len(marks)):
        barred[token] |= _BARRED_BY_MARK[marks[token]]
    for sentence in range(len(offsets) - 1):
        own = slice(offsets[sentence], offsets[sentence + 1])
        _keep_hyphenated_words_whole(marks[own], spacing[own], joins[own], barred[own])
        _pair_quotes_and_brackets(marks[own], spacing[own], waiting, partner[own])


def entity_bars(sentences: Sentences) -> np.ndarray:
    """The `barred` that keeps a chunk's edge from falling inside an entity, if they are given."""
    barred = np.zeros(sentences.n_tokens, np.uint8)
    if IN_ENTITY in sentences.attributes:
        continuing = np.flatnonzero(sentences.column(IN_ENTITY)[1:]) + 1
        barred[continuing] |= BEGIN | SINGLE
        barred[continuing - 1] |= END | SINGLE
    return barred


def find_constraints(sentences: Sentences) -> Constraints:
    marks = np.minimum(sentences.column(MARK), _LAST_MARK).astype(np.uint8)
    spacing = sentences.column(SPACING).astype(np.uint8)
    found = entity_constraints(sentences)
    _find(marks, spacing, sentences.offsets, np.empty(sentences.n_tokens, np.int64), *found)
    return found


def entity_constraints(sentences: Sentences) -> Constraints:
    """For labels that the rules of punctuation do not bind."""
    size = sentences.n_tokens
    return Constraints(np.zeros(size, bool), entity_bars(sentences), np.zeros(size, np.int64))
