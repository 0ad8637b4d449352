"""Cutting the lines of a CoNLL file into sentences, rows and cells.

The format has no standard, so a file's habits are recognized by the rules below.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from ...errors import ChunkerError
from ...features.attributes import EXTENSION_PREFIX
from .tags import is_span_cell, lack_prefixes, span_columns

TOKEN_COLUMNS = ("word", "tag", "pos", "lemma", "dep")
SKIP = "_"

#: The rules look at this many rows, and hold if they fit this share of them.
_SAMPLE, _MOST = 5000, 0.8
_SPACES = re.compile(r"[ \t]+")
_WHITESPACE_TOKEN = re.compile(r" +\t")
_TAG_LIKE = re.compile(r"#$|[A-Z][-_]\w")
_TYPED = re.compile(r"[BI]-")
_BARE_TAGS = set("BIESLUMbieslum")
_NUMBER_TAGS = {"CD", "NUM", "LS"}
_LABEL_STUDIO_FILLER = " -X- _ "
_HEADER_WORDS = {"word", "words", "token", "tokens", "form", "text"}
_HEADER_SPANS = {"chunk", "chunks", "label", "labels", "tag", "tags", "ner", "iob", "bio", "entity"}


@dataclass
class Row:
    number: int
    cells: list[str]


def check_columns(columns: str | Sequence[str]) -> list[str]:
    names = [name.strip() for name in (columns.split(",") if isinstance(columns, str) else columns)]
    single = [name for name in names if name in TOKEN_COLUMNS or name.startswith(EXTENSION_PREFIX)]
    has_empty_name = "" in names or EXTENSION_PREFIX in names
    if "word" not in names or has_empty_name or len(set(single)) < len(single):
        raise ChunkerError(
            f"The columns {names} need one 'word', no empty name, and at most one each of "
            f"{', '.join(TOKEN_COLUMNS[1:])} and each _.NAME. For example: word,tag,chunks."
        )
    return names


def is_span_column(name: str) -> bool:
    return name not in (*TOKEN_COLUMNS, SKIP) and not name.startswith(EXTENSION_PREFIX)


def _usual(counts: Iterable[int]) -> int:
    """The most common count, and the larger of two that tie."""
    tally = Counter(counts)
    return max(tally, key=lambda count: (tally[count], count), default=0)


def _most(outcomes: Sequence[bool]) -> bool:
    return sum(outcomes) > _MOST * len(outcomes)


def _split_spaces(line: str) -> list[str]:
    """`The   DT  B-NP`. In Label Studio's `The -X- _ B-Noun phrase`, the label is the rest."""
    is_label_studios = _LABEL_STUDIO_FILLER in line
    return _SPACES.split(line.strip(" \t"), maxsplit=3 if is_label_studios else 0)


def _split_tabs(line: str) -> list[str]:
    """`New York⇥B-geo city`. A stray row without a tab is split at its spaces."""
    if "\t" not in line.strip():
        return _split_spaces(line)
    return [cell for part in line.split("\t") if (cell := part.strip(" "))]


def _is_document_start(line: str) -> bool:
    """`-DOCSTART- -X- O O`."""
    return line.lstrip()[:10].upper() == "-DOCSTART-"


def _is_one_label(cell: str) -> bool:
    """`B-Noun phrase` is, but `B-NP B-PER` is two columns, and so is `NN B-NP`."""
    last = cell.split()[-1] if cell.strip() else cell
    ends_in_a_tag = last != cell and last not in _BARE_TAGS and is_span_cell(last)
    return is_span_cell(cell) and not ends_in_a_tag


def _choose_splitter(sample: list[str], columns: list[str] | None) -> Callable[[str], list[str]]:
    """Tabs alone separate the columns, unless spaces do too, as in `The⇥DT B-NP`."""
    if 2 * sum("\t" in line.strip() for line in sample) < len(sample):
        return _split_spaces
    rows = [_split_tabs(line) for line in sample]
    fits_named_columns = _usual(map(len, rows)) == len(columns or ())
    ends_in_labels = _most([_is_one_label(row[-1]) for row in rows])
    has_spaces_everywhere = _most(
        [row != _split_spaces(line) for row, line in zip(rows, sample, strict=True)]
    )
    by_tabs = fits_named_columns or ends_in_labels or not has_spaces_everywhere
    return _split_tabs if by_tabs else _split_spaces


def _has_index_column(rows: list[list[str]]) -> bool:
    """`1 The DT B-NP`: the first cells count up, and start again from 0 or 1."""
    rows = [row for row in rows if len(row) >= 3 and row[1].lower() not in _HEADER_WORDS]
    numbers = [int(row[0]) if re.fullmatch("[0-9]{1,9}", row[0]) else -2 for row in rows]
    steps = zip([-1, *numbers], numbers, strict=False)
    counts_up = _most([number in (0, 1, previous + 1) for previous, number in steps])
    return counts_up and not all(row[1] in _NUMBER_TAGS for row in rows)


def _default_columns(rows: list[list[str]], spans_key: str) -> list[str]:
    """Any index, then the word, then a tag if there is room, and the spans last.

    If the last column holds no span tags and one other column does, that one has the spans.
    """
    index = [SKIP] if _has_index_column(rows) else []
    n_between = _usual(map(len, rows)) - len(index) - 2
    between = ["tag", *[SKIP] * (n_between - 1)] if n_between > 0 else []
    columns = [*index, "word", *between, spans_key]
    last, found = len(columns) - 1, span_columns(rows, range(len(index) + 1, len(columns)))
    if len(found) == 1 and not span_columns(rows, [last]):
        columns[last], columns[found[0]] = SKIP, spans_key
    return columns


class Table:
    """The rows of one file. What the file mostly does settles its separator and columns."""

    def __init__(self, lines: list[str], columns: list[str] | None, default_key: str) -> None:
        self.lines = lines
        filled = [line for line in lines if line.strip() and not _is_document_start(line)]
        sample = [line for line in filled if not line.lstrip().startswith("#")][:_SAMPLE] or filled
        self._split = _choose_splitter(sample, columns)
        rows = list(map(self._split, sample))
        self.columns = columns or _default_columns(rows, default_key)
        self.width = _usual(map(len, rows)) or len(self.columns)
        self._span_columns = [i for i, name in enumerate(self.columns) if is_span_column(name)]
        after_word = range(self.columns.index("word") + 1, len(self.columns))
        #: The columns that hold span tags, whether they are read or not.
        self.tagged_columns = span_columns(rows, after_word)
        self._labels = {cell for row in rows for cell in row[1:]}
        self._has_typed_tags = any(map(_TYPED.match, self._labels))

    def columns_without_prefixes(self, sentences: list[list[Row]]) -> set[int]:
        """The span columns that hold bare labels, such as `DRUG`."""
        rows = [
            row.cells for rows in sentences for row in rows if len(row.cells) == len(self.columns)
        ]
        return {
            column for column in self._span_columns if lack_prefixes(row[column] for row in rows)
        }

    def _has_row_shape(self, cells: list[str]) -> bool:
        """`# # B-NP`, or `#1 CD I-NP`."""
        return len(cells) == len(self.columns) and all(
            is_span_cell(cells[index]) for index in self._span_columns
        )

    def _ends_in_a_stray_letter(self, cells: list[str]) -> bool:
        """`# Part B`, in a file whose tags are like B-NP and never a bare B."""
        letters = {cells[index] for index in self._span_columns} & _BARE_TAGS
        return cells[0] == "#" and self._has_typed_tags and not letters <= self._labels

    def _looks_like_a_broken_row(self, cells: list[str]) -> bool:
        """`#café B-NP`, which lacks its tag: it is short, and holds a tag or a label."""
        holds_a_label = any(cell in self._labels or _TAG_LIKE.match(cell) for cell in cells[1:])
        return len(cells) <= len(self.columns) + 1 and holds_a_label

    def _is_comment(self, cells: list[str]) -> bool:
        """A line that starts with #, unless it is a row or should be reported as a bad one."""
        if not cells[0].startswith("#"):
            return False
        if "=" in cells[1:]:  # `# id = 1`
            return True
        if self._has_row_shape(cells):
            return self._ends_in_a_stray_letter(cells)
        return not self._looks_like_a_broken_row(cells)

    def _is_header(self, cells: list[str]) -> bool:
        """`Word POS Chunk`: it has no span tags, and names the word or the spans column."""
        if len(cells) != len(self.columns):
            return False
        names = [cell.lower() for cell in cells]
        if not self._span_columns:
            return names == self.columns
        span_names = [names[index] for index in self._span_columns]
        if any(is_span_cell(name) or "-" in name[:2] for name in span_names):
            return False
        return names[self.columns.index("word")] in _HEADER_WORDS or {*span_names} <= _HEADER_SPANS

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
            is_whitespace = _WHITESPACE_TOKEN.match(line) and len(cells) == len(self.columns) - 1
            if cells == header or is_whitespace or self._is_comment(cells):
                continue
            if not started and self._is_header(cells):
                header = cells
            else:
                rows.append(Row(number, cells))
            started = True
