"""The probability of a chunk, among all the chunkings that a sentence's constraints allow.

It takes the steps of `best_chunks` with sums of products, once from each end of the sentence.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inner_kernel
from ...kernels.simd import LANES, exp, largest, load, maximum, splat, store, subtract
from .best_chunks import B_TAG, CLOSED, E_TAG, I_TAG, S_TAG
from .punctuation import BEGIN, END, LONGEST_PAIR, SINGLE

#: A score counts as at most this far below the best of its token.
_RANGE = 20.0
#: Keeps a sum from reaching zero, which has no logarithm.
_TINY = 1e-200


class Sums(NamedTuple):
    """A row per token or per boundary, counted from where the pass began."""

    #: e to each score.
    factors: np.ndarray
    #: The summed paths to each state, scaled to add up to 1, and the logarithm of that scale.
    values: np.ndarray
    log_scales: np.ndarray
    #: The logarithm of the closed state's sum, for the forward and for the backward pass.
    log_closed: np.ndarray


class _Direction(NamedTuple):
    """Backward, a chunk is entered by its E tag and left by its B tag."""

    step: int
    entering_tag: int
    leaving_tag: int
    entering_bar: int
    leaving_bar: int


_FORWARD = _Direction(1, B_TAG, E_TAG, BEGIN, END)
_BACKWARD = _Direction(-1, E_TAG, B_TAG, END, BEGIN)


@inner_kernel
def _exponentiate(scores: np.ndarray, factors: np.ndarray) -> None:
    """Each token's scores are first made relative to its best, in place."""
    width = scores.shape[1]
    for row in range(0, scores.size, width):
        peaks = load(scores, row)
        for at in range(row + LANES, row + width, LANES):
            peaks = maximum(peaks, load(scores, at))
        peak = splat(largest(peaks))
        for at in range(row, row + width, LANES):
            relative = maximum(subtract(load(scores, at), peak), splat(-_RANGE))
            store(scores, at, relative)
            store(factors, at, exp(relative))


@inner_kernel
def _allowed(barred: int, prefix: int) -> float:
    return 0.0 if barred & prefix else 1.0


@inner_kernel
def _leave_outside(sums: Sums, done: int, token: int) -> None:
    sums.values[done + 1, CLOSED] = sums.values[done, CLOSED] * sums.factors[token, 0] + _TINY
    for state in range(1, sums.values.shape[1]):
        sums.values[done + 1, state] = 0


@inner_kernel
def _take_token(sums: Sums, barred: np.ndarray, done: int, token: int, way: _Direction) -> None:
    values, factors = sums.values, sums.factors
    entering = values[done, CLOSED] * _allowed(barred[token], way.entering_bar)
    alone = values[done, CLOSED] * _allowed(barred[token], SINGLE)
    may_leave, closed = _allowed(barred[token], way.leaving_bar), 0.0
    for label in range(values.shape[1] - 1):
        tag, inside = 4 * label, values[done, 1 + label]
        left = inside * factors[token, tag + way.leaving_tag] * may_leave
        closed += left + alone * factors[token, tag + S_TAG]
        entered = entering * factors[token, tag + way.entering_tag]
        values[done + 1, 1 + label] = inside * factors[token, tag + I_TAG] + entered
    values[done + 1, CLOSED] += closed


@inner_kernel
def _take_whole_pair(
    sums: Sums, barred: np.ndarray, done: int, first: int, last: int, way: _Direction
) -> None:
    values, factors, source = sums.values, sums.factors, done - abs(last - first)
    rescale = np.exp(sums.log_scales[source] - sums.log_scales[done])
    entering = values[source, CLOSED] * _allowed(barred[first], way.entering_bar)
    may_leave = _allowed(barred[last], way.leaving_bar)
    for label in range(values.shape[1] - 1):
        tag = 4 * label
        entered = entering * factors[first, tag + way.entering_tag]
        inside = (values[source, 1 + label] * factors[first, tag + I_TAG] + entered) * rescale
        for token in range(first + way.step, last, way.step):
            inside *= factors[token, tag + I_TAG]
        values[done + 1, CLOSED] += inside * factors[last, tag + way.leaving_tag] * may_leave
        values[done + 1, 1 + label] = inside * factors[last, tag + I_TAG]


@inner_kernel
def _sum_paths(
    sums: Sums, barred: np.ndarray, partner: np.ndarray, way: _Direction, log_closed: np.ndarray
) -> None:
    values, log_scales, size = sums.values, sums.log_scales, len(barred)
    for state in range(values.shape[1]):
        values[0, state] = state == CLOSED
    log_scales[0] = log_closed[0] = 0
    for done in range(size):
        token = done if way.step > 0 else size - 1 - done
        _leave_outside(sums, done, token)
        if partner[token] == 0:
            _take_token(sums, barred, done, token, way)
        elif -LONGEST_PAIR <= partner[token] * way.step < 0:
            _take_whole_pair(sums, barred, done, token + partner[token], token, way)
        mass = 0.0
        for state in range(values.shape[1]):
            mass += values[done + 1, state]
        log_closed[done + 1] = log_scales[done] + np.log(values[done + 1, CLOSED])
        log_scales[done + 1] = log_scales[done] + np.log(mass)
        for state in range(values.shape[1]):
            values[done + 1, state] *= 1 / mass


@inner_kernel
def sum_chunkings(scores: np.ndarray, barred: np.ndarray, partner: np.ndarray, sums: Sums) -> None:
    """Prepare `sums` and `scores` for `log_chance`."""
    _exponentiate(scores, sums.factors)
    _sum_paths(sums, barred, partner, _FORWARD, sums.log_closed[0])
    _sum_paths(sums, barred, partner, _BACKWARD, sums.log_closed[1])


@inner_kernel
def log_chance(scores: np.ndarray, sums: Sums, start: int, end: int, label: int) -> float:
    tag, size = 4 * label, len(scores)
    score = np.float64(scores[start, tag + (B_TAG if end > start + 1 else S_TAG)])
    for token in range(start + 1, end):
        score += scores[token, tag + (I_TAG if token < end - 1 else E_TAG)]
    before, after = sums.log_closed[0, start], sums.log_closed[1, size - end]
    return before + score + after - sums.log_closed[0, size]
