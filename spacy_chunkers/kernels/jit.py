"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any

from numba import njit

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first use, without the GIL, with a disk cache if there is room for one.

    Kernels check no index: the Python function in front of each one does. They avoid
    `parallel`, which can abort after a fork, and `fastmath`, which breaks infinities.
    """
    try:
        return njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # no cache folder is writable
        return njit(**_OPTIONS)(function)
