"""The best chunking of one sentence: the one whose `steps` have the highest sum.

The search runs over the boundaries between tokens. At each, a path is either closed or inside a
chunk with some label. `closed[boundary]` is the best closed path's score, and `inside[boundary]`
says how far above that each label's best open path is.
"""

import numpy as np

from ...kernels.jit import inner_kernel
from ...kernels.simd import LANES, add, largest, load, maximum, splat, store, subtract
from .steps import ALONE, FIRST, IMPOSSIBLE, INSIDE, LAST, step_start

NO_LABEL = -1


@inner_kernel
def search(
    steps: np.ndarray,
    outside: np.ndarray,
    partner: np.ndarray,
    closed: np.ndarray,
    inside: np.ndarray,
) -> None:
    n_lanes = inside.shape[1]
    closed[0] = 0
    for lane in range(0, n_lanes, LANES):
        store(inside, lane, splat(IMPOSSIBLE))
    for token in range(len(partner)):
        closing, target = splat(outside[token]), (token + 1) * n_lanes
        source, step = step_start(partner, token), token * 4 * n_lanes
        lead = splat(closed[source] - closed[token])
        for lane in range(0, n_lanes, LANES):
            before, at = load(inside, source * n_lanes + lane), step + lane
            ended = add(before, load(steps, at + LAST * n_lanes))
            alone = load(steps, at + ALONE * n_lanes)
            closing = maximum(closing, add(maximum(ended, alone), lead))
            going_on = add(before, load(steps, at + INSIDE * n_lanes))
            begun = load(steps, at + FIRST * n_lanes)
            store(inside, target + lane, add(maximum(going_on, begun), lead))
        gain = largest(closing)
        closed[token + 1] = closed[token] + gain
        for at in range(target, target + n_lanes, LANES):
            store(inside, at, maximum(subtract(load(inside, at), splat(gain)), splat(IMPOSSIBLE)))


@inner_kernel
def last_chunk(
    steps: np.ndarray,
    outside: np.ndarray,
    partner: np.ndarray,
    closed: np.ndarray,
    inside: np.ndarray,
    n_labels: int,
    end: int,
) -> tuple[int, int, float]:
    """The start, label and score of what the best path that is closed at `end` ends with."""
    best, label, start = np.float64(outside[end - 1]), NO_LABEL, end - 1
    source = step_start(partner, start)
    place, lead = ALONE, closed[source] - closed[start]
    for other in range(n_labels):
        ended = inside[source, other] + steps[end - 1, LAST, other] + lead
        if ended > best:
            best, label, place = ended, other, LAST
        alone = steps[end - 1, ALONE, other] + lead
        if alone > best:
            best, label, place = alone, other, ALONE
    if label == NO_LABEL:
        return start, label, best
    start, score = source, np.float64(steps[end - 1, place, label])
    while not place & FIRST and start > 0:
        token = start - 1
        start = step_start(partner, token)
        going_on = inside[start, label] + steps[token, INSIDE, label]
        place = FIRST if steps[token, FIRST, label] > going_on else INSIDE
        score += steps[token, place, label]
    return start, label, score
