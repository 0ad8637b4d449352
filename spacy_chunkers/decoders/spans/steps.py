"""The steps that a chunk can take through a sentence, and their scores.

This is where the rules of punctuation bind. The search and the sums then know only steps.
A step takes one token, or a whole pair of quotes or brackets. `steps[kind, token]` has a row of
labels for each of the four places that it can have in a chunk. A pair's is at its closing mark.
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

TOKEN, PAIR = 0, 1
#: The places, in the order of a label's IOBES tags.
INSIDE, FIRST, LAST, ALONE = range(4)
IMPOSSIBLE = np.float32(-1e30)
#: The bit that bars each place. Nothing bars a token from the inside.
_BAR_OF_PLACE = (0, BEGIN, END, SINGLE)


@inner_kernel
def closes_a_short_pair(partner: int) -> bool:
    """A chunk holds neither of a pair whose marks are too far apart."""
    return -LONGEST_PAIR <= partner < 0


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
def _score_whole_pair(tokens: np.ndarray, first: int, last: int, pair: np.ndarray) -> None:
    n_lanes = tokens.shape[2]
    for lane in range(0, n_lanes, LANES):
        between = splat(0.0)
        for token in range(first + 1, last):
            between = add(between, load(tokens, (token * 4 + INSIDE) * n_lanes + lane))
        for place in range(4):
            opening = FIRST if place in (FIRST, ALONE) else INSIDE
            closing = LAST if place in (LAST, ALONE) else INSIDE
            ends = add(
                load(tokens, (first * 4 + opening) * n_lanes + lane),
                load(tokens, (last * 4 + closing) * n_lanes + lane),
            )
            store(pair, place * n_lanes + lane, add(between, ends))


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
    tokens = steps[TOKEN]
    _score_tokens(scores, barred, row, tokens, outside)
    for token in range(len(scores)):
        if closes_a_short_pair(partner[token]):
            _score_whole_pair(tokens, token + partner[token], token, steps[PAIR, token])
    # A chunk holds both of a pair or neither, so it never takes one of the marks by itself.
    size = 4 * tokens.shape[2]
    for token in range(len(scores)):
        if partner[token] != 0:
            for at in range(token * size, (token + 1) * size, LANES):
                store(tokens, at, splat(IMPOSSIBLE))
