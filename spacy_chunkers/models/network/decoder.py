"""The best chunks that punctuation allows, and the probability of each.

A chunking scores the sum of its tokens' IOBES scores. The search runs over the boundaries
between tokens. At each, the state is either closed, or inside a chunk with some label.

A paired quote or bracket is outside any chunk, unless the whole pair lies in one chunk. So a
step over such a token can only be O, and one more kind of step jumps over a whole pair.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Spans
from ...errors import ChunkerError
from ...kernels.jit import inner_kernel, kernel
from ...kernels.simd import LANES, exp, largest, load, maximum, padded, splat, store, subtract
from .punctuation import BEGIN, END, SINGLE, Constraints

#: A pair whose marks are further apart than this is never inside a chunk.
LONGEST_PAIR = 32
#: Where a label's tags are in a row of scores: tag 0 is O, and label k's tags are 4k + these.
_I, _B, _E, _S = 1, 2, 3, 4
#: For probabilities, a score counts as at most this far below the best of its token.
_RANGE = 20.0
_IMPOSSIBLE = -1e30
#: The logarithm of the highest probability, which 32-bit sums can still tell from 1.
_NEARLY_CERTAIN = -1e-6


class _Tables(NamedTuple):
    """A row per boundary of a sentence. Column 0 is the closed state, and 1 + k is label k's."""

    values: np.ndarray
    #: Where the state's chunk starts on its best path. For the closed state, the last chunk.
    starts: np.ndarray
    #: The label of that last chunk, or -1 if the last token is outside.
    labels: np.ndarray
    #: The logarithms of the forward and backward sums of the closed state, and of `values`' scale.
    log_sums: np.ndarray


@inner_kernel
def _search(scores: np.ndarray, barred: np.ndarray, partner: np.ndarray, tables: _Tables) -> None:
    values, starts, labels = tables.values, tables.starts, tables.labels
    n_labels = values.shape[1] - 1
    for label in range(n_labels):
        values[0, 1 + label] = _IMPOSSIBLE
    values[0, 0] = 0
    for last in range(len(scores)):
        closed, closed_start, closed_label = values[last, 0] + scores[last, 0], last, -1
        first = last + partner[last]
        is_jump = 0 < last - first <= LONGEST_PAIR
        can_step = is_jump or first == last
        first = first if is_jump else last
        no_begin = _IMPOSSIBLE if barred[first] & BEGIN else 0.0
        no_end = _IMPOSSIBLE if barred[last] & END else 0.0
        no_single = _IMPOSSIBLE if barred[last] & SINGLE else 0.0
        for label in range(n_labels):
            tag, start = 4 * label, starts[first, 1 + label]
            going_on = values[first, 1 + label] if can_step else _IMPOSSIBLE
            before = values[first, 0] if can_step else _IMPOSSIBLE
            begun = before + scores[first, tag + _B] + no_begin
            single = before + scores[last, tag + _S] + no_single
            if is_jump:
                going_on += scores[first, tag + _I]
                if begun > going_on:
                    going_on, start = begun, first
                for inner in range(first + 1, last):
                    going_on += scores[inner, tag + _I]
                begun = single = _IMPOSSIBLE
            ended = going_on + scores[last, tag + _E] + no_end
            if ended > closed:
                closed, closed_start, closed_label = ended, start, label
            if single > closed:
                closed, closed_start, closed_label = single, last, label
            going_on += scores[last, tag + _I]
            values[last + 1, 1 + label] = begun if begun > going_on else going_on
            starts[last + 1, 1 + label] = last if begun > going_on else start
        values[last + 1, 0], starts[last + 1, 0] = closed, closed_start
        labels[last + 1] = closed_label


@inner_kernel
def _sum_paths(
    factors: np.ndarray, barred: np.ndarray, partner: np.ndarray, tables: _Tables, backward: int
) -> None:
    """The same recursion with sums of products. Backward, B and E trade places."""
    values, log_sums, size = tables.values, tables.log_sums[backward], len(factors)
    log_scales, n_labels, step = tables.log_sums[2], values.shape[1] - 1, 1 - 2 * backward
    opening, closing = (_E, _B) if backward else (_B, _E)
    opening_bit, closing_bit = (END, BEGIN) if backward else (BEGIN, END)
    for label in range(n_labels):
        values[0, 1 + label] = 0
    values[0, 0], log_sums[0], log_scales[0] = 1, 0, 0
    for done in range(size):
        last = size - 1 - done if backward else done
        distance = -partner[last] * step
        is_jump = 0 < distance <= LONGEST_PAIR
        source = done - distance if is_jump else done
        first = last + partner[last] if is_jump else last
        weight = 1.0 if distance == 0 else 0.0
        if is_jump:
            weight = np.exp(log_scales[source] - log_scales[done])
        before = values[source, 0] * weight
        may_open = 0.0 if barred[first] & opening_bit else before
        may_close = 0.0 if barred[last] & closing_bit else 1.0
        may_stand_alone = 0.0 if is_jump or barred[last] & SINGLE else before
        closed, mass = values[done, 0] * factors[last, 0], 0.0
        for label in range(n_labels):
            tag, going_on = 4 * label, values[source, 1 + label] * weight
            begun = may_open * factors[first, tag + opening]
            if is_jump:
                going_on, begun = going_on * factors[first, tag + _I] + begun, 0.0
                for inner in range(1, distance):
                    going_on *= factors[first + inner * step, tag + _I]
            ended = going_on * factors[last, tag + closing] * may_close
            closed += ended + may_stand_alone * factors[last, tag + _S]
            going_on = going_on * factors[last, tag + _I] + begun
            values[done + 1, 1 + label] = going_on
            mass += going_on
        closed += 1e-200
        values[done + 1, 0], mass = closed, mass + closed
        for state in range(n_labels + 1):
            values[done + 1, state] *= 1 / mass
        log_scales[done + 1] = log_scales[done] + np.log(mass)
        log_sums[done + 1] = log_scales[done] + np.log(closed)


@kernel
def _decode(
    scores: np.ndarray,
    offsets: np.ndarray,
    constraints: Constraints,
    tables: _Tables,
    factors: np.ndarray,
    found: np.ndarray,
    chances: np.ndarray,
    slope: float,
    shift: float,
) -> int:
    """Fill the ends of `chances` and of the rows of `found`: starts, ends and labels.

    Returns where the chunks begin in them.
    """
    place, width = len(chances), scores.shape[1]
    for sentence in range(len(offsets) - 2, -1, -1):
        first, size = offsets[sentence], offsets[sentence + 1] - offsets[sentence]
        own = scores[first : first + size]
        barred, partner = constraints.barred[first:], constraints.partner[first:]
        _search(own, barred, partner, tables)
        if len(factors):
            for token in range(size):
                peaks = load(own, token * width)
                for at in range(token * width + LANES, (token + 1) * width, LANES):
                    peaks = maximum(peaks, load(own, at))
                peak = splat(largest(peaks))
                for at in range(token * width, (token + 1) * width, LANES):
                    relative = maximum(subtract(load(own, at), peak), splat(-_RANGE))
                    store(own, at, relative)
                    store(factors, at, exp(relative))
            for backward in range(2):
                _sum_paths(factors[:size], barred, partner, tables, backward)
        end = size
        while end > 0:
            start, label = tables.starts[end, 0], tables.labels[end]
            if not 0 <= start < end:  # only scores that are not numbers lead here
                start, label = end - 1, -1
            if label >= 0:
                place -= 1
                found[0, place] = first + start
                found[1, place] = first + end
                found[2, place] = label
            if label >= 0 and len(factors):
                sums, tag = tables.log_sums, 4 * label
                score = np.float64(own[start, tag + (_B if end > start + 1 else _S)])
                for token in range(start + 1, end):
                    score += own[token, tag + (_I if token < end - 1 else _E)]
                log_chance = sums[0, start] + score + sums[1, size - end] - sums[0, size]
                log_chance = log_chance if log_chance < _NEARLY_CERTAIN else _NEARLY_CERTAIN
                logit = log_chance - np.log(1 - np.exp(log_chance))
                chances[place] = 1 / (1 + np.exp(-(slope * logit + shift)))
            end = start
    return place


def decode(
    scores: np.ndarray,
    offsets: np.ndarray,
    constraints: Constraints,
    n_labels: int,
    *,
    calibration: tuple[float, float] | None,
) -> Spans:
    """`scores` has a row per token, padded with low values, and is overwritten.

    The constraints come from `find_constraints` for the same sentences. With a `calibration` of
    (slope, shift), a span of probability p gets the score whose logit is slope * logit(p) + shift.
    """
    n_tokens, lengths = int(offsets[-1]), offsets[1:] - offsets[:-1]
    fits = scores.shape == (n_tokens, padded(1 + 4 * n_labels)) and offsets[0] == 0
    if (
        not fits
        or np.count_nonzero(lengths < 1)
        or any(len(array) != n_tokens for array in constraints)
    ):
        raise ChunkerError(
            "The scores do not fit the sentences and labels. Give a padded row each."
        )
    longest = int(lengths.max(initial=0))
    tables = _Tables(
        values=np.empty((longest + 1, n_labels + 1)),
        starts=np.zeros((longest + 1, n_labels + 1), np.int32),
        labels=np.empty(longest + 1, np.int32),
        log_sums=np.zeros((3, longest + 1)),
    )
    factors = np.empty((longest if calibration else 0, scores.shape[1]), np.float32)
    found, chances = np.empty((3, n_tokens), np.int64), np.empty(n_tokens, np.float32)
    slope, shift = map(float, calibration or (1, 0))
    first = _decode(scores, offsets, constraints, tables, factors, found, chances, slope, shift)
    starts, ends, labels = found[:, first:]
    return Spans(starts, ends, labels, score=chances[first:] if calibration else None)
