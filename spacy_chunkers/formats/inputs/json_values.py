"""Reading JSON lines or a JSON array one value at a time, without changing its numbers."""

import json
import re
import uuid
from base64 import b64encode
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, time
from typing import IO, Any, NamedTuple

from ...errors import ChunkerError
from .files import MAX_LINE, check_decoded, lines_of

JSON_LINES_SUFFIXES = (".jsonl", ".ndjson")
JSON_SUFFIXES = (*JSON_LINES_SUFFIXES, ".json")

_SURROGATE = re.compile("[\ud800-\udfff]")
_SPACE = re.compile(r"[\s\ufeff]*")
_ARRAY_OF_OBJECTS = re.compile(r"\[\s*(\{|$)")
_BLOCK = 1 << 16
_NUMBER_MARK = uuid.uuid4().hex


@dataclass(frozen=True)
class Decimal:
    """A number with a fraction or an exponent, as it was written. A float could change it."""

    text: str

    def __repr__(self) -> str:
        return self.text


class JsonValue(NamedTuple):
    #: The file, and the line or the record's number.
    place: str
    content: Any


_DECODER = json.JSONDecoder(parse_float=Decimal, parse_constant=Decimal)


def loads(text: str) -> Any:
    return _DECODER.decode(text)


def dumps(value: Any) -> str:
    """One line of JSON, with each `Decimal` as it was read."""
    text = _ENCODER.encode(value)
    return re.sub(f'"{_NUMBER_MARK}(.*?)"', r"\1", text) if _NUMBER_MARK in text else text


def _as_string(value: Any) -> str:
    """A `Decimal` gets a mark. A Parquet file may also have dates, exact numbers and bytes."""
    if isinstance(value, Decimal):
        return _NUMBER_MARK + value.text
    if isinstance(value, bytes):
        return b64encode(value).decode()
    return value.isoformat() if isinstance(value, date | time) else str(value)


_ENCODER = json.JSONEncoder(ensure_ascii=False, default=_as_string)


def find_key(record: dict[str, Any], key: str) -> str | None:
    """The record's spelling of a key, in whatever letter case."""
    if key in record:
        return key
    return next((name for name in record if name.strip().lower() == key.lower()), None)


def read_json(text: IO[str], name: str, *, is_lines: bool) -> Iterator[JsonValue | ChunkerError]:
    """The values of a file: its lines, the items of its array, or its indented objects.

    A bad value's error takes its place. If the rest cannot be found either, it is raised.
    """
    n_blank, first = 0, text.readline(_BLOCK)
    while first and not first.strip("\ufeff \t\n"):
        n_blank, first = n_blank + 1, text.readline(_BLOCK)
    start = first.strip("\ufeff \t\n")
    is_array = bool(_ARRAY_OF_OBJECTS.match(start)) if is_lines else start.startswith("[")
    is_indented = first.endswith("\n") and start.endswith(("{", "[", ",")) and not is_lines
    if is_array or is_indented or start == "{":
        yield from _Stream(text, name, first).values()
        return
    for number, line in enumerate(lines_of(text, first), n_blank + 1):
        if line.strip():
            yield _parse_line(line, f"{name}, line {number}")


def _parse_line(line: str, place: str) -> JsonValue | ChunkerError:
    try:
        return _checked(loads(check_decoded(line, place)), line, place)
    except ChunkerError as error:
        return error
    except (ValueError, RecursionError) as error:
        return ChunkerError(f"{place}: not JSON ({error}). Write one object per line.")


def _checked(value: Any, written: str, place: str) -> JsonValue | ChunkerError:
    try:
        check_decoded(written, place)
    except ChunkerError as error:
        return error
    if "\\u" in written and _SURROGATE.search(dumps(value)):
        return ChunkerError(f"{place}: an escape is half of a surrogate pair. Fix or remove it.")
    return JsonValue(place, value)


class _Stream:
    """Values that run over several lines, read without holding the whole file."""

    def __init__(self, text: IO[str], name: str, start: str) -> None:
        self._text, self._name = text, name
        self._buffer, self._at, self._count = start, 0, 0

    def values(self) -> Iterator[JsonValue | ChunkerError]:
        while self._peek():
            if not self._take("["):
                yield self._value()
                continue
            while not self._take("]"):
                yield self._value()
                if not self._take(",") and self._peek() != "]":
                    raise self._broken("a comma or the array's closing bracket is missing after it")

    def _read_more(self) -> bool:
        rest = self._buffer[self._at :]
        if len(rest) > MAX_LINE:
            raise self._broken(f"it is broken, or has over {MAX_LINE:,} characters")
        more = self._text.read(max(_BLOCK, len(rest)))
        self._buffer, self._at = rest + more, 0
        return bool(more)

    def _peek(self) -> str:
        """The next character that is not a space, or nothing at the end."""
        while True:
            self._at = _SPACE.match(self._buffer, self._at).end()  # type: ignore[union-attr]
            if self._at < len(self._buffer) or not self._read_more():
                return self._buffer[self._at : self._at + 1]

    def _take(self, character: str) -> bool:
        found = self._peek() == character
        self._at += found
        return found

    def _value(self) -> JsonValue | ChunkerError:
        self._count += 1
        self._peek()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._buffer, self._at)
            except (ValueError, RecursionError) as error:
                if not self._read_more():
                    check_decoded(self._buffer, f"{self._name}, record {self._count} or later")
                    raise self._broken(getattr(error, "msg", str(error))) from None
                continue
            written = self._buffer[self._at : end]
            if end < len(self._buffer) or not self._read_more():  # a number may go on
                self._at += len(written)
                return _checked(value, written, f"{self._name}, record {self._count}")

    def _broken(self, fault: str) -> ChunkerError:
        return ChunkerError(
            f"{self._name}, record {self._count}: not JSON ({fault}). Fix the file or export it "
            "again: the records after this one cannot be read."
        )


def as_text(value: Any) -> str:
    """For a cell of a table. None is empty, and a list or a number is written as JSON."""
    if value is None or isinstance(value, str):
        return value or ""
    is_json = isinstance(value, int | float | Decimal | list | tuple | dict)
    return dumps(value) if is_json else _as_string(value)
