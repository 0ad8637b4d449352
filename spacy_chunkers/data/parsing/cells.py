"""Cutting the lines of a table into rows and cells."""

import csv
from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .files import MAX_LINE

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

    number = 1
    while True:
        used.clear()
        reader = csv.reader(feed(), delimiter=delimiter, strict=True, skipinitialspace=True)
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            put_back.extendleft(reversed(used[1:]))
            del used[1:]
            cells = used[0].split(delimiter)
        yield Cells(number, cells)
        number += len(used)
