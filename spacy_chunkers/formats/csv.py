"""Tables: CSV and TSV as spreadsheets save them, and a row per chunk, term or fact as output."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

import numpy as np

from ..errors import ChunkerError
from .inputs import json_values
from .inputs.files import check_decoded
from .inputs.records import Record, Records, TextOptions
from .inputs.source import Source
from .inputs.table_rows import (
    HEADER_LINES,
    Cells,
    column_of,
    find_header,
    likely_header,
    split_rows,
)
from .interface import Format
from .outputs.lines import spelled_numbers
from .outputs.rows import Columns, Fields, Rows, Table, carried_names, numbered, with_sample
from .outputs.span_columns import CHUNKS, chunk_tables

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
#: A cell that either of those two matches has one of these characters.
_SPECIAL = re.compile(r'[=+\-@\t",\r\n]')


def _column_names(cells: list[str]) -> list[str]:
    names: list[str] = []
    for number, cell in enumerate(cells, 1):
        name = cell.strip() or f"column_{number}"
        names.append(f"{name}_{number}" if name in names else name)
    return names


def _read_texts(source: Source, options: TextOptions) -> Records:
    lines = source.lines()
    top = list(islice(lines, HEADER_LINES))
    if not any(map(str.strip, top)):
        return
    found = find_header(top, options.text_key)
    if found is None:
        line, columns = likely_header(top)
        check_decoded(line, f"{source}, its header")
        raise ChunkerError(
            f"{source} has no column {options.text_key!r}. Its header seems to be {line[:200]!r}, "
            f"with the columns {columns[:20]}. Name the text's column with --text-key. If there is "
            "no header row, add one."
        )
    header, delimiter = found
    check_decoded("".join(header.cells), f"{source}, line {header.line}")
    names = _column_names(header.cells)
    unnamed = [name for name, cell in zip(names, header.cells, strict=True) if not cell.strip()]
    column = column_of(header.cells, options.text_key)
    assert column is not None
    for row in split_rows(chain(top, lines), delimiter):
        is_blank = not any(map(str.strip, row.cells))
        if row.line <= header.line or is_blank or (row.cells == header.cells and len(names) > 1):
            continue
        place = f"{source}, line {row.line}"
        try:
            fields = _fields(row, names, column, place)
        except ChunkerError as error:
            yield error
            continue
        kept = {name: cell for name, cell in fields.items() if cell or name not in unnamed}
        yield Record(place, row.cells[column], kept, text_field=names[column])


def _fields(row: Cells, names: list[str], column: int, place: str) -> dict[str, str]:
    check_decoded("".join(row.cells), place)
    if any(map(str.strip, row.cells[len(names) :])) or len(row.cells) <= column:
        raise ChunkerError(
            f"{place}: the row has {len(row.cells)} cells, and the header {len(names)}. Put a cell "
            "that holds the delimiter or a line break between double quotes."
        )
    return dict(zip(names, [*row.cells, *[""] * len(names)], strict=False))


def _cell(value: Any) -> str:
    """A spreadsheet would run a cell that looks like a formula, unless an apostrophe leads."""
    text = json_values.as_text(value)
    if not _SPECIAL.search(text):
        return text
    if _FORMULA.match(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _cells(values: list[Any], kind: Any) -> Iterable[str]:
    """A column. One search finds the few cells of text that are not written as they are."""
    if kind in (int, float, bool):
        return spelled_numbers(values, kind, missing="")
    if kind is not str or not all(values):
        return map(_cell, values)
    cells = values.copy()
    if special := [found.start() for found in _SPECIAL.finditer("".join(values))]:
        ends = np.fromiter(map(len, values), np.int64, len(values)).cumsum()
        for row in np.unique(ends.searchsorted(special, side="right")).tolist():
            cells[row] = _cell(values[row])
    return cells


def _encoded(columns: list[Iterable[str]]) -> bytes:
    """As `csv.writer` would, which takes several times as long."""
    return "\r\n".join([*map(",".join, zip(*columns, strict=True)), ""]).encode()


def _header(names: Iterable[str]) -> bytes:
    """Excel takes a file without a byte-order mark to be in a legacy code page."""
    return "\ufeff".encode() + _encoded([[_cell(name)] for name in names])


def _write_columns(columns: Columns, fields: Fields) -> Iterator[bytes]:
    yield _header(fields)
    yield _encoded([_cells(columns[name], kind) for name, kind in fields.items()])


def _write_rows(tables: Iterable[Table], key: str, rows: Rows) -> Iterator[bytes]:
    sample, tables = with_sample(tables)
    names = carried_names(sample, rows)
    yield _header(["record", *rows.fields, *names.values()])
    for table, numbers, carried in numbered(tables, names):
        ours = [_cells(table.columns[name], kind) for name, kind in rows.fields.items()]
        theirs = [table.per_row(map(_cell, values)) for values in carried.values()]
        yield _encoded([spelled_numbers(numbers, int, missing=""), *ours, *theirs])


FORMAT = Format(
    name="csv",
    suffixes=(".csv", ".tsv", ".tab"),
    read_texts=_read_texts,
    write=lambda results, key: _write_rows(chunk_tables(results, key), key, CHUNKS),
    write_rows=_write_rows,
    write_columns=_write_columns,
)
