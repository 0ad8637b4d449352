"""Soft-margin SVMs by dual coordinate descent with shrinking.

There is no separate bias. The kernel's constant term plays its part, and is regularized like
any weight, which frees the dual of its equality constraint.
"""

from dataclasses import dataclass

import numpy as np

from ....kernels.jit import allocating_kernel, inner_kernel, kernel
from ....kernels.random import next_state
from ....kernels.simd import prefetch
from .expansion import column_factors, expanded_rows

MAX_PASSES = 2000
#: A token this far outside the margin is set aside until the next complete pass.
_SLACK = 0.05


@kernel
def _shared_rows(
    rows: np.ndarray, numbers: np.ndarray, factors: np.ndarray, private: np.ndarray
) -> None:
    """Renumber the rows. One that only this token has becomes 0, and adds to `private`."""
    for token in range(len(rows)):
        for column in range(rows.shape[1]):
            row = rows[token, column]
            if row != 0 and numbers[row] == 0:
                private[token] += factors[column]
            rows[token, column] = numbers[row]


@inner_kernel
def _dot(weights: np.ndarray, rows: np.ndarray, token: int) -> np.float32:
    a = b = c = d = np.float32(0)  # four sums, so that no addition waits for the last
    for column in range(0, rows.shape[1] - 3, 4):
        a += weights[np.uint32(rows[token, column])]
        b += weights[np.uint32(rows[token, column + 1])]
        c += weights[np.uint32(rows[token, column + 2])]
        d += weights[np.uint32(rows[token, column + 3])]
    for column in range(rows.shape[1] // 4 * 4, rows.shape[1]):
        a += weights[np.uint32(rows[token, column])]
    return (a + b) + (c + d)


@inner_kernel
def _move(
    weights: np.ndarray, rows: np.ndarray, token: int, factors: np.ndarray, by: float
) -> None:
    for column in range(rows.shape[1]):
        weights[np.uint32(rows[token, column])] += np.float32(by) * factors[column]
    weights[0] = 0


@allocating_kernel
def _descend(
    rows: np.ndarray,
    factors: np.ndarray,
    private: np.ndarray,
    diagonal: np.ndarray,
    tokens: np.ndarray,
    signs: np.ndarray,
    cost: float,
    tolerance: float,
    state: np.uint64,
    weights: np.ndarray,
    alphas: np.ndarray,
    margins: np.ndarray,
) -> None:
    """Improve `alphas` until no projected gradient exceeds `tolerance`."""
    for i in range(len(tokens)):
        if alphas[i] > 0:
            _move(weights, rows, tokens[i], factors, alphas[i] * signs[i])
    queue = np.argsort(alphas == 0, kind="mergesort")
    active = len(tokens)
    if alphas.any():  # a warm start settles its support vectors before it checks the rest
        active = int(np.count_nonzero(alphas))
    for _ in range(MAX_PASSES):
        for place in range(active - 1, 0, -1):
            state = next_state(state)
            other = np.int64(((state >> np.uint64(32)) * np.uint64(place + 1)) >> np.uint64(32))
            queue[place], queue[other] = queue[other], queue[place]
        complete, kept, worst = active == len(tokens), 0, 0.0
        for place in range(active):
            ahead = tokens[queue[min(place + 4, active - 1)]] * rows.shape[1]
            for column in range(0, rows.shape[1] + 15, 16):
                prefetch(rows, ahead + column)
            i = queue[place]
            token, alpha = tokens[i], alphas[i]
            margins[i] = signs[i] * _dot(weights, rows, token) + alpha * private[token]
            gradient = margins[i] - 1
            if alpha == 0 and gradient > _SLACK:
                continue
            queue[place], queue[kept] = queue[kept], i
            kept += 1
            if (alpha == 0 and gradient >= 0) or (alpha == cost and gradient <= 0):
                continue
            worst = max(worst, abs(gradient))
            alphas[i] = min(max(alpha - gradient / diagonal[token], 0.0), cost)
            _move(weights, rows, token, factors, (alphas[i] - alpha) * signs[i])
        if worst <= tolerance and complete:
            return
        has_settled = not complete and worst <= tolerance / 2
        active = len(tokens) if has_settled else kept


@dataclass(frozen=True)
class Solution:
    """One classifier: its support vectors, their α·y, and what the two bounds need."""

    tokens: np.ndarray
    coefficients: np.ndarray
    n_examples: int
    n_errors: int
    squared_norm: float


class Problem:
    """Training tokens in the expanded space, shared by the classifiers of one system."""

    def __init__(self, keys: np.ndarray) -> None:
        table, self.rows = expanded_rows(keys)
        self.factors = column_factors(keys.shape[1])
        self.diagonal = (np.count_nonzero(keys, axis=1) + 1.0) ** 2
        self.dimension = len(table)
        # Most pairs occur once. Leaving them out, and putting frequent features together,
        # keeps the weight vector in the cache.
        counts = np.zeros(len(table) + 1, np.int64)
        np.add.at(counts, self.rows.ravel(), 1)
        counts[0] = 0
        shared = np.flatnonzero(counts > 1)
        numbers = np.zeros(len(counts), np.int32)
        numbers[shared[np.argsort(-counts[shared], kind="stable")]] = np.arange(len(shared)) + 1
        self.private, self.n_weights = np.zeros(len(keys), np.float32), len(shared) + 1
        _shared_rows(self.rows, numbers, self.factors, self.private)

    def solve(
        self,
        positive: np.ndarray,
        negative: np.ndarray,
        cost: float,
        tolerance: float,
        seed: int,
        start: Solution | None = None,
    ) -> Solution:
        """Separate two sets of tokens, from zero or from the duals of another solution."""
        tokens = np.concatenate([positive, negative])
        signs = np.repeat(np.array([1, -1], np.float32), [len(positive), len(negative)])
        alphas, margins = np.zeros(len(tokens)), np.zeros(len(tokens))
        if start is not None:
            known = np.zeros(len(self.rows))
            known[start.tokens] = np.abs(start.coefficients)
            alphas = np.minimum(known[tokens], cost)
        _descend(
            self.rows,
            self.factors,
            self.private,
            self.diagonal,
            tokens,
            signs,
            float(cost),
            float(tolerance),
            np.uint64(seed),
            np.zeros(self.n_weights, np.float32),
            alphas,
            margins,
        )
        support = np.flatnonzero(alphas)
        return Solution(
            tokens[support],
            (alphas * signs)[support].astype(np.float32),
            len(tokens),
            int((margins <= 0).sum()),
            float((alphas[support] * margins[support]).sum()),
        )
