"""How kernels are compiled.

Kernels run without the GIL and check no index: the Python function in front of each one
does. They avoid `parallel`, which can abort after a fork, and `fastmath`, which breaks
infinities. Each compiles on first use, into a disk cache if there is room for one.
"""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache, IndexDataCacheFile

#: The folders that hold kernels, and the constants that kernels read.
_KERNEL_FOLDERS = ("features", "kernels", "models")


@cache
def _sources_digest() -> str:
    package, digest = Path(__file__).parent.parent, hashlib.sha256()
    for folder in _KERNEL_FOLDERS:
        for source in sorted((package / folder).rglob("*.py")):
            digest.update(source.read_bytes())
    return digest.hexdigest()


class _KernelCache(FunctionCache):
    """A cache that any change to any kernel's source empties, and that survives damage.

    A compiled kernel contains the kernels that it calls, and numba watches only its own file.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = IndexDataCacheFile(
            cache_path=self.cache_path,
            filename_base=self._impl.filename_base,
            source_stamp=_sources_digest(),
        )

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a broken pickle can raise anything: compile again
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):  # a full disk, or a broken index that cannot be replaced
            super().save_overload(signature, compiled)


def _compile(
    function: Callable[..., Any], counts_references: bool, **more: bool
) -> Callable[..., Any]:
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, **more}
    dispatcher = njit(_nrt=counts_references, **options)(function)
    with suppress(RuntimeError):  # no cache folder is writable
        dispatcher._cache = _KernelCache(function)
    return dispatcher


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel that neither makes nor returns an array.

    It can then skip reference counting, which otherwise costs two atomic operations per array
    per call, more than many kernels' own work.
    """
    return _compile(function, counts_references=False)


def inner_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A `kernel` that only other kernels may call, which compiles sooner."""
    return _compile(function, counts_references=False, no_cpython_wrapper=True)


def allocating_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel that may make arrays."""
    return _compile(function, counts_references=True)
