"""What a teacher reads of each token. The build and the package both use this."""

from typing import TYPE_CHECKING

import numpy as np

from ...arrays import Sentences
from ...features.attributes import SPACING, TEXT, plain_form
from ...features.marks import Spacing
from ...features.normal_forms import piece_form
from ..transformer.text import Text, pieces_of_words, texts_of, word_means

if TYPE_CHECKING:
    from ..transformer.running import Transformer

INPUTS = (TEXT, SPACING)
#: The features end with two flags: see `_piece_edges`.
N_FLAGS = 2
#: A word is read up to this length.
_MOST_LETTERS = 40


def _form(word: str) -> str:
    return (piece_form(word) or word)[:_MOST_LETTERS]


def _with_spaced_dashes(sentences: Sentences) -> Sentences:
    """A dash is spelled as a hyphen, so the spaces around it must tell the two apart."""
    distinct, kinds = np.unique(sentences.column("word"), return_inverse=True)
    is_dash = np.array([plain_form(word) == "--" for word in sentences.spelled(distinct)])[kinds]
    needs_space = is_dash | np.roll(is_dash, -1)
    spacing = np.where(needs_space, np.uint64(Spacing.AFTER), sentences.column(SPACING))
    return sentences.with_columns({SPACING: spacing})


def _after_a_space(text: Text) -> Text:
    """RoBERTa then has the same pieces for the first word as for any other."""
    starts, ends = (np.array([text.starts, text.ends]) + 1).tolist()
    return Text(" " + text.text, tuple(starts), tuple(ends))


def _piece_edges(text: Text, places: np.ndarray) -> np.ndarray:
    """For each token, whether a piece starts with it, and whether one ends with it.

    A piece can cover several tokens, such as Chinese characters.
    """
    first, end = pieces_of_words(text, places)
    is_edge = np.r_[True, first[1:] >= end[:-1], True]
    return np.column_stack([is_edge[:-1], is_edge[1:]])


def token_features(transformer: "Transformer", sentences: Sentences) -> np.ndarray:
    """A row of 16-bit floats per token: the mean states of its pieces, and the flags."""
    texts = list(map(_after_a_space, texts_of(_with_spaced_dashes(sentences), _form)))
    features = np.empty((sentences.n_tokens, transformer.width + N_FLAGS), np.float16)
    by_sentence = np.split(features, sentences.offsets[1:-1])
    for rows, (text, places, states) in zip(
        by_sentence, transformer.piece_states(texts), strict=True
    ):
        rows[:, :-N_FLAGS] = word_means(text, places, states)
        rows[:, -N_FLAGS:] = _piece_edges(text, places)
    return features
