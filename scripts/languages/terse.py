"""Headings and lines with no final mark, which the treebanks and the text have too few of."""

import numpy as np

from spacy_chunkers.arrays import Spans

from ..distil.parts import Part

#: The shares of sequences that lose their final mark, and of noun phrases that start a heading.
_UNMARKED_SHARE, _HEADING_SHARE = 0.15, 0.04
#: A heading takes in each further phrase with this chance.
_GOING_ON, _MOST_PHRASES = 0.8, 5
_SHORTEST_WORD = 4


def shortened(
    part: Part,
    chunks: Spans,
    labels: list[str],
    sequences: tuple[np.ndarray, np.ndarray],
    random: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray]:
    """The starts and ends of some sequences, with headings added that are cut out of them."""
    starts, ends = sequences
    is_marked = part.holds(lambda word: word in (".", "!", "?"))[ends - 1] & (ends > starts + 1)
    ends = ends - (is_marked & (random.random(len(ends)) < _UNMARKED_SHARE))

    is_noun, is_preposition = (chunks.label == labels.index(name) for name in ("NP", "PP"))
    is_long = part.holds(lambda word: len(word) >= _SHORTEST_WORD)[chunks.end - 1]
    touches_next = np.append(chunks.end[:-1] == chunks.start[1:], False)
    touches_next &= ~np.isin(chunks.end, part.offsets)
    leads_on = touches_next & np.roll(is_noun & is_long | is_preposition, -1)
    may_start = is_noun & is_long & ~np.roll(is_preposition, 1)
    openings = np.flatnonzero(may_start)
    is_drawn = np.zeros(len(part.tokens) + 1, int)
    np.add.at(is_drawn, starts, 1)
    np.add.at(is_drawn, ends, -1)
    chances = _HEADING_SHARE * is_drawn.cumsum()[chunks.start[openings]]
    first = last = openings[random.random(len(openings)) < chances]
    for _ in range(_MOST_PHRASES - 1):
        goes_on = is_preposition[last] | (random.random(len(last)) < _GOING_ON)
        last = last + (leads_on[last] & goes_on)
    is_whole = is_noun[last]
    return np.r_[starts, chunks.start[first[is_whole]]], np.r_[ends, chunks.end[last[is_whole]]]
