"""The summed weight of all the chunkings of a sentence, from each of its ends.

It takes the same steps as `best_chunks`, with sums of products in place of the best sum.
"""

import numpy as np

from ...kernels.jit import inner_kernel
from ...kernels.simd import LANES, add, exp, load, maximum, multiply, splat, store, subtract, total
from .steps import ALONE, FIRST, IMPOSSIBLE, INSIDE, LAST, closes_a_short_pair

SHARE, LOG_SUM = 0, 1
#: The closed paths count as at least this share of all, so that they have a logarithm.
_TINY = np.float32(1e-20)
#: Smaller factors and shares count as zero. Their products would be subnormal, and so very slow.
_NEGLIGIBLE = 1e-17
_NEVER = float(IMPOSSIBLE)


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

    `inside[n]` gets the share of each label's open paths. `factors` is room for one step's.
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
        source, step, lead, floor = done, token, 0.0, _NEGLIGIBLE
        if closes_a_short_pair(back):  # its factors are put on this boundary's scale
            source, floor = done + back, 0.0
            step = token + partner[token] if is_backward else token
            lead = sums[source, LOG_SUM] - sums[done, LOG_SUM]
        elif back != 0:
            lead = _NEVER
        for at in range(0, 4 * n_lanes, LANES):
            factor = exp(add(load(steps, step * 4 * n_lanes + at), splat(lead)))
            store(factors, at, maximum(subtract(factor, splat(floor)), splat(0.0)))
        closed = splat(sums[source, SHARE])
        for lane in range(0, n_lanes, LANES):
            before = load(inside, source * n_lanes + lane)
            left = multiply(before, load(factors, leaving * n_lanes + lane))
            alone = multiply(closed, load(factors, ALONE * n_lanes + lane))
            closing = add(closing, add(left, alone))
            going_on = multiply(before, load(factors, INSIDE * n_lanes + lane))
            entered = multiply(closed, load(factors, entering * n_lanes + lane))
            opening = add(opening, add(going_on, entered))
            store(inside, target + lane, add(going_on, entered))
        stays_outside = np.float32(sums[done, SHARE]) * np.exp(outside[token])
        now_closed = total(closing) + stays_outside + _TINY
        mass = now_closed + total(opening)
        sums[done + 1, SHARE] = now_closed / mass
        sums[done + 1, LOG_SUM] = sums[done, LOG_SUM] + np.log(mass)
        for at in range(target, target + n_lanes, LANES):
            share = multiply(load(inside, at), splat(np.float32(1) / mass))
            store(inside, at, maximum(subtract(share, splat(_NEGLIGIBLE)), splat(0.0)))
