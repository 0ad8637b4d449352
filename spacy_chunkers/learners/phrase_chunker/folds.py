"""Cutting training data into folds, and joining sentences into paragraphs."""

from dataclasses import replace

import numpy as np

from ...arrays import Labelled, scramble


def assign_folds(data: Labelled, n_folds: int) -> np.ndarray:
    """A fold for each sentence, chosen by its rarest word.

    Sentences that share a rare word, and altered copies of one sentence, then share a fold.
    A held-out fold so has as many unknown words as new text has.
    """
    sentences = data.sentences
    words = sentences.column("form_lower")
    _, index, counts = np.unique(scramble(words), return_inverse=True, return_counts=True)
    rank = np.argsort(np.argsort(counts, kind="stable"))
    rarest = np.minimum.reduceat(rank[index], sentences.offsets[:-1])
    return (scramble(rarest) % np.uint64(n_folds)).astype(np.int64)


def join_sentences(
    data: Labelled, folds: np.ndarray, share: float, random: np.random.Generator
) -> tuple[Labelled, np.ndarray]:
    """Drop a share of the boundaries, so that the model learns to do without them.

    Only a sentence that ends outside any span, as with a full stop, runs on into the next.
    Returns the new sentences and their folds.
    """
    order = np.argsort(folds, kind="stable")
    data, folds = data.select(order), folds[order]
    offsets = data.sentences.offsets
    kept = np.ones(len(offsets), bool)
    kept[1:-1] = random.random(len(data) - 1) >= share
    kept[1:-1] |= (folds[1:] != folds[:-1]) | np.isin(offsets[1:-1], data.spans.end)
    sentences = replace(data.sentences, offsets=offsets[kept])
    return replace(data, sentences=sentences), folds[kept[:-1]]
