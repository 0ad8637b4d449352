"""Choosing how a network's scores become probabilities, on held-out gold."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

#: The scores are multiplied by this. A chunk is scored at both ends, so they are too sure.
SHARPNESSES = (0.4, 0.5, 0.6, 0.7, 0.85, 1.0)
_SLOPES, _SHIFTS = np.linspace(0.4, 1.6, 25), np.linspace(-1, 1, 21)
#: The score of each span that a network finds, and whether it is right.
Outcomes = tuple[np.ndarray, np.ndarray]


class Calibration(NamedTuple):
    sharpness: float = 1
    slope: float = 1
    shift: float = 0


def recalibrated(chances: np.ndarray, slope: float, shift: float) -> np.ndarray:
    """As the decoder does it."""
    sure, unsure = np.exp(shift) * chances**slope, (1 - chances) ** slope
    return sure / (sure + unsure)


def _log_loss(chances: np.ndarray, is_right: np.ndarray) -> float:
    return float(-np.log(np.maximum(np.where(is_right, chances, 1 - chances), 1e-6)).mean())


def best_calibration(
    outcomes_at: Callable[[float], Mapping[str, Outcomes]], weights: Mapping[str, float]
) -> Calibration:
    """`outcomes_at` a sharpness are by held-out part, as are the `weights` of their log losses."""
    losses = {}
    for sharpness in SHARPNESSES:
        outcomes = outcomes_at(sharpness)
        for slope in _SLOPES:
            for shift in _SHIFTS:
                losses[Calibration(sharpness, slope, shift)] = sum(
                    weights[name] * _log_loss(recalibrated(chances, slope, shift), right)
                    for name, (chances, right) in outcomes.items()
                    if len(right)
                )
    best = min(losses, key=losses.__getitem__)
    print(f"Sharpness {best.sharpness:.2f}, slope {best.slope:.2f}, shift {best.shift:.2f}")
    return best
