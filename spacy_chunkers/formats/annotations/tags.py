"""Reading one column of span tags, in any scheme or as brackets."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ...pipeline.reading.align import LabelledRange
from ...pipeline.reading.partial_gold import UNKNOWN

#: The label of spans whose tags have no type, as in the baseNP corpus.
BARE_LABEL = "NP"

#: A column holds tags if this share of it does, and bare labels only with this many O for each.
_MOST, _LEAST_OUTSIDE = 0.8, 0.02
_TAG = re.compile(r"([BIESLUM])(?:[-_](\S.*))?", re.IGNORECASE)
_BRACKETS = re.compile(r"((?:\([^()*\s]+)*)\*((?:[^()*\s]*\))*)")


class TagError(ValueError):
    """A bad cell, and its row within the sentence."""

    def __init__(self, row: int, message: str) -> None:
        super().__init__(message)
        self.row = row


@lru_cache(maxsize=4096)
def parse_tag(cell: str) -> tuple[str, str] | None:
    """The prefix, one of OBIES, and the label. None if the cell is not a tag."""
    if cell in ("O", "o"):
        return "O", ""
    match = _TAG.fullmatch(cell)
    if not match:
        return None
    label = match[2] or BARE_LABEL
    prefix = {"L": "E", "U": "S", "M": "I"}.get(match[1].upper(), match[1].upper())
    return prefix, label.upper() if match[1].islower() else label


def is_span_cell(cell: str) -> bool:
    return parse_tag(cell) is not None or _BRACKETS.fullmatch(cell) is not None


def read_column(cells: Sequence[str]) -> list[LabelledRange]:
    """The spans of one sentence's column. A run of `-` is one with the label `UNKNOWN`."""
    return _read_brackets(cells) if _BRACKETS.fullmatch(cells[0]) else _read_tags(cells)


def _read_tags(cells: Sequence[str]) -> list[LabelledRange]:
    """One rule reads every scheme, and reads ill-formed sequences as conlleval does."""
    spans, start, current = [], 0, ""
    for row, cell in enumerate(cells):
        tag = ("I", UNKNOWN) if cell == UNKNOWN else parse_tag(cell)
        if tag is None:
            raise TagError(
                row,
                f"{cell!r} is not a span tag. Use O, or a prefix B, I, E, S, L or U and a type, "
                "as in B-NP. If this column holds something else, name the columns with --columns",
            )
        prefix, label = tag
        if label != current or prefix in "BS":
            if current:
                spans.append((start, row, current))
            start, current = row, label
        if prefix in "ES":
            spans.append((start, row + 1, current))
            current = ""
    return [*spans, (start, len(cells), current)] if current else spans


def _read_brackets(cells: Sequence[str]) -> list[LabelledRange]:
    spans, opened = [], []
    for row, cell in enumerate(cells):
        match = _BRACKETS.fullmatch(cell)
        if not match:
            raise TagError(row, f"{cell!r} is not a bracket cell. Write it as (S*, * or *S)")
        opened += [(row, label) for label in match[1].split("(")[1:]]
        for label in match[2].split(")")[:-1]:
            if not opened or label not in ("", opened[-1][1]):
                raise TagError(row, f"{cell!r} closes a bracket that is not open. Balance them")
            start, label = opened.pop()
            spans.append((start, row + 1, label))
    if opened:
        raise TagError(opened[-1][0], "this bracket is never closed. Close it in its sentence")
    return spans


def count_dash_labels(cells: Sequence[str]) -> int:
    """The spans of a column whose label is `-`, as in `B--`. A bare `-` has no label."""
    labelled = [cell if cell != UNKNOWN else "O" for cell in cells]
    if not any(UNKNOWN in cell[2:] for cell in labelled):
        return 0
    return sum(label == UNKNOWN for _, _, label in read_column(labelled))


def is_typed_tag(cell: str) -> bool:
    """`B-NP` or `(NP*`, which no word or part of speech looks like."""
    return len(cell) > 2 and is_span_cell(cell)


def lack_prefixes(cells: Iterable[str]) -> bool:
    """Whether a file's tags are `O` and bare labels, such as `DRUG`."""
    counts = Counter(cell for cell in cells if cell != UNKNOWN)
    n_outside = counts.pop("O", 0)
    n_labels = sum(count for cell, count in counts.items() if not is_span_cell(cell))
    has_outside = n_outside > 0 and n_outside >= _LEAST_OUTSIDE * counts.total()
    return has_outside and 2 * n_labels > counts.total() and not any(map(is_typed_tag, counts))


def with_prefixes(cells: Sequence[str]) -> list[str]:
    """A run of one bare label is one span. A cell without a letter stays, and is refused."""
    return [f"I-{cell}" if cell != "O" and any(map(str.isalpha, cell)) else cell for cell in cells]


def span_columns(rows: Sequence[Sequence[str]], among: Iterable[int]) -> list[int]:
    """The columns that hold span tags with types, or else bare labels or letters."""
    columns = {
        column: [row[column] for row in rows if column < len(row) and row[column] != UNKNOWN]
        for column in among
    }
    tags = [
        column
        for column, cells in columns.items()
        if sum(map(is_span_cell, cells)) > _MOST * len(cells)
    ]
    typed = [column for column in tags if any(map(is_typed_tag, columns[column]))]
    return typed or [c for c, cells in columns.items() if c in tags or lack_prefixes(cells)]
