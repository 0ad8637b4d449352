"""Forward-backward on a first-order chain, with the arrays of `viterbi`.

It runs on probabilities that are rescaled at each token. A score more than `_RANGE` below
its best rival counts as that far below, so that no legal path underflows to zero.
"""

import numpy as np

from ..arrays import Spans
from ..errors import ChunkerError
from ..kernels.jit import inner_kernel, kernel
from ..kernels.simd import (
    LANES,
    add,
    exp,
    largest,
    load,
    maximum,
    multiply,
    splat,
    store,
    subtract,
    total,
)
from .viterbi import check_chain

_RANGE = 30.0


@kernel
def move_factors(moves: np.ndarray, factors: np.ndarray, reverse: np.ndarray) -> float:
    """Exponentiate `moves` into `factors`, and its transpose into `reverse`.

    Returns the score that was subtracted from every move.
    """
    n_tags = len(moves) - 2
    best = splat(-np.inf)
    for at in range(0, moves.size, LANES):
        best = maximum(best, load(moves, at))
    peak = largest(best)
    for at in range(0, moves.size, LANES):
        store(factors, at, exp(maximum(subtract(load(moves, at), splat(peak)), splat(-_RANGE))))
    for source in range(n_tags + 2):
        for target in range(moves.shape[1]):
            if moves[source, target] == -np.inf:
                factors[source, target] = 0
            if source < n_tags and target < n_tags:
                reverse[target, source] = factors[source, target]
    return peak


@inner_kernel
def _spread(
    source: np.ndarray, token: int, factors: np.ndarray, n_tags: int, target: np.ndarray, to: int
) -> None:
    """`target[to] = source[token] @ factors`."""
    width = factors.shape[1]
    for lane in range(0, width, LANES):
        even = odd = splat(0.0)
        for tag in range(0, n_tags, 2):  # an extra tag is padding, with probability 0
            at = tag * width + lane
            even = add(even, multiply(splat(source[token, tag]), load(factors, at)))
            odd = add(odd, multiply(splat(source[token, tag + 1]), load(factors, at + width)))
        store(target, to * width + lane, add(even, odd))


@inner_kernel
def _weigh(
    left: np.ndarray, left_row: int, right: np.ndarray, row: int, target: np.ndarray, to: int
) -> np.float32:
    """Set `target[to]` to the product of two rows, scaled to sum to 1. Returns the old sum."""
    width, summed = target.shape[1], splat(0.0)
    for lane in range(0, width, LANES):
        product = multiply(load(left, left_row * width + lane), load(right, row * width + lane))
        store(target, to * width + lane, product)
        summed = add(summed, product)
    mass = max(total(summed), np.float32(1e-37))
    for at in range(to * width, (to + 1) * width, LANES):
        store(target, at, multiply(load(target, at), splat(1 / mass)))
    return mass


@inner_kernel
def forward_backward(
    scores: np.ndarray, factors: np.ndarray, reverse: np.ndarray, work: np.ndarray, mass: np.ndarray
) -> float:
    """Fill `work` with four tables of a row per token, and return log Z less the moves' peaks.

    The tables are the emission factors, the forward probabilities, the backward ones with
    the token's emission included, and the marginals. `mass` gets the forward sums.
    """
    n_tags, width, last = len(factors) - 2, factors.shape[1], len(scores) - 1
    emissions, forward, backward, marginals = work[0], work[1], work[2], work[3]
    log_z = 0.0
    for token in range(last + 1):
        best = splat(-np.inf)
        for lane in range(0, n_tags - LANES + 1, LANES):
            best = maximum(best, load(scores, token * width + lane))
        peak = largest(best)
        for tag in range(n_tags // LANES * LANES, n_tags):  # padding has no say
            peak = max(peak, scores[token, tag])
        for at in range(token * width, (token + 1) * width, LANES):
            relative = subtract(load(scores, at), splat(peak))
            store(emissions, at, exp(maximum(relative, splat(-_RANGE))))
        if token == 0:
            mass[token] = _weigh(factors, n_tags, emissions, token, forward, token)
        else:
            _spread(forward, token - 1, factors, n_tags, forward, token)
            mass[token] = _weigh(forward, token, emissions, token, forward, token)
        log_z += peak + np.log(mass[token])
    log_z += np.log(_weigh(factors, n_tags + 1, forward, last, marginals, last))
    _weigh(factors, n_tags + 1, emissions, last, backward, last)
    for token in range(last - 1, -1, -1):
        _spread(backward, token + 1, reverse, n_tags, backward, token)
        _weigh(backward, token, forward, token, marginals, token)
        _weigh(backward, token, emissions, token, backward, token)
    return log_z


@kernel
def _span_probabilities(
    scores: np.ndarray,
    offsets: np.ndarray,
    tags: np.ndarray,
    starts: np.ndarray,
    ends: np.ndarray,
    factors: np.ndarray,
    reverse: np.ndarray,
    work: np.ndarray,
    mass: np.ndarray,
    probabilities: np.ndarray,
) -> None:
    span = 0
    for sentence in range(len(offsets) - 1):
        first, end = offsets[sentence], offsets[sentence + 1]
        forward_backward(scores[first:end], factors, reverse, work, mass)
        while span < len(starts) and starts[span] < end:
            # The chance of the span's last tag, times that of each tag given the next.
            token = min(ends[span], end) - 1 - first
            chance = np.float64(work[3, token, tags[first + token]])
            while token > max(starts[span] - first, 0) and chance > 0:
                tag, previous = tags[first + token], tags[first + token - 1]
                step = np.float64(work[1, token - 1, previous]) * factors[previous, tag]
                chance *= (
                    step * work[0, token, tag] / (np.float64(work[1, token, tag]) * mass[token])
                )
                token -= 1
            probabilities[span] = min(chance, 1.0) if chance > 0 else 0.0
            span += 1


def span_probabilities(
    scores: np.ndarray, offsets: np.ndarray, moves: np.ndarray, tags: np.ndarray, spans: Spans
) -> np.ndarray:
    """The probability that each span's tokens have the tags that `tags` gives them.

    Under IOBES, that is the probability of the span itself.
    """
    longest = check_chain(scores, offsets, moves)
    if len(tags) != len(scores) or ((tags < 0) | (tags >= len(moves) - 2)).any():
        raise ChunkerError("The tags do not fit the scores. Pass one known tag per token.")
    if (spans.start[1:] < spans.end[:-1]).any() or (spans.end <= np.maximum(spans.start, 0)).any():
        raise ChunkerError("The spans overlap or are empty. Pass them in order.")
    factors, reverse = np.empty_like(moves), np.zeros_like(moves)
    move_factors(moves, factors, reverse)
    work = np.empty((4, longest, moves.shape[1]), np.float32)
    mass, probabilities = np.empty(longest, np.float32), np.zeros(len(spans), np.float32)
    _span_probabilities(
        scores, offsets, tags, spans.start, spans.end, factors, reverse, work, mass, probabilities
    )
    return probabilities
