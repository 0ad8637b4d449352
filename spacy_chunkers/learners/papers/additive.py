"""The additive update that the perceptron and its max-margin variant share."""

import numpy as np

from ...kernels.jit import allocating_kernel, inner_kernel


@inner_kernel
def _advantage(weights: np.ndarray, indices: np.ndarray, signs: np.ndarray) -> float:
    advantage = 0.0
    for i in range(len(indices)):
        advantage += signs[i] * np.float64(weights[indices[i]])
    return advantage


@allocating_kernel
def margin_step(weights: np.ndarray, indices: np.ndarray, signs: np.ndarray, loss: float) -> float:
    """δ of Shimizu & Haas's algorithm 4.3: the least step, up to 1, to a margin of `loss`.

    `indices` and `signs` list f(gold) - f(guess), with repeats. Its squared norm is how far
    a unit step moves the gold's advantage, which needs no sorting to find.
    """
    before = _advantage(weights, indices, signs)
    kept = weights[indices]
    for i in range(len(indices)):
        weights[indices[i]] += signs[i]
    squared_norm = np.rint(_advantage(weights, indices, signs) - before)
    for i in range(len(indices)):
        weights[indices[i]] = kept[i]
    return 0.0 if squared_norm < 1 else max(0.0, min((loss - before) / squared_norm, 1.0))


@inner_kernel
def add_step(
    weights: np.ndarray,
    delays: np.ndarray,
    indices: np.ndarray,
    signs: np.ndarray,
    step: float,
    clock: int,
) -> None:
    """Move the weights, after `clock` earlier sentences.

    `delays` sums each change times its clock, so that the mean of the weights over `n`
    sentences (Collins, section 2.5) is `weights - delays / n`.
    """
    for i in range(len(indices)):
        weights[indices[i]] += step * signs[i]
        delays[indices[i]] += step * signs[i] * clock
