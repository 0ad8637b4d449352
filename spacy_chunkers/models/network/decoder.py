"""The best chunks that punctuation allows, and the probability of each."""

import numpy as np

from ...arrays import Spans
from ...errors import ChunkerError
from ...kernels.jit import inner_kernel, kernel
from ...kernels.simd import padded
from .best_chunks import CLOSED, NO_LABEL, Paths, search
from .chunk_chances import Sums, log_chance, sum_chunkings
from .punctuation import Constraints

#: The logarithm of the highest probability, which 32-bit sums can still tell from 1.
_NEARLY_CERTAIN = -1e-6


@inner_kernel
def _calibrated(logarithm: float, slope: float, shift: float) -> float:
    logarithm = logarithm if logarithm < _NEARLY_CERTAIN else _NEARLY_CERTAIN
    logit = logarithm - np.log(1 - np.exp(logarithm))
    return 1 / (1 + np.exp(-(slope * logit + shift)))


@kernel
def _decode(
    scores: np.ndarray,
    offsets: np.ndarray,
    constraints: Constraints,
    paths: Paths,
    sums: Sums,
    found: np.ndarray,
    chances: np.ndarray,
    calibration: tuple[float, float],
) -> int:
    """Fill the ends of `chances` and of the rows of `found`: starts, ends and labels.

    Returns where the chunks begin in them.
    """
    place, wants_chances = len(chances), len(sums.factors) > 0
    for sentence in range(len(offsets) - 2, -1, -1):
        first = offsets[sentence]
        tokens = slice(first, offsets[sentence + 1])
        own, barred = scores[tokens], constraints.barred[tokens]
        search(own, barred, constraints.partner[tokens], paths)
        if wants_chances:
            sum_chunkings(own, barred, constraints.partner[tokens], sums)
        end = len(own)
        while end > 0:
            start, label = paths.starts[end, CLOSED], paths.labels[end]
            if not 0 <= start < end:  # only scores that are not numbers lead here
                start, label = end - 1, NO_LABEL
            if label != NO_LABEL:
                place -= 1
                found[0, place] = first + start
                found[1, place] = first + end
                found[2, place] = label
                if wants_chances:
                    logarithm = log_chance(own, sums, start, end, label)
                    chances[place] = _calibrated(logarithm, calibration[0], calibration[1])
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
    paths = Paths(
        values=np.empty((longest + 1, n_labels + 1)),
        starts=np.zeros((longest + 1, n_labels + 1), np.int32),
        labels=np.empty(longest + 1, np.int32),
    )
    sums = Sums(
        factors=np.empty((longest if calibration else 0, scores.shape[1]), np.float32),
        values=paths.values,  # which the search no longer needs
        log_scales=np.empty(longest + 1),
        log_closed=np.empty((2, longest + 1)),
    )
    found, chances = np.empty((3, n_tokens), np.int64), np.empty(n_tokens, np.float32)
    slope, shift = map(float, calibration or (1, 0))
    first = _decode(scores, offsets, constraints, paths, sums, found, chances, (slope, shift))
    starts, ends, labels = found[:, first:]
    return Spans(starts, ends, labels, score=chances[first:] if calibration else None)
