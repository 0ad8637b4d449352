"""Platt scaling: a span of probability p gets the score whose logit is slope * logit(p) + shift."""

import numpy as np

from ...storage import State, load_array, require

#: The slope and the shift.
Calibration = tuple[float, float]
UNCALIBRATED: Calibration = (1.0, 0.0)
#: What training with margins usually needs, and how many spans' worth that guess counts for.
USUAL: Calibration = (0.5, -0.75)
_PULL = np.array([20.0, 2.0])
_LIMITS = np.array([0.02, -4.5]), np.array([4.5, 4.5])
_STEPS = 100


def fit_calibration(chances: np.ndarray, is_right: np.ndarray) -> Calibration:
    """The least log loss on held-out spans, drawn to `USUAL` where they are few.

    Each step minimizes a quadratic bound on the loss (Böhning & Lindsay 1988), so none overshoots.
    """
    chances = np.clip(chances.astype(float), 1e-6, 1 - 1e-6)
    inputs = np.column_stack([np.log(chances / (1 - chances)), np.ones(len(chances))])
    bound, fitted = np.linalg.inv(inputs.T @ inputs / 4 + np.diag(_PULL)), np.array(USUAL)
    for _ in range(_STEPS):
        errors = 1 / (1 + np.exp(-inputs @ fitted)) - is_right
        fitted -= bound @ (errors @ inputs + _PULL * (fitted - USUAL))
    slope, shift = np.clip(fitted, *_LIMITS).astype(np.float32).tolist()
    return slope, shift


def load_calibration(state: State) -> Calibration:
    slope, shift = load_array(state, "calibration", np.float32, (2,)).tolist()
    require(0 < slope < 5 and abs(shift) < 5, "calibration")
    return slope, shift
