"""Choosing the features: those that occur in enough training sentences."""

import numpy as np

from ....features.table import FeatureTable
from ....features.weights import grown
from ....kernels.jit import allocating_kernel
from .features import Structure, Tokens, phrase_keys, sentence_extent, word_keys
from .feedback import GoldPhrases, set_gold
from .search import mark_candidate


@allocating_kernel
def _sentence_keys(
    tokens: Tokens,
    structure: Structure,
    gold: GoldPhrases,
    sentence: int,
    phrases: bool,
    n_labels: int,
    room: int,
    keys: np.ndarray,
) -> int:
    """The keys of a sentence's words, or of its phrases. Returns how many, or -1 if too many.

    The phrases are each word, the whole sentence and each pair of gold boundaries, so that
    features of wrong candidates are counted too.
    """
    first, n = sentence_extent(tokens, sentence)
    set_gold(structure, gold.phrases[gold.offsets[sentence] : gold.offsets[sentence + 1]], n)
    wanted, count = np.empty(n_labels, np.bool_), 0
    for s in range(n):
        for e in range(s, n if phrases else s + 1):
            if count + room > len(keys):
                return -1
            if not phrases:
                count += word_keys(tokens, structure, first, s, keys[count:])
            elif mark_candidate(structure, s, e, wanted) or e == s or e - s == n - 1:
                count += phrase_keys(tokens, structure, first, s, e, keys[count:])
    return count


def frequent_features(
    tokens: Tokens,
    structure: Structure,
    gold: GoldPhrases,
    *,
    n_labels: int,
    room: int,
    min_count: int,
    phrases: bool,
) -> FeatureTable:
    """The features of words or of phrases, most common first. `room` is `most_keys`."""
    table, counts = FeatureTable(), np.zeros((0, 1), np.int64)
    keys = np.empty(16 * room, np.uint64)
    for sentence in range(len(tokens.offsets) - 1):
        arguments = (tokens, structure, gold, sentence, phrases, n_labels, room)
        while (count := _sentence_keys(*arguments, keys)) < 0:
            keys = np.empty(2 * len(keys), np.uint64)
        rows = table.add(keys[:count])
        counts = grown(counts, len(table) + 1, 1)
        counts[rows, 0] += 1  # once per sentence, however often a row repeats
    kept = 1 + np.flatnonzero(counts[1 : len(table) + 1, 0] >= min_count)
    return FeatureTable(table.keys[kept[np.argsort(-counts[kept, 0], kind="stable")]])
