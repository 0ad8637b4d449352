"""Finding and decoding input files: the one place that turns bytes into lines."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from ..errors import ChunkerError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNDECODED = "\udc80"
_NOT_TEXT = re.compile(f"[\0{_UNDECODED}]")
codecs.register_error("spacy_chunkers.mark", lambda error: (_UNDECODED, error.end))  # type: ignore[attr-defined]


def list_files(path: str | Path) -> list[Path]:
    """A file itself, or the files below a folder in order, hidden ones aside."""
    path = Path(path)
    if not path.exists():
        raise ChunkerError(f"{path} does not exist. Give the path of a file or a folder.")
    if not path.is_dir():
        return [path]
    files = sorted(
        file
        for file in path.rglob("*")
        if file.is_file() and not any(part[0] == "." for part in file.relative_to(path).parts)
    )
    if not files:
        raise ChunkerError(f"The folder {path} holds no files. Give a folder with data in it.")
    return files


def _detect(head: bytes, encoding: str | None) -> str:
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if encoding is not None:
        try:
            b"\n".decode(encoding, "ignore")
        except LookupError:
            raise ChunkerError(
                f"The encoding {encoding!r} is unknown. Use a name such as cp1252 or shift_jis."
            ) from None
        return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def decode_lines(stream: IO[bytes], name: str, encoding: str | None = None) -> Iterator[str]:
    """The lines of a stream, gzipped or not, without their ends. See also `check_decoded`."""
    buffered: Any = stream if hasattr(stream, "peek") else io.BufferedReader(stream)  # type: ignore[type-var]
    try:
        if buffered.peek(2)[:2] == b"\x1f\x8b":
            buffered = gzip.GzipFile(fileobj=buffered)
        codec = _detect(buffered.peek(4096)[:4096], encoding)
        for line in io.TextIOWrapper(buffered, codec, errors="spacy_chunkers.mark"):
            # Files that were joined end to end have a byte-order mark on a later line too.
            yield line.rstrip("\n").lstrip("\ufeff").removesuffix("\x1a")
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise ChunkerError(f"{name} is a damaged gzip file ({error}). Copy it again.") from None
    except UnicodeError as error:
        raise ChunkerError(f"{name} is not {codec} text ({error}). Set --encoding.") from None


def check_decoded(line: str, place: str) -> str:
    """Refuse a line with bytes that its encoding does not explain."""
    if _NOT_TEXT.search(line):
        raise ChunkerError(
            f"{place}: the text is not valid in the encoding it was read with (UTF-8 by default). "
            "Name the file's encoding with --encoding (encoding= in Python), such as cp1252."
        )
    return line


def read_lines(path: Path, encoding: str | None = None) -> list[str]:
    with path.open("rb") as stream:
        lines = list(decode_lines(stream, str(path), encoding))
    if _NOT_TEXT.search("\n".join(lines)):
        for number, line in enumerate(lines, 1):
            check_decoded(line, f"{path}, line {number}")
    return lines
