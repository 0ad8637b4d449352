"""Finding the page numbers, running headers and footers of a page.

A line counts as one only if nearby pages give evidence for it: they have the same line, or the
same line with a number that counts up with the pages. No rule depends on a language or a script.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from ..features.scripts import FINAL_MARKS

#: This many pages on either side are compared. Left and right pages may have different headers.
NEARBY_PAGES = 4
#: A margin has at most this many lines. More lines that repeat are the text of a form.
_MARGIN_LINES = 3
_LONGEST_LINE = 200
#: How many pages must agree. A line that could be ordinary text needs more.
_TWO_PAGES, _THREE_PAGES = 2, 3

_SENTENCE_END = re.compile(rf"""[{FINAL_MARKS}:]["'”’»)」』]*\d{{0,2}}$""")
_LONGEST_SENTENCE_END = 8
_NUMBER = re.compile(r"(?<!\d)(?<!\d[.,])\d{1,4}(?![.,]?\d)")
_YEARS = range(1900, 2100)
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ROMAN_NUMBERS = {"x" * (value // 10) + _ROMAN_UNITS[value % 10]: value for value in range(1, 40)}


class Line(NamedTuple):
    #: Counted from 1.
    number: int
    text: str


class _Numbering(NamedTuple):
    """A line around one of its numbers. It is equal on pages whose numbers count up."""

    before: str
    after: str
    #: The number minus the page's position in the document.
    offset: int

    @property
    def is_bare(self) -> bool:
        return not any(map(str.isalpha, self.before + self.after))


def ends_sentence(text: str) -> bool:
    return _SENTENCE_END.search(text.rstrip()[-_LONGEST_SENTENCE_END:]) is not None


def _normalized(line: Line) -> str:
    return " ".join(line.text.split())


def _is_an_amount(before: str, after: str) -> bool:
    neighbours = before.rstrip()[-1:] + after.lstrip()[:1]
    return any(sign in "%％٪" or unicodedata.category(sign) == "Sc" for sign in neighbours)


class Page:
    def __init__(self, lines: list[Line], position: int, *, is_whole: bool) -> None:
        """`position` counts from 1. A part of a text that is too long for a page is not whole."""
        self.lines, self.position, self.is_whole = lines, position, is_whole
        self.filled = [line for line in lines if line.text.strip()]
        # One line more than a margin has, to see whether the repetition goes on.
        depth = _MARGIN_LINES + 1 if is_whole else 0
        self.top, self.bottom = self.filled[:depth], self.filled[::-1][:depth]

    def numberings(self, line: Line) -> Iterator[_Numbering]:
        text = _normalized(line)
        if text in _ROMAN_NUMBERS:
            yield _Numbering("", "", _ROMAN_NUMBERS[text] - self.position)
        for found in _NUMBER.finditer(text if len(text) <= _LONGEST_LINE else ""):
            before, number, after = text[: found.start()], int(found[0]), text[found.end() :]
            if number not in _YEARS and not _is_an_amount(before, after):
                yield _Numbering(before, after, number - self.position)

    @cached_property
    def edge_numberings(self) -> set[_Numbering]:
        return {found for line in self.top + self.bottom for found in self.numberings(line)}

    def is_set_apart(self, line: Line) -> bool:
        """Whether it is the first or the last line, with no text on the lines next to it."""
        is_outermost = line in (self.filled[0], self.filled[-1])
        has_neighbour = any(abs(other.number - line.number) == 1 for other in self.filled)
        return is_outermost and not has_neighbour


def _is_page_number(line: Line, page: Page, nearby: Sequence[Page]) -> bool:
    for numbering in page.numberings(line):
        n_pages = sum(numbering in other.edge_numberings for other in nearby)
        is_the_position = numbering.offset == 0
        if numbering.is_bare:
            is_evident = n_pages >= _TWO_PAGES or (is_the_position and page.is_set_apart(line))
        elif ends_sentence(line.text):
            is_evident = False
        else:
            is_evident = n_pages >= (_TWO_PAGES if is_the_position else _THREE_PAGES)
        if is_evident:
            return True
    return False


def _is_repeated(line: Line, edges: list[list[Line]]) -> bool:
    text = _normalized(line)
    n_pages = sum(text in map(_normalized, edge) for edge in edges)
    # In a long document, two pages may well end in the same words by chance.
    is_short_document = len(edges) <= NEARBY_PAGES
    needed = _TWO_PAGES if is_short_document and not ends_sentence(text) else _THREE_PAGES
    return len(text) <= _LONGEST_LINE and n_pages >= needed


def margin_lines(page: Page, nearby: Sequence[Page]) -> set[Line]:
    """The lines to remove from a page, which is one of the `nearby` pages."""

    def margin(edge: list[Line], nearby_edges: list[list[Line]]) -> list[Line]:
        def is_in_margin(line: Line) -> bool:
            return _is_page_number(line, page, nearby) or _is_repeated(line, nearby_edges)

        lines = list(takewhile(is_in_margin, edge))
        return lines if len(lines) <= _MARGIN_LINES else []

    header = margin(page.top, [other.top for other in nearby])
    footer = margin(page.bottom, [other.bottom for other in nearby])
    if len({*header, *footer}) == len(page.filled):  # the page would have no text left
        return set()
    if page.position == 1:  # the header of later pages is often the document's title
        header = [line for line in header if _is_page_number(line, page, nearby)]
    return {*header, *footer}
