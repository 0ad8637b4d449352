"""The best chunks that punctuation allows, and the probability of each."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ...arrays import Spans
from ...errors import ChunkerError
from ...features.punctuation import Constraints
from ...kernels.jit import kernel
from ...kernels.simd import LANES, padded
from ...threads import Steps
from .best_chunks import NO_LABEL, last_chunk, search
from .chunk_chances import LOG_SUM, SHARE, sum_paths
from .steps import IMPOSSIBLE, score_steps

#: The highest probability, which 32-bit sums can still tell from 1.
_NEARLY_CERTAIN = 1 - 1e-6


class _Room(NamedTuple):
    """Working arrays for one sentence at a time."""

    row: np.ndarray
    steps: np.ndarray
    outside: np.ndarray
    closed: np.ndarray
    inside: np.ndarray
    #: Empty if no probabilities are wanted.
    factors: np.ndarray
    sums: np.ndarray

    @classmethod
    def of(cls, longest: int, n_labels: int, *, has_sums: bool) -> "_Room":
        n_lanes = padded(n_labels)
        return cls(
            row=np.full(4 * n_lanes + LANES, IMPOSSIBLE),
            steps=np.empty((longest, 4, n_lanes), np.float32),
            outside=np.empty(longest, np.float32),
            closed=np.empty(longest + 1),
            inside=np.empty((longest + 1, n_lanes), np.float32),
            factors=np.empty(4 * n_lanes if has_sums else 0, np.float32),
            sums=np.empty((2, longest + 1, 2)),
        )


@kernel
def _decode(
    scores: np.ndarray,
    offsets: np.ndarray,
    barred: np.ndarray,
    partners: np.ndarray,
    n_labels: int,
    room: _Room,
    found: np.ndarray,
    chances: np.ndarray,
    slope: float,
    shift: float,
) -> int:
    """Fill the ends of `chances` and of the rows of `found`: starts, ends and labels.

    Returns where the chunks begin in them.
    """
    row, steps, outside, closed, inside, factors, sums = room
    place = len(chances)
    for sentence in range(len(offsets) - 2, -1, -1):
        first, size = offsets[sentence], offsets[sentence + 1] - offsets[sentence]
        partner = partners[first : first + size]
        score_steps(scores[first : first + size], barred[first:], partner, row, steps, outside)
        if len(factors):
            for direction in range(2):
                sum_paths(steps, factors, outside, partner, direction == 1, sums[direction], inside)
        search(steps, outside, partner, closed, inside)
        end = size
        while end > 0:
            start, label, score = last_chunk(steps, outside, partner, closed, inside, n_labels, end)
            if label != NO_LABEL:
                place -= 1
                found[0, place] = first + start
                found[1, place] = first + end
                found[2, place] = label
            if label != NO_LABEL and len(factors):
                before, after, whole = sums[0, start], sums[1, size - end], sums[0, size]
                chance = np.exp(before[LOG_SUM] + score + after[LOG_SUM] - whole[LOG_SUM])
                chance *= before[SHARE] * after[SHARE] / whole[SHARE]
                chance = chance if chance < _NEARLY_CERTAIN else _NEARLY_CERTAIN
                logit = np.log(chance / (1 - chance))
                chances[place] = 1 / (1 + np.exp(-(slope * logit + shift)))
            end = start
    return place


def decoding(
    scores: np.ndarray,
    offsets: np.ndarray,
    constraints: Constraints,
    n_labels: int,
    *,
    calibration: tuple[float, float] | None,
) -> Steps[Spans]:
    """`scores` has a row per token, padded with low values.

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
            "The scores do not fit the sentences and labels. Pass a padded row each."
        )
    room = _Room.of(int(lengths.max(initial=0)), n_labels, has_sums=calibration is not None)
    found, chances = np.empty((3, n_tokens), np.int64), np.empty(n_tokens, np.float32)
    slope, shift = map(float, calibration or (1, 0))
    first = yield partial(
        _decode,
        scores,
        offsets,
        constraints.barred,
        constraints.partner,
        n_labels,
        room,
        found,
        chances,
        slope,
        shift,
    )
    starts, ends, labels = found[:, first:]
    return Spans(starts, ends, labels, score=chances[first:] if calibration else None)
