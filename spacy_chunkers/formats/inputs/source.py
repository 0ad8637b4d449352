"""An input file or stream, as the formats see it."""

import io
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice, starmap
from pathlib import Path
from typing import IO, Any, NamedTuple

from ...errors import ChunkerError
from .files import check_decoded, decoded, lines_of
from .json_values import JSON_LINES_SUFFIXES, JsonValue, read_json

#: How many lines or records detection looks at.
_SAMPLE = 200


class Line(NamedTuple):
    number: int
    text: str


@dataclass
class Source:
    """A file, or else a `stream` that can be read once, which `path` only names."""

    path: Path
    encoding: str | None = None
    stream: IO[bytes] | None = None
    #: The bytes of a pipe that has to be read more than once.
    content: bytes | None = None

    def __str__(self) -> str:
        return str(self.path)

    @property
    def suffix(self) -> str:
        """In lower case, and without .gz."""
        return Path(self.path.name.lower().removesuffix(".gz")).suffix

    def rereadable(self) -> "Source":
        """Detection reads a source before its format does, so a pipe is taken into memory."""
        if self.stream is None and not self.path.is_file():
            return Source(self.path, self.encoding, content=self.path.read_bytes())
        return self

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        if self.content is not None:
            yield io.BytesIO(self.content)
        elif self.stream is not None:
            yield self.stream
        else:
            with self.path.open("rb") as stream:
                yield stream

    @contextmanager
    def text(self, newline: str | None = None) -> Iterator[IO[str]]:
        with (
            self.open() as stream,
            decoded(stream, str(self), self.encoding, newline=newline) as text,
        ):
            yield text

    def lines(self) -> Iterator[str]:
        """Pass each to `check_decoded`."""
        with self.text() as text:
            yield from lines_of(text)

    def checked_lines(self) -> list[str]:
        lines = enumerate(self.lines(), 1)
        return [check_decoded(line, f"{self}, line {number}") for number, line in lines]

    def json_values(self) -> Iterator[JsonValue | ChunkerError]:
        with self.text() as text:
            yield from read_json(text, str(self), is_lines=self.suffix in JSON_LINES_SUFFIXES)

    @cached_property
    def first_lines(self) -> list[str]:
        """The first lines that are not blank."""
        with closing(self.lines()) as lines:  # type: ignore[type-var]
            return list(islice(filter(str.strip, lines), _SAMPLE))

    @cached_property
    def first_values(self) -> list[Any]:
        """The first JSON values, if it holds any."""
        found = []
        with self.text() as text:
            starts_like_json = text.read(_SAMPLE).lstrip("\ufeff \t\n").startswith(("[", "{"))
        if starts_like_json or "json" in self.suffix:
            with closing(self.json_values()) as values, suppress(ChunkerError):  # type: ignore[type-var]
                for value in islice(values, _SAMPLE):
                    if isinstance(value, JsonValue):
                        found.append(value.content)
        return found

    @cached_property
    def first_objects(self) -> list[dict[str, Any]]:
        return [value for value in self.first_values if isinstance(value, dict)]

    def all_json_values(self) -> list[JsonValue | ChunkerError]:
        """For a format that looks at a whole file first. One that breaks off ends in its error."""
        values: list[JsonValue | ChunkerError] = []
        try:
            for value in self.json_values():
                values.append(value)
        except ChunkerError as error:
            values.append(error)
        return values

    def blocks(self) -> Iterator[list[Line]]:
        """The runs of lines between blank ones. Pass each line to `check_decoded`."""
        lines = starmap(Line, enumerate(self.lines(), 1))
        for is_filled, block in groupby(lines, key=lambda line: bool(line.text.strip())):
            if is_filled:
                yield list(block)
