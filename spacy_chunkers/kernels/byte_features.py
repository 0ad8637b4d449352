"""Dense features as bytes: a row per token, in which `BYTE_ONE` stands for 1."""

import numpy as np

from .jit import inner_kernel
from .simd import LANES, load, multiply_add, splat, total

BYTE_ONE = 127


@inner_kernel
def unit_scale(rows: np.ndarray, row: int) -> np.float32:
    """What gives a row the length `BYTE_ONE`. A row of zeros stays one."""
    width, squares = rows.shape[1], splat(0.0)
    for at in range(row * width, (row + 1) * width, LANES):
        squares = multiply_add(load(rows, at), load(rows, at), squares)
    return np.float32(BYTE_ONE) / np.sqrt(total(squares) + np.float32(1e-20))
