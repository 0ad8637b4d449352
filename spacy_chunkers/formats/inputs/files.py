"""Finding and decoding input files: the one place that turns bytes into lines."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from ...errors import ChunkerError
from .binary import check_not_binary

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
#: No line or record is held in memory if it has more characters than this.
MAX_LINE = 10_000_000

# Lone surrogates, which no decoded text holds, stand for bad bytes and for an overlong line.
_UNDECODED, _OVERLONG = "\udc80", "\udc81"
_NOT_TEXT = re.compile(f"[\0{_UNDECODED}{_OVERLONG}]")
_HEAD_BYTES = 4096
codecs.register_error("spacy_chunkers.mark", lambda error: (_UNDECODED, error.end))  # type: ignore[attr-defined]


def list_files(path: str | Path) -> list[Path]:
    """A file itself, or the files below a folder in order, hidden ones aside. Follows links."""
    path = Path(path)
    if not path.exists():
        raise ChunkerError(f"{path} does not exist. Pass the path of a file or a folder.")
    if not path.is_dir():
        return [path]
    files = list(_walk(path, ()))
    if not files:
        raise ChunkerError(f"The folder {path} holds no files. Pass a folder with data in it.")
    return files


def _walk(folder: Path, ancestors: tuple[Path, ...]) -> Iterator[Path]:
    if folder.resolve() in ancestors:  # a link back up, to files that are listed already
        return
    for entry in sorted(folder.iterdir()):
        if entry.name.startswith("."):
            continue
        if entry.is_dir():
            yield from _walk(entry, (*ancestors, folder.resolve()))
        elif entry.is_file():
            yield entry
        elif not entry.exists():
            raise ChunkerError(f"{entry} is a broken link. Fix or remove it.")


def check_encoding(encoding: str) -> None:
    try:
        b"\n".decode(encoding, "ignore")
    except LookupError:
        raise ChunkerError(
            f"The encoding {encoding!r} is unknown. Use a name such as cp1252 or shift_jis."
        ) from None


def _detect(head: bytes, encoding: str | None) -> str:
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if encoding is not None:
        check_encoding(encoding)
        return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


@contextmanager
def decoded(
    stream: IO[bytes], name: str, encoding: str | None = None, *, newline: str | None = None
) -> Iterator[IO[str]]:
    """The text of a stream, gzipped or not. Pass what is read from it to `check_decoded`."""
    buffered: Any = stream if hasattr(stream, "peek") else io.BufferedReader(stream)  # type: ignore[type-var]
    try:
        if buffered.peek(2)[:2] == b"\x1f\x8b":
            buffered = gzip.GzipFile(fileobj=buffered)
        head = buffered.peek(_HEAD_BYTES)[:_HEAD_BYTES]
        codec = _detect(head, encoding)
        check_not_binary(name, head, codec)
        yield io.TextIOWrapper(buffered, codec, errors="spacy_chunkers.mark", newline=newline)
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise ChunkerError(f"{name} is a damaged gzip file ({error}). Copy it again.") from None
    except UnicodeError as error:
        raise ChunkerError(f"{name} is not {codec} text ({error}). Set --encoding.") from None


def lines_of(text: IO[str], start: str = "") -> Iterator[str]:
    """The lines without their ends. `start` is a first line, or its start, that was read."""
    line = start if start.endswith("\n") else start + text.readline(MAX_LINE)
    while line:
        if len(line) >= MAX_LINE and not line.endswith("\n"):
            while line and not line.endswith("\n"):
                line = text.readline(MAX_LINE)
            line = _OVERLONG
        # Files that were joined end to end have a byte-order mark on a later line too.
        yield line.rstrip("\n").lstrip("\ufeff").removesuffix("\x1a")
        line = text.readline(MAX_LINE)


def is_decoded(line: str) -> bool:
    return _NOT_TEXT.search(line) is None


def check_decoded(line: str, place: str) -> str:
    """Refuse a line that was too long, or has bytes that its encoding does not explain."""
    if _OVERLONG in line:
        raise ChunkerError(f"{place}: the line has over {MAX_LINE:,} characters. Split it.")
    if _NOT_TEXT.search(line):
        raise ChunkerError(
            f"{place}: the text is not valid in the encoding it was read with (UTF-8 by default). "
            "Name the file's encoding with --encoding (encoding= in Python), such as cp1252."
        )
    return line
