"""Forward-backward over IOBES tags that have no transition scores.

Only O, E and S can precede a new span, so between two tokens a path is either closed or inside
one label's span, and the time grows with the labels and not with their square.
"""

import numpy as np

from ...kernels.jit import inner_kernel
from ...kernels.simd import LANES, exp, largest, load, maximum, splat, store, subtract

#: Tag 0 is O, and label k's tags are 4k + these.
I_TAG, B_TAG, E_TAG, S_TAG = 1, 2, 3, 4
#: A score counts as at most this far below the best of its token.
_RANGE = 30.0


@inner_kernel
def to_marginals(scores: np.ndarray, n_labels: int, forward: np.ndarray, back: np.ndarray) -> float:
    """Turn each token's scores into its tags' probabilities, and return log Z.

    The padding of `scores` must be low. `forward[boundary]` and `back` are room for the closed
    state, each label's state, and a scale.
    """
    size, width, scale, log_z = len(scores), scores.shape[1], n_labels + 1, 0.0
    for state in range(n_labels + 1):
        forward[0, state] = back[state] = state == 0
    for token in range(size):
        peaks = splat(-np.inf)
        for at in range(token * width, (token + 1) * width, LANES):
            peaks = maximum(peaks, load(scores, at))
        peak = largest(peaks)
        for at in range(token * width, (token + 1) * width, LANES):
            store(scores, at, exp(maximum(subtract(load(scores, at), splat(peak)), splat(-_RANGE))))
        factors, before, after = scores[token], forward[token], forward[token + 1]
        closed, mass = before[0] * factors[0], 0.0
        for label in range(n_labels):
            tag, inside = 4 * label, before[1 + label]
            closed += inside * factors[tag + E_TAG] + before[0] * factors[tag + S_TAG]
            after[1 + label] = inside * factors[tag + I_TAG] + before[0] * factors[tag + B_TAG]
            mass += after[1 + label]
        after[0], after[scale] = closed, 1 / (mass + closed)
        for state in range(n_labels + 1):
            after[state] *= after[scale]
        log_z += peak + np.log(mass + closed)
    back[0] = 1 / forward[size, 0]
    for token in range(size - 1, -1, -1):
        factors, before, rescale = scores[token], forward[token], forward[token + 1, scale]
        after_closed = back[0] * rescale
        closed = factors[0] * after_closed
        factors[0] = before[0] * closed
        for label in range(n_labels):
            tag, after_inside = 4 * label, back[1 + label] * rescale
            going_on = factors[tag + I_TAG] * after_inside
            begun = factors[tag + B_TAG] * after_inside
            ended = factors[tag + E_TAG] * after_closed
            alone = factors[tag + S_TAG] * after_closed
            factors[tag + I_TAG] = before[1 + label] * going_on
            factors[tag + B_TAG] = before[0] * begun
            factors[tag + E_TAG] = before[1 + label] * ended
            factors[tag + S_TAG] = before[0] * alone
            back[1 + label] = going_on + ended
            closed += begun + alone
        back[0] = closed
        for tag in range(1 + 4 * n_labels, width):
            factors[tag] = 0
    return log_z + np.log(forward[size, 0])
