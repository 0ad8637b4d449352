"""What punctuation forbids a chunk to do."""

from typing import NamedTuple

import numpy as np

from ...arrays import Sentences
from ...features.attributes import IN_ENTITY, MARK, SPACING
from ...features.marks import Mark, Spacing
from ...kernels.jit import kernel

#: Bits for the IOBES prefixes, in the order of a label's tags.
INSIDE, BEGIN, END, SINGLE = 1, 2, 4, 8

_NO_CHUNK_ALONE = SINGLE
_NO_CHUNK_EDGE = BEGIN | END | SINGLE
_BARRED_BY_MARK = np.zeros(len(Mark), np.uint8)
_BARRED_BY_MARK[Mark.HYPHEN : Mark.CLOSING_BRACKET + 1] = _NO_CHUNK_ALONE
_BARRED_BY_MARK[[Mark.BULLET, Mark.EMOJI]] = _NO_CHUNK_EDGE
# Without its partner, a bracket cannot face out of a chunk either.
_BARRED_BY_MARK[Mark.OPENING_BRACKET] |= END
_BARRED_BY_MARK[Mark.CLOSING_BRACKET] |= BEGIN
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

_BEFORE, _AFTER, _UNKNOWN = int(Spacing.BEFORE), int(Spacing.AFTER), int(Spacing.UNKNOWN)
_HYPHEN = int(Mark.HYPHEN)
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
    for sentence in range(len(offsets) - 1):
        first, last, depth = offsets[sentence], offsets[sentence + 1] - 1, 0
        for token in range(first, last + 1):
            mark, spaces = marks[token], spacing[token]
            barred[token] |= _BARRED_BY_MARK[mark]
            if mark == _HYPHEN and first < token < last and not spaces & (_BEFORE | _AFTER):
                joins[token] = _IS_WORD[marks[token - 1]] and _IS_WORD[marks[token + 1]]
            if joins[token]:
                barred[token - 1] |= END | SINGLE
                barred[token + 1] |= BEGIN | SINGLE
            if mark == _HYPHEN:
                barred[token] |= _NO_CHUNK_EDGE

            kind, ends = _PAIRING[mark, 0], _PAIRING[mark, 1]
            is_straight = ends == _OPENS | _CLOSES
            opens, closes = ends & _OPENS != 0, ends & _CLOSES != 0
            if is_straight and spaces == _BEFORE:
                closes = False
            elif is_straight and (spaces == _AFTER or kind == _SINGLE):  # or an apostrophe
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


def entity_bars(sentences: Sentences) -> np.ndarray:
    """The `barred` that keeps a chunk's edge from falling inside an entity, if they are given."""
    barred = np.zeros(sentences.n_tokens, np.uint8)
    if IN_ENTITY in sentences.attributes:
        continuing = np.flatnonzero(sentences.column(IN_ENTITY)[1:]) + 1
        barred[continuing] |= BEGIN | SINGLE
        barred[continuing - 1] |= END | SINGLE
    return barred


def find_constraints(sentences: Sentences) -> Constraints:
    """Hyphenated words stay whole, and a mark is no chunk. Pairs nest, and never cross."""
    size = sentences.n_tokens
    marks = np.minimum(sentences.column(MARK), len(Mark) - 1).astype(np.uint8)
    spacing = sentences.column(SPACING).astype(np.uint8)
    found = Constraints(np.zeros(size, bool), entity_bars(sentences), np.zeros(size, np.int64))
    _find(marks, spacing, sentences.offsets, np.empty(size, np.int64), *found)
    return found
