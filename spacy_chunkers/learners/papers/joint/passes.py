"""Training and prediction over many sentences (section 4)."""

from typing import NamedTuple

import numpy as np

from ....kernels.jit import allocating_kernel, inner_kernel
from ..additive import add_step, margin_step
from .chart import Chart, Parts, best_structure, chunk_probabilities
from .store import Store, locate, score_tokens

#: The columns of a structure: a token's chunk class, its tag, and whether it opens a chunk.
_CLASS, _TAG, _OPENS = range(3)
#: The kinds of part, in the order of their templates.
_NODE, _TRANSITION, _START, _END, _LINK = range(5)


class Corpus(NamedTuple):
    """`rows[:, bounds[k]:bounds[k + 1]]` are the features of the kth kind of part.

    The first of them is the part's unlexicalized feature.
    """

    rows: np.ndarray
    bounds: np.ndarray
    offsets: np.ndarray
    gold: np.ndarray
    lexical: np.ndarray  # for each sentence, whether it may move lexical weights


@inner_kernel
def _output(parts: Parts, structure: np.ndarray, r: int, kind: int) -> int:
    """Which part of this kind a structure has at a token. -1 for none."""
    c, p, opens = structure[r, _CLASS], structure[r, _TAG], structure[r, _OPENS]
    if kind == _NODE:
        return parts.node + c * parts.n_tags + p
    if kind == _TRANSITION and not opens:
        return parts.transition + (c * parts.n_tags + structure[r - 1, _TAG]) * parts.n_tags + p
    if kind == _START and opens:
        return parts.start + c
    if kind == _END and (r == len(structure) - 1 or structure[r + 1, _OPENS]):
        return parts.end + c
    if kind == _LINK and opens and r:
        return parts.link + structure[r - 1, _CLASS] * parts.n_classes + c
    return -1


@inner_kernel
def _list_difference(
    store: Store,
    parts: Parts,
    corpus: Corpus,
    sentence: int,
    guess: np.ndarray,
    indices: np.ndarray,
    signs: np.ndarray,
) -> int:
    """List f(gold) - f(guess) as weight indices and signs. Returns how many, or -1 if full."""
    first, count = corpus.offsets[sentence], 0
    gold = corpus.gold[first : first + len(guess)]
    for r in range(len(guess)):
        for kind in range(_LINK + 1):
            right, wrong = _output(parts, gold, r, kind), _output(parts, guess, r, kind)
            if right == wrong:
                continue
            low = corpus.bounds[kind]
            high = corpus.bounds[kind + 1] if corpus.lexical[sentence] else low + 1
            for column in range(low, high):
                row = corpus.rows[first + r, column]
                for sign, output in ((1, right), (-1, wrong)):
                    if output >= 0 and row != 0:
                        indices[count], signs[count] = locate(store, row, output), sign
                        if indices[count] < 0:
                            return -1
                        count += 1
    return count


@allocating_kernel
def joint_pass(
    store: Store,
    parts: Parts,
    chart: Chart,
    corpus: Corpus,
    order: np.ndarray,
    clock: int,
    max_margin: bool,
) -> tuple[int, float]:
    """Algorithm 4.1. Returns how many sentences it visited before the store filled, and the loss.

    The loss counts wrong tags and wrong B, I and O labels.
    """
    longest, total = len(chart.opened), 0.0
    all_scores = np.empty((longest, parts.size), np.float32)
    structure = np.empty((longest, 3), np.int32)
    indices = np.empty(2 * longest * corpus.rows.shape[1], np.int64)
    signs = np.empty(len(indices), np.int8)
    for visit, sentence in enumerate(order):
        start, end = corpus.offsets[sentence], corpus.offsets[sentence + 1]
        gold = corpus.gold[start:end]
        guess, scores = structure[: end - start], all_scores[: end - start]
        score_tokens(store, corpus.rows[start:end], scores)
        best_structure(scores, parts, chart, guess)
        loss = 0
        for r in range(end - start):
            has_wrong_class = gold[r, _CLASS] != guess[r, _CLASS]
            has_wrong_edge = gold[r, _CLASS] > 0 and gold[r, _OPENS] != guess[r, _OPENS]
            loss += gold[r, _TAG] != guess[r, _TAG]
            loss += has_wrong_class or has_wrong_edge
        if loss:
            # The first listing adds the new weights, so that none moves during the second.
            if _list_difference(store, parts, corpus, sentence, guess, indices, signs) < 0:
                return visit, total
            count = _list_difference(store, parts, corpus, sentence, guess, indices, signs)
            step = 1.0
            if max_margin:
                step = margin_step(store.weights, indices[:count], signs[:count], loss)
            add_step(
                store.weights, store.delays, indices[:count], signs[:count], step, clock + visit
            )
            total += loss
    return len(order), total


@allocating_kernel
def joint_predict(
    store: Store,
    parts: Parts,
    chart: Chart,
    rows: np.ndarray,
    offsets: np.ndarray,
    sharpness: float,
    structure: np.ndarray,
    chances: np.ndarray,
) -> None:
    """Decode each sentence. Unless `sharpness` is 0, scale by it and find the marginals too."""
    all_scores = np.empty((len(chart.opened), parts.size), np.float32)
    for sentence in range(len(offsets) - 1):
        start, end = offsets[sentence], offsets[sentence + 1]
        scores = all_scores[: end - start]
        score_tokens(store, rows[start:end], scores)
        best_structure(scores, parts, chart, structure[start:end])
        if sharpness:
            for r in range(len(scores)):
                for output in range(parts.size):
                    scores[r, output] *= sharpness
            chunk_probabilities(scores, parts, chart, structure[start:end], chances[start:end])
