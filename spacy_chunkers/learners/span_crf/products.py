"""Products of dense features and their weights, a few rows at a time in registers.

`weights[feature, tag]` has padded rows, and the number of features is a multiple of 16.
"""

import numpy as np

from ...errors import ChunkerError
from ...kernels.byte_features import BYTE_ONE
from ...kernels.jit import inner_kernel, kernel
from ...kernels.simd import LANES, add, load, multiply, multiply_add, splat, store

#: Tokens that are scored together, so that the weights are read once for all of them.
TOKENS_AT_ONCE = 4


@inner_kernel
def add_products(inputs: np.ndarray, weights: np.ndarray, scores: np.ndarray) -> None:
    """`scores += inputs @ weights`, for the rows of `scores`."""
    width, last = weights.shape[1], len(scores) - 1
    for first in range(0, len(scores), TOKENS_AT_ONCE):
        a, b = inputs[first], inputs[min(first + 1, last)]
        c, d = inputs[min(first + 2, last)], inputs[min(first + 3, last)]
        for lane in range(0, width, LANES):
            # Two sums per token hide the latency of each.
            a_even = b_even = c_even = d_even = a_odd = b_odd = c_odd = d_odd = splat(0.0)
            for pair in range(len(weights) // 2):
                even, odd = 2 * pair, 2 * pair + 1
                row = load(weights, even * width + lane)
                a_even = multiply_add(splat(a[even]), row, a_even)
                b_even = multiply_add(splat(b[even]), row, b_even)
                c_even = multiply_add(splat(c[even]), row, c_even)
                d_even = multiply_add(splat(d[even]), row, d_even)
                row = load(weights, odd * width + lane)
                a_odd = multiply_add(splat(a[odd]), row, a_odd)
                b_odd = multiply_add(splat(b[odd]), row, b_odd)
                c_odd = multiply_add(splat(c[odd]), row, c_odd)
                d_odd = multiply_add(splat(d[odd]), row, d_odd)
            sums = (add(a_even, a_odd), add(b_even, b_odd), add(c_even, c_odd), add(d_even, d_odd))
            for token in range(first, min(first + TOKENS_AT_ONCE, len(scores))):
                at = token * width + lane
                store(scores, at, add(load(scores, at), sums[token - first]))


@inner_kernel
def add_outer_products(inputs: np.ndarray, changes: np.ndarray, weights: np.ndarray) -> None:
    """`weights += inputs.T @ changes`, for the rows of `changes`."""
    width = weights.shape[1]
    for quarter in range(len(weights) // 4):
        feature = 4 * quarter
        for lane in range(0, width, LANES):
            at = feature * width + lane
            a, b = load(weights, at), load(weights, at + width)
            c, d = load(weights, at + 2 * width), load(weights, at + 3 * width)
            for token in range(len(changes)):
                change = load(changes, token * width + lane)
                a = multiply_add(splat(inputs[token, feature]), change, a)
                b = multiply_add(splat(inputs[token, feature + 1]), change, b)
                c = multiply_add(splat(inputs[token, feature + 2]), change, c)
                d = multiply_add(splat(inputs[token, feature + 3]), change, d)
            store(weights, at, a)
            store(weights, at + width, b)
            store(weights, at + 2 * width, c)
            store(weights, at + 3 * width, d)


@kernel
def _add_scores(
    rows: np.ndarray, weights: np.ndarray, inputs: np.ndarray, scores: np.ndarray
) -> None:
    for first in range(0, len(rows), TOKENS_AT_ONCE):
        tokens = slice(first, first + TOKENS_AT_ONCE)
        own = rows[tokens]
        for at in range(0, own.size, LANES):
            store(inputs, at, multiply(load(own, at), splat(1 / BYTE_ONE)))
        add_products(inputs, weights, scores[tokens])


def add_dense_scores(rows: np.ndarray, weights: np.ndarray, scores: np.ndarray) -> None:
    """Add the scores of a row of bytes per token."""
    if (len(scores), len(weights), scores.shape[1]) != (*rows.shape, weights.shape[1]):
        raise ChunkerError("The dense features do not fit the weights. Train the model again.")
    if len(weights):
        _add_scores(rows, weights, np.empty((TOKENS_AT_ONCE, len(weights)), np.float32), scores)
