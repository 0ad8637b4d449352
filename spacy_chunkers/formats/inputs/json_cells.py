"""A table's rows as JSON objects, for exports that keep lists of spans in cells."""

from contextlib import suppress
from typing import Any

from ...errors import ChunkerError
from .files import check_decoded
from .json_values import JsonValue, loads
from .source import Source
from .table_rows import column_of, split_rows


def delimiter_for(source: Source, column: str) -> str | None:
    """The one by which the file's first line names this column."""
    for delimiter in () if source.first_values else (",", "\t", ";"):
        header = split_rows(source.first_lines[:1], delimiter)
        if any(column_of(row.cells, column) is not None for row in header):
            return delimiter
    return None


def _value(cell: str) -> Any:
    if cell.startswith("[{"):
        with suppress(ValueError, RecursionError):
            return loads(cell)
    return cell


def rows_as_objects(source: Source, delimiter: str) -> list[JsonValue | ChunkerError]:
    """A cell's line ends stay as they are, since offsets count them."""
    with source.text(newline="") as text:
        content = text.read().lstrip("\ufeff")
    has_old_mac_ends = "\r" in content.partition("\n")[0].rstrip("\r")
    lines = content.split("\r" if has_old_mac_ends else "\n")
    header, *rows = (row for row in split_rows(lines, delimiter) if any(map(str.strip, row.cells)))
    values: list[JsonValue | ChunkerError] = []
    for line, cells in rows:
        place = f"{source}, line {line}"
        try:
            check_decoded("".join(cells), place)
            if len(cells) != len(header.cells):
                raise ChunkerError(
                    f"{place}: the row has {len(cells)} cells, and the header "
                    f"{len(header.cells)}. Export it again."
                )
            record = dict(zip(map(str.strip, header.cells), map(_value, cells), strict=True))
            if any(isinstance(cell, str) and cell.startswith('[{"') for cell in record.values()):
                raise ChunkerError(f"{place}: a cell's list is not JSON. Export it again.")
            values.append(JsonValue(place, record))
        except ChunkerError as error:
            values.append(error)
    return values
