"""The steps that a chunk can take through a sentence, and their scores.

This is where the rules of punctuation bind. The search and the sums then know only steps.
A step takes one token, or a whole pair of quotes or brackets. `steps[token]` has a row of labels
for each of the four places that it can have in a chunk. A chunk holds both of a pair or neither,
so a mark has no step of its own, and a pair's step stands at its closing mark.
"""

import numpy as np

from ...features.punctuation import BEGIN, END, LONGEST_PAIR, SINGLE
from ...kernels.jit import inner_kernel
from ...kernels.simd import (
    LANES,
    add,
    largest,
    load,
    load_every_fourth,
    maximum,
    splat,
    store,
)

#: The places, in the order of a label's IOBES tags. As bits, ALONE is both FIRST and LAST.
INSIDE, FIRST, LAST, ALONE = range(4)
IMPOSSIBLE = np.float32(-1e30)
#: The bit that bars each place. Nothing bars a token from the inside.
_BAR_OF_PLACE = (0, BEGIN, END, SINGLE)


@inner_kernel
def closes_a_short_pair(partner: int) -> bool:
    """A chunk holds neither of a pair whose marks are too far apart."""
    return -LONGEST_PAIR <= partner < 0


@inner_kernel
def step_start(partner: np.ndarray, token: int) -> int:
    """The first token of the step that ends with this one."""
    return token + partner[token] if closes_a_short_pair(partner[token]) else token


@inner_kernel
def _score_tokens(
    scores: np.ndarray, barred: np.ndarray, row: np.ndarray, steps: np.ndarray, outside: np.ndarray
) -> None:
    """Each token's scores, less the best of them. `row` is room for one token's."""
    width, n_lanes = scores.shape[1], steps.shape[2]
    for token in range(len(scores)):
        peaks = splat(IMPOSSIBLE)
        for lane in range(0, width, LANES):
            store(row, lane, load(scores, token * width + lane))
            peaks = maximum(peaks, load(scores, token * width + lane))
        peak = largest(peaks)
        outside[token] = scores[token, 0] - peak
        for place in range(4):
            shift = splat(IMPOSSIBLE if barred[token] & _BAR_OF_PLACE[place] else -peak)
            for lane in range(0, n_lanes, LANES):
                own = load_every_fourth(row, 1 + 4 * lane + place)
                store(steps, (token * 4 + place) * n_lanes + lane, add(own, shift))


@inner_kernel
def _score_whole_pair(steps: np.ndarray, first: int, last: int) -> None:
    """The pair's step takes the place of its closing mark's."""
    n_lanes = steps.shape[2]
    for lane in range(0, n_lanes, LANES):
        between = splat(0.0)
        for token in range(first + 1, last):
            between = add(between, load(steps, (token * 4 + INSIDE) * n_lanes + lane))
        opening, closing = first * 4 * n_lanes + lane, last * 4 * n_lanes + lane
        going_on = load(steps, closing + INSIDE * n_lanes)
        ending = load(steps, closing + LAST * n_lanes)
        for place in range(4):
            starts, ends = place & FIRST, place & LAST
            opened = load(steps, opening + (FIRST if starts else INSIDE) * n_lanes)
            both = add(opened, ending if ends else going_on)
            store(steps, closing + place * n_lanes, add(between, both))


@inner_kernel
def score_steps(
    scores: np.ndarray,
    barred: np.ndarray,
    partner: np.ndarray,
    row: np.ndarray,
    steps: np.ndarray,
    outside: np.ndarray,
) -> None:
    """`outside` gets the score of leaving each token out of any chunk, which is always allowed."""
    _score_tokens(scores, barred, row, steps, outside)
    size = 4 * steps.shape[2]
    # Backward, so that a pair reads the marks inside it while they still have their own scores.
    for token in range(len(scores) - 1, -1, -1):
        if closes_a_short_pair(partner[token]):
            _score_whole_pair(steps, token + partner[token], token)
        elif partner[token] != 0:
            for at in range(token * size, (token + 1) * size, LANES):
                store(steps, at, splat(IMPOSSIBLE))
