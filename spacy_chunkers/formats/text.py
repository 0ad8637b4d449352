"""Plain text, a paragraph or a line at a time, and markup, a file at a time."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .. import bundles
from ..documents.document import CUE, NO_MARKUP, SUBTITLES
from ..documents.page_breaks import FORM_FEED, joined_pages
from ..documents.subtitles import spoken_lines
from ..errors import ChunkerError
from ..features.scripts import FINAL_MARKS
from .inputs.files import check_decoded
from .inputs.markup_files import read_whole
from .inputs.records import Record, Records, TextOptions
from .inputs.source import Source
from .interface import Format

#: A paragraph this long ends with the next line that ends a sentence, or at twice the length.
LONG_PARAGRAPH = 50_000

_SENTENCE_END = re.compile(rf"""[{FINAL_MARKS}]["'”’)」』]*\s*$""")


class _Line(NamedTuple):
    number: int
    #: Without the whitespace around it.
    text: str
    #: Where that starts in the file.
    start: int


def _placed_lines(lines: Iterable[str], options: TextOptions) -> Iterator[_Line]:
    starts: deque[tuple[int, int]] = deque()

    def noted() -> Iterator[str]:
        start = 0
        for number, line in enumerate(lines, 1):
            starts.append((number, start + len(line) - len(line.lstrip())))
            start += len(line) + 1
            yield line

    kept: Iterable[tuple[int, str]] = enumerate(noted(), 1)
    if options.joins_pages:
        word_lists = bundles.for_language(options.vocab.lang).lexicon.lists
        kept = joined_pages(noted(), word_lists.need_more)
    for number, line in kept:
        while starts[0][0] < number:
            starts.popleft()
        if options.joins_pages and line.startswith(FORM_FEED):  # a new page, and a new paragraph
            yield _Line(number, "", starts[0][1])
        yield _Line(number, line.strip(), starts[0][1])


def _paragraphs(lines: Iterable[_Line]) -> Iterator[list[_Line]]:
    paragraph: list[_Line] = []
    size = 0
    for line in lines:
        if line.text:
            paragraph.append(line)
            size += len(line.text)
        is_long = size > LONG_PARAGRAPH and _SENTENCE_END.search(line.text)
        if paragraph and (not line.text or is_long or size > 2 * LONG_PARAGRAPH):
            yield paragraph
            paragraph, size = [], 0
    if paragraph:
        yield paragraph


def _read_texts(source: Source, options: TextOptions) -> Records:
    """With `lines`, a blank line is a record too, so that the output lines up with the input."""
    if options.markup != NO_MARKUP and not options.lines:
        yield Record(str(source), read_whole(source, options.markup))
        return
    is_speech = options.markup == SUBTITLES
    texts = spoken_lines(read_whole(source, SUBTITLES)) if is_speech else source.lines()
    lines = _placed_lines(texts, options)
    for paragraph in ([line] for line in lines) if options.lines else _paragraphs(lines):
        try:
            for line in paragraph:
                check_decoded(line.text, f"{source}, line {line.number}")
            yield Record(
                place=f"{source}, line {paragraph[0].number}",
                content="\n".join(line.text for line in paragraph),
                markup=CUE if is_speech else NO_MARKUP,
                line_starts=[line.start for line in paragraph],
            )
        except ChunkerError as error:
            yield error


FORMAT = Format(name="text", suffixes=(".txt",), read_texts=_read_texts)
