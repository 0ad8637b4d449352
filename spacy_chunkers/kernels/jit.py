"""How kernels are compiled.

Kernels run without the GIL and check no index: the Python function in front of each one
does. They avoid `parallel`, which can abort after a fork, and `fastmath`, which breaks
infinities. Each compiles on first use, into a disk cache if there is room for one.

numba's private names make kernels quicker and their cache safer. Where a version of numba
lacks one, its public interface is used.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numba import njit

_PUBLIC_OPTIONS = {"nogil": True, "error_model": "numpy"}


def _known_options(**options: bool) -> dict[str, bool]:
    """Those of some private compiler options that this numba has."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


def _with_our_cache(function: Callable[..., Any], options: dict[str, Any]) -> Callable[..., Any]:
    from .cache import KernelCache

    dispatcher = njit(**options)(function)
    if not hasattr(dispatcher, "_cache"):
        raise AttributeError("numba keeps a function's cache elsewhere.")
    dispatcher._cache = KernelCache(function)
    return dispatcher


def _compile(function: Callable[..., Any], **private_options: bool) -> Callable[..., Any]:
    options = _PUBLIC_OPTIONS | _known_options(no_cfunc_wrapper=True, **private_options)
    with suppress(RuntimeError):  # no cache folder is writable
        try:
            return _with_our_cache(function, options)
        except (ImportError, AttributeError, TypeError):
            return njit(cache=True, **options)(function)
    return njit(**options)(function)


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel that neither makes nor returns an array.

    It can then skip reference counting, which otherwise costs two atomic operations per array
    per call, more than many kernels' own work.
    """
    return _compile(function, _nrt=False)


def inner_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A `kernel` that only other kernels may call. It is cached as a part of them."""
    private = _known_options(no_cfunc_wrapper=True, no_cpython_wrapper=True, _nrt=False)
    return njit(**_PUBLIC_OPTIONS, **private)(function)


def allocating_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel that may make arrays."""
    return _compile(function, _nrt=True)
