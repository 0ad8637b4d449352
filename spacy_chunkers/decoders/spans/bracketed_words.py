"""Scores for words such as `item(s)` and `(re)write`, which the tokenizer cuts in two."""

import numpy as np

from ...features.marks import Mark

#: The order of a label's tags in a row of scores, after O.
_I, _B, _E, _S = range(4)


def score_as_one_word(
    scores: np.ndarray, marks: np.ndarray, partner: np.ndarray, n_labels: int
) -> None:
    """Spread each such word's scores over it and its loose bracket, in place.

    The network takes a loose bracket to be outside any chunk. A chunk holds both of a pair or
    neither, so that would keep the word out too.
    """
    firsts = (partner == 1).nonzero()[0]
    if len(firsts) == 0:
        return
    word_is_first = marks[firsts] == Mark.OPENING_WORD
    word_is_second = marks[firsts + 1] == Mark.CLOSING_WORD
    has_one_word = word_is_first != word_is_second
    words, firsts = (firsts + word_is_second)[has_one_word], firsts[has_one_word]

    tags = slice(1, 1 + 4 * n_labels)
    own = scores[words, tags].reshape(len(words), n_labels, 4)
    best = own.max(axis=2)
    # The first token says whether a chunk starts, and the second whether it ends.
    first, second = own.copy(), own - best[:, :, None]
    first[:, :, _B] = own[:, :, [_B, _S]].max(axis=2)
    first[:, :, _I] = own[:, :, [_I, _E]].max(axis=2)
    second[:, :, _E] = own[:, :, [_E, _S]].max(axis=2) - best
    second[:, :, _I] = own[:, :, [_I, _B]].max(axis=2) - best
    scores[firsts, 0] = scores[words, 0]
    scores[firsts + 1, 0] = 0
    scores[firsts, tags] = first.reshape(len(words), 4 * n_labels)
    scores[firsts + 1, tags] = second.reshape(len(words), 4 * n_labels)
