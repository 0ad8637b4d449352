"""The dynamic programme over truncated scores, section 5.3."""

import numpy as np

from ....arrays import Sentences
from ....decoders.viterbi import legal_moves
from ....features.hashing import Templates, add_history
from ....features.table import find_rows
from ....features.weights import WeightTable
from ....kernels.jit import allocating_kernel, inner_kernel
from ....kernels.simd import LANES, add, load, maximum, minimum, multiply, splat, store

#: Instead of a following tag: any tag at all, or the end of the sentence.
_ANY, _END = -1, -2


@inner_kernel
def _best_before(totals: np.ndarray, token: int, moves: np.ndarray, following: int) -> int:
    """The best tag at a token that `following` may follow."""
    n_tags = len(moves) - 2
    top, chosen = np.float32(-np.inf), 0
    for tag in range(n_tags):
        total = totals[token, tag]
        if following == _END:
            total += moves[n_tags + 1, tag]
        elif following != _ANY:
            total += moves[tag, following]
        if total > top:
            top, chosen = total, tag
    return chosen


@allocating_kernel
def _decode(
    scores: np.ndarray,
    keys: np.ndarray,
    history: np.ndarray,
    slots: np.ndarray,
    weights: np.ndarray,
    scale: float,
    offsets: np.ndarray,
    moves: np.ndarray,
    totals: np.ndarray,
    earlier: np.ndarray,
    tags: np.ndarray,
) -> None:
    n_tags, width = len(moves) - 2, moves.shape[1]
    complete, rows = np.empty(len(history), np.uint64), np.empty(len(history), np.int32)
    for sentence in range(len(offsets) - 1):
        first, length = offsets[sentence], offsets[sentence + 1] - offsets[sentence]
        for token in range(length):
            following = _ANY
            for back in range(1, len(earlier)):
                if back <= token:
                    following = _best_before(totals, token - back, moves, following)
                earlier[back] = following if back <= token else -1
            add_history(keys[first + token], history, earlier, complete)
            find_rows(slots, complete, rows)
            peak = totals[token - 1, earlier[1]] if token else np.float32(0)
            for lane in range(0, width, LANES):
                at, summed = (first + token) * width + lane, splat(0.0)
                for row in rows:
                    summed = add(summed, load(weights, row * width + lane))
                score = add(load(scores, at), multiply(summed, splat(scale)))
                score = minimum(maximum(score, splat(-1.0)), splat(1.0))
                store(scores, at, score)
                best = splat(-np.inf) if token else load(moves, n_tags * width + lane)
                for tag in range(n_tags if token else 0):  # equation 11
                    arrived = splat(totals[token - 1, tag] - peak)
                    best = maximum(best, add(arrived, load(moves, tag * width + lane)))
                store(totals, token * width + lane, add(best, score))
        following = _END
        for token in range(length - 1, -1, -1):
            following = _best_before(totals, token, moves, following)
            tags[first + token] = following


class WinnowModel:
    def __init__(self, templates: Templates, weights: WeightTable, legal: np.ndarray) -> None:
        self.weights, self.moves = weights, legal_moves(legal)
        pairs = list(zip(templates.templates, templates.history[:, 0] > 0, strict=True))
        self.static = Templates([template for template, looks_back in pairs if not looks_back])
        self.dynamic = Templates([template for template, looks_back in pairs if looks_back])

    def tags(self, sentences: Sentences) -> tuple[np.ndarray, np.ndarray]:
        """The best tags, and the estimate (1 + T(L)) / 2 of each one's probability."""
        scores = self.weights.scores(self.static, sentences)
        tags = np.empty(sentences.n_tokens, np.int32)
        _decode(
            scores,
            self.dynamic.keys(sentences),
            self.dynamic.history,
            self.weights.table.slots,
            self.weights.values,
            self.weights.scale,
            sentences.offsets,
            self.moves,
            np.empty((sentences.longest, scores.shape[1]), np.float32),
            np.empty(self.dynamic.history.max(initial=1) + 1, np.int64),
            tags,
        )
        return tags, (1 + scores[np.arange(len(tags)), tags]) / 2
