"""What a reader sees of a series of elements and texts. Both markup readers write to it."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from enum import Enum, auto
from typing import NamedTuple

from .text_map import Edit, Extent, Pieces, Prose


class Kind(Enum):
    INLINE = auto()
    BLOCK = auto()
    #: Its content is not prose.
    SKIPPED = auto()
    #: Its content is one word.
    CODE = auto()
    RAISED = auto()
    #: A block that holds the main content.
    MAIN = auto()


class _Element(NamedTuple):
    name: str
    kind: Kind


class _Raised(NamedTuple):
    """A superscript's extent in the text."""

    start: int
    end: int
    has_link: bool


BLOCK_BREAK, LINE_BREAK = "\n\n", "\n"
#: A line break in the source is a space. One after a hyphen stays, for the repairs to judge.
_SOURCE_BREAK = re.compile(r"(?<![-‐\u00ad])(?<![-‐\u00ad]\r)\n|[\r\t\f\v\x85\u2028\u2029]")
_HEADINGS = frozenset(("h1", "h2", "h3", "h4", "h5", "h6", "Heading"))
_HYPHENS = ("-", "‐", "\u00ad")
_IRREGULAR_SPACE = re.compile(r"\s{2,}|[^\S ]")
_SMALL_NUMBER = re.compile(r"\d{1,3}([,–-]\d{1,3})*")
_IN_BRACKETS = re.compile(r"\s?(?:\[[^\[\]\n]{1,40}\]\s?)+")
_RAISED_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Page:
    """Elements may nest to any depth, and need not be closed."""

    def __init__(self, source: str, *, shows_main_only: bool = False) -> None:
        self.source, self._shows_main_only = source, shows_main_only
        self._pieces = Pieces()
        self._open: list[_Element] = []
        self._names: Counter[str] = Counter()
        self._kinds: Counter[Kind] = Counter()
        self._code: list[Extent] = []
        self._code_goes_on = False
        self._last = " "
        #: Where the raised text that is open starts, and whether it has a link.
        self._raised_start, self._raised_has_link = 0, False
        self._raised: list[_Raised] = []
        self._headings: list[int] = []
        self._awaits_a_heading = False

    def open(self, name: str, kind: Kind, at: int) -> None:
        self._meet_edge(kind, at)
        if kind is Kind.RAISED and not self._kinds[Kind.RAISED]:
            self._raised_start, self._raised_has_link = self._pieces.length, self._names["a"] > 0
        self._raised_has_link |= name == "a"
        self._awaits_a_heading |= name in _HEADINGS
        self._open.append(_Element(name, kind))
        self._names[name] += 1
        self._kinds[kind] += 1
        if kind is Kind.MAIN:
            self.add_gap(BLOCK_BREAK, at)

    def close(self, name: str, at: int) -> bool:
        """Close the innermost such element, and all inside it. False if none is open."""
        if not self._names[name]:
            return False
        while True:
            element = self._open.pop()
            self._names[element.name] -= 1
            self._kinds[element.kind] -= 1
            self._meet_edge(element.kind, at)
            self._awaits_a_heading &= element.name not in _HEADINGS
            if element.kind is Kind.RAISED and not self._kinds[Kind.RAISED]:
                raised = _Raised(self._raised_start, self._pieces.length, self._raised_has_link)
                self._raised.append(raised)
            if element.name == name:
                return True

    def close_innermost(self, names: Collection[str], at: int) -> None:
        """Close the innermost element, if it has one of these names."""
        if self._open and self._open[-1].name in names:
            self.close(self._open[-1].name, at)

    @property
    def is_skipping(self) -> bool:
        is_outside_main = self._shows_main_only and not self._kinds[Kind.MAIN]
        return is_outside_main or self._kinds[Kind.SKIPPED] > 0

    @property
    def is_in_the_content(self) -> bool:
        return self._kinds[Kind.MAIN] > 0 or self._names["article"] > 0

    def _meet_edge(self, kind: Kind, at: int) -> None:
        if kind is Kind.BLOCK:
            self.add_gap(BLOCK_BREAK, at)
        elif kind is Kind.CODE and not self._kinds[Kind.CODE]:
            self._code_goes_on = False

    def add_gap(self, gap: str, at: int) -> None:
        """Add whitespace that stands for no text of the source."""
        is_repeated = gap == self._last == BLOCK_BREAK
        if not self.is_skipping and not is_repeated:
            self._pieces.add(gap, at, at)
            self._last, self._code_goes_on = gap, False

    def add_text(self, text: str, start: int, end: int) -> None:
        if self.is_skipping or not text:
            return
        if not (text.isspace() and "\n" in text and self._last.endswith(_HYPHENS)):
            text = _SOURCE_BREAK.sub(" ", text)
        is_attached = not self._last[-1].isspace() and not self._last.endswith("[")
        if self._kinds[Kind.RAISED] and is_attached and _SMALL_NUMBER.fullmatch(text):
            text = text.translate(_RAISED_DIGITS)
        if self._kinds[Kind.CODE] and not text.isspace():
            self._extend_code(text)
        if self._awaits_a_heading and not text.isspace():
            self._headings.append(self._pieces.length + len(text) - len(text.lstrip()))
            self._awaits_a_heading = False
        self._pieces.add(text, start, end)
        self._last = text

    def _extend_code(self, text: str) -> None:
        start = self._pieces.length + len(text) - len(text.lstrip())
        if self._code_goes_on:
            start, _ = self._code.pop()
        self._code.append((start, self._pieces.length + len(text.rstrip())))
        self._code_goes_on = True

    def prose(self) -> Prose:
        prose = Prose(
            source=self.source,
            text=self._pieces.text(),
            steps=(self._pieces.table(),),
            code=tuple(self._code),
            has_markup=True,
            headings=tuple(self._headings),
        )
        prose = prose.edited(_footnote_links(prose.text, self._raised))
        return prose.edited(_tidy_whitespace(prose.text))


def _footnote_links(text: str, superscripts: list[_Raised]) -> Iterator[Edit]:
    """A raised link in brackets, such as Wikipedia's `[8]`, is a footnote in any language."""
    for start, end, has_link in superscripts:
        if has_link and _IN_BRACKETS.fullmatch(text, start, end):
            is_between_words = text[end : end + 1].isalnum() or text[end - 1].isspace()
            yield Edit(start, end, " " if is_between_words else "")


def _tidy_whitespace(text: str) -> Iterator[Edit]:
    """One space or break for each run of whitespace, and none at either end."""
    first, last = len(text) - len(text.lstrip()), len(text.rstrip())
    yield Edit(0, first, "")
    for run in _IRREGULAR_SPACE.finditer(text, first, last):
        n_breaks = min(run[0].count("\n"), len(BLOCK_BREAK))
        tidy = "\n" * n_breaks or " "
        if run[0] != tidy:
            yield Edit(*run.span(), tidy)
    yield Edit(last, len(text), "")
