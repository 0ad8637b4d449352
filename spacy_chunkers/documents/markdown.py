"""The prose of Markdown, by pyromark: CommonMark with GitHub's tables, footnotes and task lists.

That parser gives each event's place in the source, and has no limit on nesting.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyromark
from pyromark import Options

from .html import read_html_into
from .mdx import without_javascript
from .page import BLOCK_BREAK, LINE_BREAK, Kind, Page
from .site_markup import without_site_markup
from .text_map import Edit, Extent, Prose

_OPTIONS = (
    Options.ENABLE_TABLES
    | Options.ENABLE_FOOTNOTES
    | Options.ENABLE_STRIKETHROUGH
    | Options.ENABLE_TASKLISTS
    | Options.ENABLE_GFM
)
#: The parser's own option would also skip a heading that follows a rule, anywhere in the text.
_FRONT_MATTER = re.compile(
    r"\ufeff?(---[ \t]*\r?\n(?=(#.*\n)*[\w\"'][^\n:]*:)(?s:.*?)\n(---|\.\.\.)"
    r"|\+\+\+[ \t]*\r?\n(?s:.*?)\n\+\+\+)[ \t]*(\r?\n|\Z)|\ufeff"
)
_LONE_RETURN = re.compile(r"\r(?!\n)")
_KINDS = {
    **dict.fromkeys(("Paragraph", "Heading", "Item", "List", "TableCell"), Kind.BLOCK),
    **dict.fromkeys(("BlockQuote", "FootnoteDefinition"), Kind.BLOCK),
    **dict.fromkeys(("CodeBlock", "Image"), Kind.SKIPPED),
    "Link": Kind.INLINE,
}
_GAP_BEFORE = {"CodeBlock": BLOCK_BREAK, "HtmlBlock": BLOCK_BREAK, "Image": " "}
_GAPS = {"HardBreak": LINE_BREAK, "Rule": BLOCK_BREAK}
#: A link such as `[3]` that is attached to a mark is a footnote's number.
_NOTE_LINK = re.compile(r"(?<=[.,;:!?”\")])\[\d{1,3}\]")
_UTF8_CONTINUATION_MASK, _UTF8_CONTINUATION = 0b1100_0000, 0b1000_0000


def _characters_before(text: str) -> Sequence[int]:
    """For each offset in the text's UTF-8, which the parser counts in."""
    if text.isascii():
        return range(len(text) + 1)
    data = np.frombuffer(text.encode(), np.uint8)
    counts = np.zeros(len(data) + 1, np.int64)
    np.cumsum(data & _UTF8_CONTINUATION_MASK != _UTF8_CONTINUATION, out=counts[1:])
    return counts.data


def _named(value: Any) -> tuple[str, Any]:
    """An event or a tag is a name, or a dict from its name to its content."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


class _Reader:
    def __init__(self, page: Page) -> None:
        self._page = page
        self._html_lines: list[Extent] = []

    def take(self, event: str, content: Any, start: int, end: int) -> None:
        page = self._page
        if event == "Text":
            page.add_text(content, start, end)
        elif event == "Start":
            self._open(_named(content)[0], start)
        elif event == "End":
            self._close(_named(content)[0], end)
        elif event == "SoftBreak":
            page.add_text("\n", start, end)
        elif event == "Code":
            self._add_code(content, start, end)
        elif event == "InlineHtml":
            read_html_into(page, page.source[start:end], start)
        elif event == "Html":
            self._html_lines.append((start, end))
        elif event in _GAPS:
            page.add_gap(_GAPS[event], start)

    def _open(self, tag: str, start: int) -> None:
        if tag in _GAP_BEFORE:
            self._page.add_gap(_GAP_BEFORE[tag], start)
        if tag in _KINDS:
            is_note = tag == "Link" and _NOTE_LINK.match(self._page.source, start)
            self._page.open(tag, Kind.RAISED if is_note else _KINDS[tag], start)

    def _close(self, tag: str, end: int) -> None:
        if tag == "HtmlBlock":
            self._read_html_block()
            self._page.add_gap(BLOCK_BREAK, end)
        self._page.close(tag, end)

    def _add_code(self, code: str, start: int, end: int) -> None:
        """The event's extent holds the backticks, and the word's does not."""
        written = self._page.source[start:end]
        inner = written.strip("`").strip()
        start += len(written) - len(written.lstrip("`").lstrip())
        self._page.open("Code", Kind.CODE, start)
        self._page.add_text(code.strip(), start, start + len(inner))
        self._page.close("Code", end)

    def _read_html_block(self) -> None:
        """The marks of a quote or a list between its lines become spaces."""
        lines, self._html_lines = self._html_lines, []
        if not lines:
            return
        parts, done = [], lines[0][0]
        for start, end in lines:
            parts += [" " * (start - done), self._page.source[start:end]]
            done = end
        read_html_into(self._page, "".join(parts), lines[0][0])


def read_markdown(source: str, *, is_mdx: bool = False) -> Prose:
    plain = Prose(source, _LONE_RETURN.sub("\n", source))
    if front_matter := _FRONT_MATTER.match(plain.text):
        plain = plain.edited([Edit(0, front_matter.end(), "")])
    plain = without_site_markup(plain)
    if is_mdx:
        plain = without_javascript(plain)
    page = Page(plain.text)
    reader, characters = _Reader(page), _characters_before(plain.text)
    for event, place in pyromark.events_with_range(plain.text, options=_OPTIONS):
        reader.take(*_named(event), characters[place["start"]], characters[place["end"]])
    prose = page.prose()
    return replace(prose, source=source, steps=(*plain.steps, *prose.steps))
