"""One pass of balanced Winnow, for every tag's classifier at once."""

import numpy as np

from ....kernels.jit import allocating_kernel
from ....kernels.simd import LANES, add, divide, load, multiply, prefetch, splat, store, subtract


@allocating_kernel
def winnow_pass(
    positive: np.ndarray,
    net: np.ndarray,
    duals: np.ndarray,
    rows: np.ndarray,
    gold: np.ndarray,
    offsets: np.ndarray,
    dual_starts: np.ndarray,
    order: np.ndarray,
    n_tags: int,
    c: float,
    prior: float,
    rate: float,
    regularized: bool,
) -> float:
    """Apply equation 10, or 4 for the original Winnow. Returns the sum of the loss f.

    `positive` is w+. Its partner w- is always μ² / w+, and `net` keeps w+ - w- for scoring.
    `duals` holds α for each token and tag; sentence `s` starts at row `dual_starts[s]`.
    """
    width, loss = net.shape[1], 0.0
    scores, factors = np.zeros(width, np.float32), np.ones(width, np.float32)
    for sentence in order:
        for token in range(offsets[sentence], offsets[sentence + 1]):
            ahead, own = min(token + 1, len(rows) - 1), rows[token]
            dual = dual_starts[sentence] + token - offsets[sentence]
            for lane in range(0, width, LANES):
                summed = splat(0.0)
                for feature in range(len(own)):
                    prefetch(net, rows[ahead, feature] * width + lane)
                    summed = add(summed, load(net, own[feature] * width + lane))
                store(scores, lane, summed)
                changed = False
                for tag in range(lane, min(lane + LANES, n_tags)):
                    sign = 1 if tag == gold[token] else -1
                    margin = sign * scores[tag]
                    factors[tag] = 1
                    if margin >= 1 and duals[dual, tag] == 0:
                        continue
                    loss += -2 * margin if margin < -1 else min(margin - 1, 0) ** 2 / 2
                    if regularized:
                        alpha = duals[dual, tag]
                        stepped = alpha + rate * (1 - alpha / c - margin)
                        duals[dual, tag] = max(min(2 * c, stepped), 0)
                        change = duals[dual, tag] - alpha
                    else:
                        change = rate if margin <= 0 else 0.0
                    if change != 0:
                        factors[tag], changed = np.exp(sign * change), True
                if changed:
                    for row in own:
                        if row != 0:
                            at = row * width + lane
                            weight = multiply(load(positive, at), load(factors, lane))
                            store(positive, at, weight)
                            negative = multiply(splat(prior), divide(splat(prior), weight))
                            store(net, at, subtract(weight, negative))
    return loss
