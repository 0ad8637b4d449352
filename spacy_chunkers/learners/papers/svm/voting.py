"""The weights of the systems, and their vote (section 3.3)."""

from collections.abc import Callable, Sequence

import numpy as np

from ....arrays import Sentences, Spans, offsets_of
from ....decoders.viterbi import legal_moves, viterbi
from ....schemes import Scheme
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
    voters: Sequence[Callable[[np.ndarray], Spans]],
    weights: Sequence[float],
    scheme: Scheme,
    sentences: Sentences,
) -> Spans:
    """The well-formed tags that gather the most weight, token by token.

    A voter takes sentence indices, and returns the spans of `sentences.select` of them. It is
    not asked about a sentence on which a majority already agrees.
    """
    shares = np.maximum(weights, 1e-3)  # on little data every bound is vacuous: vote uniformly
    moves, offsets = legal_moves(scheme.legal), sentences.offsets
    scores = np.zeros((sentences.n_tokens, moves.shape[1]), np.float32)
    asked, cast = np.arange(len(sentences)), 0.0
    for index in np.argsort(-shares, kind="stable"):
        if cast > shares.sum() / 2:
            support = np.minimum.reduceat(scores.max(axis=1), offsets[:-1])
            asked = asked[support[asked] <= shares.sum() * 0.5001]
        if len(asked):
            tags = scheme.encode(voters[index](asked), offsets_of(sentences.lengths[asked]))
            scores[sentences.tokens_of(asked), tags] += shares[index]
        cast += shares[index]
    return scheme.decode(viterbi(scores, offsets, moves), offsets)
