"""A sentence as the natural text that a transformer was trained on, and its pieces in windows."""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arrays import Sentences, offsets_of
from ...features.attributes import SPACING, TREEBANK_BRACKETS
from ...features.marks import Spacing

#: Where the spacing is unknown, as in a CoNLL file, these say which words touch.
_JOINS_PREVIOUS = re.compile(r"[,;:%)\]}”]|[.?!]+|''|n['’]t|['’](s|re|ve|ll|d|m)", re.IGNORECASE)
_JOINS_NEXT = re.compile(r"[(\[{#$“]|``")
_SPELLING = TREEBANK_BRACKETS | {"``": '"', "''": '"'}


class Text(NamedTuple):
    """A sentence, and where each of its words starts and ends."""

    text: str
    starts: tuple[int, ...]
    ends: tuple[int, ...]


def _as_written(word: str) -> str:
    return _SPELLING.get(word, word)


def texts_of(sentences: Sentences, spell: Callable[[str], str] = _as_written) -> list[Text]:
    """Whitespace is one space, whatever it was."""
    distinct, kind = np.unique(sentences.column("word"), return_inverse=True)
    written = sentences.spelled(distinct)
    spelled = np.array(list(map(spell, written)), object)
    brackets = [TREEBANK_BRACKETS.get(word, word) for word in written]
    joins_previous = np.array([bool(_JOINS_PREVIOUS.fullmatch(word)) for word in brackets])[kind]
    joins_next = np.array([bool(_JOINS_NEXT.fullmatch(word)) for word in brackets])[kind]
    guessed = ~(joins_next | np.roll(joins_previous, -1))
    spacing = sentences.column(SPACING).astype(np.int64)
    has_space = np.where(spacing == Spacing.UNKNOWN, guessed, spacing & Spacing.AFTER != 0)
    has_space[sentences.offsets[1:] - 1] = False

    whole = "".join(spelled[kind] + np.array(["", " "], object)[has_space.astype(int)])
    lengths = np.array(list(map(len, spelled)), np.int64)[kind]
    edges = offsets_of(lengths + has_space)
    texts = []
    for first, end in pairwise(sentences.offsets.tolist()):
        starts = edges[first:end] - edges[first]
        ends = starts + lengths[first:end]
        text = whole[edges[first] : edges[end]]
        texts.append(Text(text, tuple(starts.tolist()), tuple(ends.tolist())))
    return texts


def windows_of(n_pieces: int, longest: int) -> list[tuple[slice, slice]]:
    """The pieces that each window reads, and those of them whose states count."""
    if n_pieces <= longest:
        return [(slice(0, n_pieces), slice(0, n_pieces))]
    context = longest // 8
    n_windows = -(-n_pieces // (longest - 2 * context))
    edges = [n_pieces * number // n_windows for number in range(n_windows + 1)]
    return [
        (slice(max(start - context, 0), min(end + context, n_pieces)), slice(start, end))
        for start, end in pairwise(edges)
    ]


def pieces_of_words(text: Text, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first piece that overlaps each word, or else the next one, and the one after its last.

    `places` has each piece's start and end in the text, in order.
    """
    first = np.minimum(places[:, 1].searchsorted(text.starts, side="right"), len(places) - 1)
    return first, np.maximum(places[:, 0].searchsorted(text.ends), first + 1)


def word_means(text: Text, places: np.ndarray, states: np.ndarray) -> np.ndarray:
    """The mean state of each word's pieces."""
    if not len(states):
        return np.zeros((len(text.starts), states.shape[1]), states.dtype)
    first, end = pieces_of_words(text, places)
    means = states[first]
    for word in np.flatnonzero(end - first > 1):
        means[word] = states[first[word] : end[word]].mean(axis=0, dtype=np.float32)
    return means
