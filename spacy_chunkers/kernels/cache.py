"""A disk cache for kernels that is safer than numba's own. It builds on numba's private names."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile

#: The folders that hold kernels, and the constants that kernels read.
_KERNEL_FOLDERS = ("features", "kernels", "models", "phrases", "pipeline")


@cache
def _sources_digest() -> str:
    package, digest = Path(__file__).parent.parent, hashlib.sha256()
    for folder in _KERNEL_FOLDERS:
        for source in sorted((package / folder).rglob("*.py")):
            digest.update(source.read_bytes())
    return digest.hexdigest()


class KernelCache(FunctionCache):
    """A cache that any change to any kernel's source empties, and that survives damage.

    A compiled kernel contains the kernels that it calls, and numba watches only its own file.
    """

    _cache_file: Any

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        if not isinstance(self._cache_file, IndexDataCacheFile):
            raise TypeError("numba keeps its cache in another way.")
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
