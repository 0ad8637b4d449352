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

import numba

_PUBLIC_OPTIONS = {"nogil": True, "error_model": "numpy"}
#: Our compiler reaches so far into numba that any later version compiles in its own way.
_NEWEST_TRIED = (0, 68)


def _known_options(**options: bool) -> dict[str, bool]:
    """Those of some private compiler options that this numba has."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


def _dispatcher(function: Callable[..., Any], **private_options: bool) -> Any:
    options: dict[str, Any] = _known_options(no_cfunc_wrapper=True, **private_options)
    if numba.version_info.short <= _NEWEST_TRIED:
        from .compiler import KernelCompiler

        options["pipeline_class"] = KernelCompiler
    return numba.njit(**_PUBLIC_OPTIONS, **options)(function)


def _cached(function: Callable[..., Any], **private_options: bool) -> Callable[..., Any]:
    dispatcher = _dispatcher(function, **private_options)
    try:
        from .cache import KernelCache, NullCache, is_supported

        if not is_supported() or not isinstance(dispatcher._cache, NullCache):
            raise TypeError("numba keeps a function's cache in another way.")
        dispatcher._cache = KernelCache(function)
    except (ImportError, AttributeError, TypeError):
        with suppress(RuntimeError):  # no cache folder is writable
            dispatcher.enable_caching()
    return dispatcher


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel that neither makes nor returns an array.

    It can then skip reference counting, which otherwise costs two atomic operations per array
    per call, more than many kernels' own work.
    """
    return _cached(function, _nrt=False)


def inner_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A `kernel` that only other kernels may call. It is cached as a part of them."""
    return _dispatcher(function, no_cpython_wrapper=True, _nrt=False)


def allocating_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel that may make arrays."""
    return _cached(function, _nrt=True)
