"""Plain text, a paragraph or a line at a time, and markup, a file at a time."""

import re
from collections.abc import Iterable, Iterator

from ...errors import ChunkerError
from ...prose.document import NO_MARKUP
from ..parsing.files import check_decoded
from ..parsing.markup_files import read_whole
from ..parsing.records import Record, Records, TextOptions
from ..parsing.source import Source
from .interface import Format

#: A paragraph this long ends with the next line that ends a sentence, or at twice the length.
LONG_PARAGRAPH = 50_000

_SENTENCE_END = re.compile(r"""[.!?。]["'”’)]*\s*$""")


def _paragraphs(lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
    """The number of each paragraph's first line, and its lines."""
    paragraph: list[str] = []
    first = size = 0
    for number, line in enumerate(lines, 1):
        if line:
            if not paragraph:
                first = number
            paragraph.append(line)
            size += len(line)
        is_long = size > LONG_PARAGRAPH and _SENTENCE_END.search(line)
        if paragraph and (not line or is_long or size > 2 * LONG_PARAGRAPH):
            yield first, paragraph
            paragraph, size = [], 0
    if paragraph:
        yield first, paragraph


def _read_texts(source: Source, options: TextOptions) -> Records:
    """With `lines`, a blank line is a record too, so that the output lines up with the input."""
    if options.markup != NO_MARKUP and not options.lines:
        yield Record(str(source), read_whole(source, options.markup))
        return
    lines = map(str.strip, source.lines())
    single = ((number, [line]) for number, line in enumerate(lines, 1))
    for first, paragraph in single if options.lines else _paragraphs(lines):
        try:
            for number, line in enumerate(paragraph, first):
                check_decoded(line, f"{source}, line {number}")
            yield Record(f"{source}, line {first}", "\n".join(paragraph))
        except ChunkerError as error:
            yield error


FORMAT = Format(name="text", suffixes=(".txt",), read_texts=_read_texts)
