"""What whitespace says: where paragraphs start, and which tokens touch.

The arrays here hold every token of some Docs, whitespace tokens included.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from spacy.strings import hash_string
from spacy.tokens import Doc

from ...features.marks import LIST_ITEM, Spacing

DASH = hash_string("--")

_BEFORE, _AFTER = np.uint8(Spacing.BEFORE), np.uint8(Spacing.AFTER)
_HYPHEN = np.uint64(hash_string("-"))
LINE_BREAK = re.compile("\r\n|[\n\r\v\x85\u2028]")
_PARAGRAPH_BREAK = re.compile("[\f\u2029]")
#: A list's number is at most this many tokens: `(`, `a`, `)`.
ITEM_TOKENS = 3
_LONGEST_MARKER = 4
#: Saved models of every language were trained with these, so they are no bundle's.
_SENTENCE_GOES_ON = re.compile(r"(fig|figure|table|section|page|chapter|no|of|in|to|and|or)\.?")


def spacing_of(
    doc_offsets: np.ndarray,
    is_space: np.ndarray,
    space_after: np.ndarray,
    unknown: np.ndarray | None,
) -> np.ndarray:
    """Each token's `Spacing`. `unknown` marks the Docs whose spaces mean nothing."""
    gaps = np.empty(len(is_space) + 1, np.uint8)
    gaps[1:-1] = (space_after | is_space)[:-1] | is_space[1:]
    gaps[doc_offsets] = 1
    spacing = gaps[:-1] * _BEFORE + gaps[1:] * _AFTER
    if unknown is not None and np.count_nonzero(unknown):
        spacing[np.repeat(unknown, np.diff(doc_offsets))] = Spacing.UNKNOWN
    return spacing


def spaced_hyphens_as_dashes(
    words: np.ndarray, spacing: np.ndarray, doc_offsets: np.ndarray
) -> np.ndarray:
    """The words, with `--` for each hyphen that has a space on both sides, inside its Doc."""
    dashes = (words == _HYPHEN).nonzero()[0]
    if not len(dashes):
        return words
    dashes = dashes[spacing[dashes] == _BEFORE | _AFTER]
    doc = np.searchsorted(doc_offsets, dashes, side="right")
    is_at_edge = (dashes == doc_offsets[doc - 1]) | (dashes + 1 == doc_offsets[doc])
    words = words.copy()
    words[dashes[~is_at_edge]] = DASH
    return words


class Gap(NamedTuple):
    """A run of whitespace tokens. Its `start` and `end` count the tokens of its Doc."""

    #: Its Doc's place in the batch.
    number: int
    start: int
    end: int
    text: str


def gaps_in(docs: Sequence[Doc], doc_offsets: np.ndarray, is_space: np.ndarray) -> list[Gap]:
    edges = np.zeros(len(is_space) + 1, bool)
    edges[1:-1] = is_space[1:] != is_space[:-1]
    edges[doc_offsets] = True
    starts = np.flatnonzero(edges[:-1] & is_space)
    ends = np.flatnonzero(edges[1:] & is_space) + 1
    numbers = np.searchsorted(doc_offsets, starts, side="right") - 1
    shifts = doc_offsets[numbers]
    places = zip(
        numbers.tolist(), (starts - shifts).tolist(), (ends - shifts).tolist(), strict=True
    )
    return [
        Gap(number, start, end, _text_of(docs[number], start, end)) for number, start, end in places
    ]


def _text_of(doc: Doc, start: int, end: int) -> str:
    return doc[start].text if end == start + 1 else doc[start:end].text


def ends_paragraph(doc: Doc, gap: Gap) -> bool:
    """Whether it holds a blank line, or a line break before an item of a list."""
    _, start, end, text = gap
    n_breaks = len(LINE_BREAK.findall(text))
    if n_breaks > 1 or _PARAGRAPH_BREAK.search(text):
        return True
    if n_breaks == 0 or end == len(doc):
        return False
    first = doc[end]
    if first.is_alpha and (len(first) > _LONGEST_MARKER or first.whitespace_):
        return False
    if not LIST_ITEM.match(doc[end : end + ITEM_TOKENS].text_with_ws):
        return False
    # "see Figure\n3. It shows" is a wrapped line, not a list.
    return not (
        first.text[0].isdigit() and start and _SENTENCE_GOES_ON.fullmatch(doc[start - 1].lower_)
    )
