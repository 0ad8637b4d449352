"""Cutting the lines of a CoNLL file into sentences, rows and cells."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..errors import ChunkerError
from .tags import is_span_cell

TOKEN_COLUMNS = ("word", "tag", "pos", "lemma", "dep")
SKIP = "_"

_SPACES = re.compile(r"[ \t]+")
_TAG_LIKE = re.compile(r"#$|[A-Z][-_]\w")
_TYPED = re.compile(r"[BI]-")
_HEADER_WORDS = {"word", "words", "token", "tokens", "form", "text"}
_HEADER_SPANS = {"chunk", "chunks", "label", "labels", "tag", "tags", "ner", "iob", "bio", "entity"}


@dataclass
class Row:
    number: int
    cells: list[str]


def check_columns(columns: str | Sequence[str]) -> list[str]:
    names = [name.strip() for name in (columns.split(",") if isinstance(columns, str) else columns)]
    if "word" not in names or "" in names or any(names.count(name) > 1 for name in TOKEN_COLUMNS):
        raise ChunkerError(
            f"The columns {names} need one 'word', no empty name, and at most one each of "
            f"{', '.join(TOKEN_COLUMNS[1:])}. For example: word,tag,chunks."
        )
    return names


def _usual(counts: Iterator[int]) -> int:
    """The commonest count, and the larger of two that tie."""
    tally = Counter(counts)
    return max(tally, key=lambda count: (tally[count], count), default=0)


def _split_tabs(line: str) -> list[str]:
    return [cell for part in line.split("\t") if (cell := part.strip(" "))]


def _split_spaces(line: str) -> list[str]:
    return _SPACES.split(line.strip(" \t"))


class Table:
    """The rows of one file. What the file mostly does settles its separator and width."""

    def __init__(self, lines: list[str], columns: list[str] | None, default_key: str) -> None:
        self.lines = lines
        filled = [line for line in lines if line.strip() and not _is_document_start(line)]
        sample = [line for line in filled if not line.lstrip().startswith("#")][:5000] or filled
        by_tabs = _usual(len(_split_tabs(line)) for line in sample)
        by_spaces = _usual(len(_split_spaces(line)) for line in sample)
        # Spaces between tabs belong to a token, unless nearly every row has them.
        agreeing = sum(len(_split_tabs(line)) == len(_split_spaces(line)) for line in sample)
        self.tabbed = by_tabs > 1 and (agreeing > len(sample) / 5 or by_tabs == len(columns or ()))
        width = by_tabs if self.tabbed else by_spaces
        middle = ["tag", *[SKIP] * (width - 3)] if width >= 3 else []
        self.columns = columns or ["word", *middle, default_key]
        self.span_columns = [
            index for index, name in enumerate(self.columns) if name not in (*TOKEN_COLUMNS, SKIP)
        ]
        self._labels = {cell for line in sample for cell in self._split(line)[1:]}

    def _split(self, line: str) -> list[str]:
        return _split_tabs(line) if self.tabbed and "\t" in line.strip() else _split_spaces(line)

    def _is_row(self, cells: list[str]) -> bool:
        return len(cells) == len(self.columns) and all(
            is_span_cell(cells[index]) for index in self.span_columns
        )

    def _is_foreign(self, bare_tag: str) -> bool:
        return bare_tag not in self._labels and any(map(_TYPED.match, self._labels))

    def _is_comment(self, cells: list[str]) -> bool:
        """A line that starts with # is a comment unless it is a row, or looks like a broken one."""
        if "=" not in cells[1:] and self._is_row(cells):
            # "# Part B" has a row's shape, but for a bare tag that no other row uses.
            bare = [cells[index] for index in self.span_columns if cells[index] in "BIESLUMbieslum"]
            return cells[0] == "#" and any(map(self._is_foreign, bare))
        broken = len(cells) <= len(self.columns) + 1 and "=" not in cells[1:]
        return not (broken and any(c in self._labels or _TAG_LIKE.match(c) for c in cells[1:]))

    def _is_header(self, cells: list[str]) -> bool:
        if len(cells) != len(self.columns):
            return False
        names = [cell.lower() for cell in cells]
        if not self.span_columns:
            return names == self.columns
        return not any(is_span_cell(cells[index]) for index in self.span_columns) and (
            names[self.columns.index("word")] in _HEADER_WORDS
            and not any("-" in names[index][:2] for index in self.span_columns)
            or all(names[index] in _HEADER_SPANS for index in self.span_columns)
        )

    def sentences(self) -> Iterator[list[Row]]:
        rows: list[Row] = []
        header: list[str] | None = None
        started = False
        for number, line in enumerate([*self.lines, ""], 1):
            if not line.strip() or _is_document_start(line):
                if rows:
                    yield rows
                rows = []
                continue
            cells = self._split(line)
            if cells == header or (cells[0][0] == "#" and self._is_comment(cells)):
                continue
            if not started and self._is_header(cells):
                header = cells
            else:
                rows.append(Row(number, cells))
            started = True


def _is_document_start(line: str) -> bool:
    return line.lstrip()[:10].upper() == "-DOCSTART-"
