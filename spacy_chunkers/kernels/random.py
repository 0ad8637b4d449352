"""Seeded random numbers inside kernels."""

import numpy as np

from .jit import inner_kernel

#: Knuth's constants for a linear congruential generator on 64 bits.
_MULTIPLIER, _INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)


@inner_kernel
def next_state(state: np.uint64) -> np.uint64:
    """Use the high 32 bits, since the low ones repeat soon."""
    return state * _MULTIPLIER + _INCREMENT
