"""The summed weight of all the chunkings of a sentence, from each of its ends.

It takes the same steps as `best_chunks`, with sums of products in place of the best sum.
"""

import numpy as np

from ...kernels.jit import inner_kernel
from ...kernels.simd import LANES, add, exp, load, maximum, multiply, splat, store, subtract, total
from .steps import ALONE, FIRST, INSIDE, LAST, PAIR, closes_a_short_pair

SHARE, LOG_SUM = 0, 1
#: The closed paths count as at least this share of all, so that they have a logarithm.
_TINY = np.float32(1e-20)
#: Smaller factors and shares count as zero. Their products would be subnormal, and so very slow.
_NEGLIGIBLE = 1e-17


@inner_kernel
def exponentiate(steps: np.ndarray, size: int, factors: np.ndarray) -> None:
    """e to the scores of the steps that take one token."""
    for at in range(0, size * 4 * steps.shape[3], LANES):
        store(factors, at, maximum(subtract(exp(load(steps, at)), splat(_NEGLIGIBLE)), splat(0.0)))


@inner_kernel
def sum_paths(
    steps: np.ndarray,
    factors: np.ndarray,
    outside: np.ndarray,
    partner: np.ndarray,
    is_backward: bool,
    sums: np.ndarray,
    inside: np.ndarray,
) -> None:
    """After n tokens, `sums[n]` is the closed paths' share and the logarithm of all paths' sum.

    `inside[n]` gets the share of each label's open paths.
    """
    size, n_lanes = len(partner), inside.shape[1]
    entering, leaving = (LAST, FIRST) if is_backward else (FIRST, LAST)
    sums[0, SHARE], sums[0, LOG_SUM] = 1, 0
    for lane in range(0, n_lanes, LANES):
        store(inside, lane, splat(0.0))
    for done in range(size):
        token = size - 1 - done if is_backward else done
        back = -partner[token] if is_backward else partner[token]
        closing, opening, target = splat(0.0), splat(0.0), (done + 1) * n_lanes
        for kind in range(1 + closes_a_short_pair(back)):
            source, step = done, token * 4 * n_lanes
            if kind == PAIR:  # its factors take the spare last row, on this boundary's scale
                source, step = done + back, size * 4 * n_lanes
                pair = steps[PAIR, max(token, token + partner[token])]
                lead = splat(sums[source, LOG_SUM] - sums[done, LOG_SUM])
                for at in range(0, 4 * n_lanes, LANES):
                    store(factors, step + at, exp(add(load(pair, at), lead)))
            closed = splat(sums[source, SHARE])
            for lane in range(0, n_lanes, LANES):
                before, at = load(inside, source * n_lanes + lane), step + lane
                left = multiply(before, load(factors, at + leaving * n_lanes))
                alone = multiply(closed, load(factors, at + ALONE * n_lanes))
                closing = add(closing, add(left, alone))
                going_on = multiply(before, load(factors, at + INSIDE * n_lanes))
                entered = multiply(closed, load(factors, at + entering * n_lanes))
                still_open = add(going_on, entered)
                opening = add(opening, still_open)
                if kind == PAIR:
                    still_open = add(still_open, load(inside, target + lane))
                store(inside, target + lane, still_open)
        stays_outside = np.float32(sums[done, SHARE]) * np.exp(outside[token])
        now_closed = total(closing) + stays_outside + _TINY
        mass = now_closed + total(opening)
        sums[done + 1, SHARE] = now_closed / mass
        sums[done + 1, LOG_SUM] = sums[done, LOG_SUM] + np.log(mass)
        for at in range(target, target + n_lanes, LANES):
            share = multiply(load(inside, at), splat(np.float32(1) / mass))
            store(inside, at, maximum(subtract(share, splat(_NEGLIGIBLE)), splat(0.0)))
