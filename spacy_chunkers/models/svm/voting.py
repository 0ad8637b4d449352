"""The weights of the systems, and their vote (section 3.3)."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Spans
from ...schemes import Scheme
from ..decoders.viterbi import legal_moves, viterbi
from .solver import Solution

#: η of theorem 1: the VC bound holds with probability 1 - η.
RISK = 0.05


def vc_bound(solution: Solution, squared_radius: float, dimension: int) -> float:
    """Equations 1 and 2, with M = 2 / |w| and D the greatest distance from the origin."""
    size = solution.n_examples
    capacity = min(squared_radius * solution.squared_norm / 4, dimension) + 1
    if capacity >= size:  # the theorem then says nothing
        return 1.0
    spread = (capacity * (np.log(2 * size / capacity) + 1) - np.log(RISK / 4)) / size
    return min(solution.n_errors / size + float(np.sqrt(spread)), 1.0)


def bound_weights(
    solutions: Sequence[Solution], squared_radius: float, dimension: int
) -> dict[str, float]:
    """One minus each bound, averaged over the pairs in proportion to their examples."""
    size = max(sum(solution.n_examples for solution in solutions), 1)
    risk = sum(vc_bound(s, squared_radius, dimension) * s.n_examples for s in solutions)
    return {
        "uniform": 1.0,
        "vc_bound": 1 - risk / size,
        "leave_one_out": 1 - sum(len(solution.tokens) for solution in solutions) / size,
    }


def vote(
    ballots: Sequence[Spans], weights: Sequence[float], scheme: Scheme, offsets: np.ndarray
) -> Spans:
    """The well-formed tags that gather the most weight, token by token."""
    moves = legal_moves(scheme.legal)
    scores = np.zeros((offsets[-1], moves.shape[1]), np.float32)
    tokens = np.arange(offsets[-1])
    for spans, weight in zip(ballots, weights, strict=True):
        # On little data every bound is vacuous, and the floor makes the vote uniform.
        scores[tokens, scheme.encode(spans, offsets)] += max(weight, 1e-3)
    return scheme.decode(viterbi(scores, offsets, moves), offsets)
