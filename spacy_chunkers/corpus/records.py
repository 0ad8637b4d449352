"""Reading text to chunk: plain text, JSON lines or DocBin, a record at a time."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..errors import ChunkerError
from .docbin import SUFFIX, read_docbin
from .files import check_decoded, decode_lines

#: A paragraph this long ends with the next line that ends a sentence, or at twice the length.
LONG_PARAGRAPH = 50_000

_SENTENCE_END = re.compile(r"""[.!?。]["'”’)]*\s*$""")
_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass
class Record:
    """A text or Doc, where it came from, and the other fields of its JSON line."""

    place: str
    content: str | Doc
    fields: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class RecordReader:
    """Yields records, and in place of a bad record the error that describes it."""

    encoding: str | None = None
    lines: bool = False
    text_key: str = "text"

    def read_file(self, path: Path, vocab: Vocab) -> Iterator[Record | ChunkerError]:
        if path.suffix == SUFFIX:
            for number, doc in enumerate(read_docbin(path, vocab), 1):
                yield Record(f"{path}, Doc {number}", doc)
            return
        with path.open("rb") as stream:
            if path.name.lower().removesuffix(".gz").endswith((".jsonl", ".ndjson")):
                yield from self._read_json(
                    decode_lines(stream, str(path), self.encoding), str(path)
                )
            else:
                yield from self.read_text(stream, str(path))

    def read_text(self, stream: IO[bytes], name: str) -> Iterator[Record | ChunkerError]:
        for first, lines in self._paragraphs(decode_lines(stream, name, self.encoding)):
            try:
                for number, line in enumerate(lines, first):
                    check_decoded(line, f"{name}, line {number}")
                yield Record(f"{name}, line {first}", "\n".join(lines))
            except ChunkerError as error:
                yield error

    def _paragraphs(self, lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
        paragraph: list[str] = []
        first = size = 0
        for number, line in enumerate(lines, 1):
            line = line.strip()
            if line:
                first, size = first if paragraph else number, size + len(line)
                paragraph.append(line)
            is_long = size > LONG_PARAGRAPH and (
                _SENTENCE_END.search(line) or size > 2 * LONG_PARAGRAPH
            )
            if paragraph and (self.lines or is_long or not line):
                yield first, paragraph
                paragraph, size = [], 0
        if paragraph:
            yield first, paragraph

    def _read_json(self, lines: Iterable[str], name: str) -> Iterator[Record | ChunkerError]:
        for number, line in enumerate(lines, 1):
            try:
                if line.strip():
                    yield self._parse_json(line, f"{name}, line {number}")
            except ChunkerError as error:
                yield error

    def _parse_json(self, line: str, place: str) -> Record:
        check_decoded(line, place)
        try:
            fields = json.loads(line)
        except (ValueError, RecursionError) as error:
            raise ChunkerError(f"{place}: not JSON ({error}). Write one object a line.") from None
        text = fields.get(self.text_key) if isinstance(fields, dict) else None
        if not isinstance(text, str):
            raise ChunkerError(
                f"{place}: no string under {self.text_key!r}. Name its field with --text-key."
            )
        if "\\u" in line and _SURROGATE.search(json.dumps(fields, ensure_ascii=False)):
            raise ChunkerError(
                f"{place}: an escape is half of a surrogate pair. Mend or remove it."
            )
        return Record(place, text, fields)
