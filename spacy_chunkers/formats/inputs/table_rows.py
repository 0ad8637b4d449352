"""Splitting a table's lines into rows and cells, and finding its header row."""

import csv
from collections import deque
from collections.abc import Iterable, Iterator
from statistics import median_high
from typing import NamedTuple

from .files import MAX_LINE
from .json_values import find_key

DELIMITERS = (",", ";", "\t", "|")
#: For a table of one column, whose cells may then hold any of the delimiters unquoted.
NO_DELIMITER = "\x1f"


class Cells(NamedTuple):
    """A row, and the number of its first line."""

    line: int
    cells: list[str]


def split_rows(lines: Iterable[str], delimiter: str) -> Iterator[Cells]:
    """A quoted cell may hold line breaks.

    Where the quoting does not work out, as in `"Great" shoes`, the quotes are the text's own:
    that one line is cut at its delimiters, and reading goes on with the next.
    """
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
    unread, put_back = iter(lines), deque[str]()
    used: list[str] = []

    def feed() -> Iterator[str]:
        while (line := put_back.popleft() if put_back else next(unread, None)) is not None:
            used.append(line)
            yield f"{line}\n"

    def new_reader() -> Iterator[list[str]]:
        return csv.reader(feed(), delimiter=delimiter, strict=True, skipinitialspace=True)

    number, reader = 1, new_reader()
    while True:
        used.clear()
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            put_back.extendleft(reversed(used[1:]))
            del used[1:]
            cells, reader = used[0].split(delimiter), new_reader()
        yield Cells(number, cells)
        number += len(used)


#: The header is looked for in this many lines.
HEADER_LINES = 50


def column_of(cells: list[str], key: str) -> int | None:
    names = [cell.strip() for cell in cells]
    found = find_key(dict.fromkeys(names), key)
    return None if found is None else names.index(found)


def _width(row: Cells) -> int:
    """Up to its last filled cell, since a spreadsheet pads a title's row."""
    return max((number for number, cell in enumerate(row.cells, 1) if cell.strip()), default=0)


def _are_data(rows: list[Cells]) -> list[bool]:
    """Whether each row has one as wide above it, which is then the header, or is below that."""
    widths, found, widest_above = [*map(_width, rows), 0], [], -1
    for number, row in enumerate(rows):
        stands_apart = number > 0 and not widths[number - 1] and widths[number + 1] > 0
        is_set_off = stands_apart and not any(cell.strip().isdigit() for cell in row.cells)
        found.append(widest_above >= widths[number] and not is_set_off)
        widest_above = max(widest_above, widths[number])
    return found


def find_header(lines: list[str], key: str) -> tuple[Cells, str] | None:
    """The first row that names the text's column, by the delimiter that gives it the most."""
    data_lines, named = set(), []
    for delimiter in (NO_DELIMITER, *DELIMITERS):
        rows = list(split_rows(lines, delimiter))
        for row, is_data in zip(rows, _are_data(rows), strict=True):
            if is_data and _width(row) > 1:
                data_lines.add(row.line)
            if not is_data and column_of(row.cells, key) is not None:
                named.append((row, delimiter))
    candidates = [(row, delimiter) for row, delimiter in named if row.line not in data_lines]
    return max(candidates, key=lambda candidate: len(candidate[0].cells), default=None)


def likely_header(lines: list[str]) -> tuple[str, list[str]]:
    """For an error: the line and the cells of the first row that is as wide as most are."""
    best: tuple[int, Cells] = (0, Cells(1, []))
    for delimiter in (NO_DELIMITER, *DELIMITERS):
        rows = list(filter(_width, split_rows(lines, delimiter)))
        usual = median_high(map(_width, rows)) if rows else 0
        if usual > best[0]:
            best = usual, next(row for row in rows if _width(row) >= usual)
    row = best[1]
    return lines[row.line - 1], [cell.strip() for cell in row.cells]


def is_table(lines: list[str], key: str) -> bool:
    """Whether a file of text has that column, or else has cells between tabs."""
    top = lines[:HEADER_LINES]
    n_tabbed = sum("\t" in line.strip() for line in top)
    header = find_header(top, key)
    is_named = header is not None and (header[0].line == 1 or header[1] == "\t")
    return is_named or 2 * n_tabbed > len(top)
