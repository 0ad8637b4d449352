"""The word pieces that cover the tokens of a text that is tokenized by characters.

A Chinese character says little alone. So the text is cut into pieces, and each character also
reads the piece that it is in, and its place there.
"""

import numpy as np

from ...arrays import Sentences
from ...features.attributes import CHARACTER, SPACING
from ...features.marks import Spacing
from ..scored_pieces import ScoredPieces

#: A token's context is a number. Its lowest bit says whether it is a hyphen inside a word. The next
#: bits are its place in a longer piece, and the rest are that piece's row.
_FIRST, _MIDDLE, _LAST = 2, 4, 6
N_PLACES = 8


def contexts_of(
    pieces: ScoredPieces, characters: np.ndarray, is_cut: np.ndarray, joins: np.ndarray
) -> np.ndarray:
    """No piece runs on from the token before one that `is_cut`."""
    rows, starts = pieces.cover(characters, is_cut)
    opens = starts == np.arange(len(starts))
    closes = np.append(opens[1:], True)
    places = np.where(opens, _FIRST, np.where(closes, _LAST, _MIDDLE))
    return (np.where(opens & closes, 0, rows * N_PLACES + places) + joins).astype(np.uint64)


def contexts_in(pieces: ScoredPieces, sentences: Sentences, joins: np.ndarray) -> np.ndarray:
    is_cut = sentences.column(SPACING) & np.uint64(Spacing.BEFORE) != 0
    is_cut[sentences.offsets[:-1]] = True
    return contexts_of(pieces, sentences.column(CHARACTER), is_cut, joins)
