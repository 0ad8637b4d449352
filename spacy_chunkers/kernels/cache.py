"""The disk cache of compiled kernels. It builds on numba's private names.

numba's own cache is not read where it cannot be written, and does not notice a change to a kernel
that another one calls. Here a file's name says all that its code depends on, so a file is either
right or not found, whichever folder it lies in.
"""

import hashlib
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.base import BaseContext
from numba.core.caching import NullCache
from numba.core.codegen import CodeLibrary, CPUCodegen
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps
from numba.misc.appdirs import user_cache_dir

from ..storage import atomic_write

_PACKAGE = Path(__file__).parent.parent
_OWN_FOLDER = _PACKAGE / "__pycache__"
#: These hold no kernel, and nothing that a kernel reads.
_WITHOUT_KERNELS = (
    *("active_learning", "bundles", "cli", "compat", "documents", "extraction"),
    *("formats", "gold", "phrases", "tables", "treebanks"),
)
_DIGEST_LENGTH = 16


def is_supported() -> bool:
    """Whether this numba has every private name that `KernelCache` uses."""
    used = [
        (CompileResult, "_reduce"),
        (CompileResult, "_rebuild"),
        (CompileResult, "codegen"),
        (CPUCodegen, "magic_tuple"),
        (CodeLibrary, "has_dynamic_globals"),
        (BaseContext, "refresh"),
        (numba.config, "CACHE_DIR"),
    ]
    return all(hasattr(owner, name) for owner, name in used)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:_DIGEST_LENGTH]


@cache
def _sources_digest() -> str:
    folders = [path for path in sorted(_PACKAGE.iterdir()) if path.name not in _WITHOUT_KERNELS]
    sources = [source for folder in folders for source in sorted(folder.rglob("*.py"))]
    return _digest(b"".join(map(Path.read_bytes, [_PACKAGE / "arrays.py", *sources])))


def _folders() -> list[Path]:
    """All are read. The first one that can be written gets the new kernels."""
    usual = [_OWN_FOLDER, Path(user_cache_dir("spacy-chunkers", appauthor=False))]
    chosen = numba.config.CACHE_DIR
    return [Path(chosen, "spacy-chunkers"), *usual] if chosen else usual


class KernelCache(NullCache):
    """A file holds a checksum, and then one kernel for one signature and one processor."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__module__}.{function.__qualname__}"

    def _file_name(self, signature: Any, codegen: Any) -> str:
        versions = (sys.implementation.cache_tag, numba.__version__)
        target = _digest(repr((signature, codegen.magic_tuple(), versions)).encode())
        return f"{self._name}-{_sources_digest()}-{target}.nbc"

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        for folder in _folders():
            with suppress(Exception):  # a missing or damaged file: compile again
                stored = (folder / self._file_name(signature, context.codegen())).read_bytes()
                checksum, content = stored[:_DIGEST_LENGTH], stored[_DIGEST_LENGTH:]
                if checksum.decode() == _digest(content):
                    return CompileResult._rebuild(context, *pickle.loads(content))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # addresses in this process
            return
        content = dumps(compiled._reduce())
        for folder in _folders():
            with suppress(OSError):  # a full disk, or a folder that cannot be written
                with atomic_write(folder / self._file_name(signature, compiled.codegen)) as file:
                    file.write(_digest(content).encode() + content)
                if folder == _OWN_FOLDER:  # the others may serve several installations
                    self._remove_outdated()
                return

    def _remove_outdated(self) -> None:
        for path in _OWN_FOLDER.glob(f"{self._name}-*.nbc"):
            if _sources_digest() not in path.name:
                path.unlink(missing_ok=True)
