"""How kernels are compiled.

Kernels run without the GIL and check no index: the Python function in front of each one
does. They avoid `parallel`, which can abort after a fork, and `fastmath`, which breaks
infinities. Each compiles on first use, into a disk cache if there is room for one.
"""

from collections.abc import Callable
from typing import Any

from numba import njit


def _compile(function: Callable[..., Any], counts_references: bool) -> Callable[..., Any]:
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return njit(cache=True, _nrt=counts_references, **options)(function)
    except RuntimeError:  # no cache folder is writable
        return njit(_nrt=counts_references, **options)(function)


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel that neither makes nor returns an array.

    It can then skip reference counting, which otherwise costs two atomic operations per array
    per call, more than many kernels' own work.
    """
    return _compile(function, counts_references=False)


def allocating_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel that may make arrays."""
    return _compile(function, counts_references=True)
