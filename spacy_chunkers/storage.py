"""The model file format, and writes that never leave half a file."""

import hashlib
import os
import shutil
import struct
import uuid
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np
import srsly

from .errors import ChunkerError

#: The newest format. A model is saved in the oldest one that can hold it.
FORMAT_VERSION = 5
_MAGIC = b"SPCHUNK\n"
_HEADER = struct.Struct("<8sI32s")  # magic, format version, SHA-256 of the rest
_LEVEL, _LARGE, _SAMPLE = 4, 200_000_000, 1_000_000

State = dict[str, Any]


def _is_worth_compressing(content: bytes) -> bool:
    """A transformer's weights would take many seconds, and hardly shrink."""
    if len(content) < _LARGE:
        return True
    sample = content[len(content) // 2 : len(content) // 2 + _SAMPLE]
    return len(zlib.compress(sample, _LEVEL)) < len(sample) / 2


def pack(state: State, version: int = 1) -> bytes:
    """Serialize plain values and NumPy arrays."""
    content = srsly.msgpack_dumps(state)
    body = zlib.compress(content, _LEVEL if _is_worth_compressing(content) else 0)
    return _HEADER.pack(_MAGIC, version, hashlib.sha256(body).digest()) + body


def unpack(data: bytes) -> State:
    if len(data) < _HEADER.size or not data.startswith(_MAGIC):
        raise damaged("it does not start with a spacy-chunkers header")
    _, version, digest = _HEADER.unpack_from(data)
    if version > FORMAT_VERSION:
        raise ChunkerError(
            f"The model has format {version}, and this spacy-chunkers reads formats up to "
            f"{FORMAT_VERSION}. Upgrade spacy-chunkers."
        )
    body = data[_HEADER.size :]
    if version < 1 or hashlib.sha256(body).digest() != digest:
        raise damaged("it is truncated or altered, so its checksum fails")
    try:
        return srsly.msgpack_loads(zlib.decompress(body))
    except (zlib.error, ValueError, TypeError) as error:
        raise damaged("its content cannot be unpacked") from error


def damaged(reason: str) -> ChunkerError:
    return ChunkerError(
        f"The model file is damaged: {reason}. Restore it from a copy, or train it again."
    )


def require(condition: Any, what: str) -> None:
    """Check loaded data before a kernel trusts it."""
    if not condition:
        raise damaged(f"it has invalid {what}")


def load_array(
    state: State, name: str, dtype: Any, shape: tuple[int | None, ...], below: int | None = None
) -> np.ndarray:
    """A checked copy of a loaded array. `None` is any size; `below` bounds indices."""
    array = state[name]
    require(isinstance(array, np.ndarray) and array.dtype == dtype, name)
    require(array.ndim == len(shape), name)
    require(all(want in (None, size) for want, size in zip(shape, array.shape, strict=True)), name)
    require(array.dtype.kind != "f" or np.isfinite(array).all(), name)
    require(below is None or ((array >= 0) & (array < below)).all(), name)
    return np.array(array, order="C")


def load_offsets(state: State, name: str, total: int, count: int | None = None) -> np.ndarray:
    """Checked offsets that cut `total` items into `count` runs."""
    offsets = load_array(state, name, np.int64, (None if count is None else count + 1,))
    require(len(offsets) and offsets[0] == 0 and offsets[-1] == total, name)
    require((offsets[1:] >= offsets[:-1]).all(), name)
    return offsets


def to_planes(values: np.ndarray) -> np.ndarray:
    """Group integers' bytes by significance, which compresses far better."""
    little = values.astype(values.dtype.newbyteorder("<"))
    return np.ascontiguousarray(little.view(np.uint8).reshape(-1, values.itemsize).T)


def load_planes(state: State, name: str, dtype: Any) -> np.ndarray:
    planes = load_array(state, name, np.uint8, (np.dtype(dtype).itemsize, None))
    return planes.T.copy().view(np.dtype(dtype).newbyteorder("<")).ravel().astype(dtype)


def _is_stream(path: Path) -> bool:
    """Whether a path is a pipe, a device or an open descriptor, which cannot be replaced."""
    is_descriptor = str(path).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/"))
    return is_descriptor or (path.exists() and not path.is_file())


@contextmanager
def atomic_write(path: Path) -> Iterator[IO[bytes]]:
    """Write beside `path`, and replace it only when all has been written.

    A link is followed, and a file keeps its permissions. What is not a file is written directly.
    """
    if _is_stream(path):
        with path.open("ab") as stream:
            yield stream
        return
    path = Path(os.path.realpath(path))
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{uuid.uuid4().hex}.partial")
    try:
        with partial.open("xb") as file:
            if path.exists():
                shutil.copymode(path, partial)
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
