"""Tables: CSV and TSV as spreadsheets save them, and a row per chunk, term or fact as output."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, compress, count, islice
from typing import Any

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
from .outputs.rows import Columns, Fields, Rows, Table, carried_names, numbered, with_sample
from .outputs.span_columns import CHUNKS, chunk_tables

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")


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


def _as_text(value: Any) -> str:
    """A spreadsheet would run a cell that looks like a formula, unless an apostrophe leads."""
    text = json_values.as_text(value)
    return f"'{text}" if _FORMULA.match(text) else text


def _cells(values: list[Any], kind: Any) -> list[Any]:
    """`_as_text` for a column. The csv module writes numbers and None as that does."""
    if kind in (int, float):
        return values
    if kind is not str or None in values:
        return list(map(_as_text, values))
    cells = values.copy()
    for place in compress(count(), map(_FORMULA.match, values)):
        cells[place] = _as_text(values[place])
    return cells


def _encoded(columns: Iterable[list[Any]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(zip(*columns, strict=True))
    return buffer.getvalue().encode()


def _header(names: Iterable[str]) -> bytes:
    """Excel takes a file without a byte-order mark to be in a legacy code page."""
    return "\ufeff".encode() + _encoded([_as_text(name)] for name in names)


def _write_columns(columns: Columns, fields: Fields) -> Iterator[bytes]:
    yield _header(fields)
    yield _encoded(_cells(columns[name], kind) for name, kind in fields.items())


def _write_rows(tables: Iterable[Table], key: str, rows: Rows) -> Iterator[bytes]:
    sample, tables = with_sample(tables)
    names = carried_names(sample, rows)
    yield _header(["record", *rows.fields, *names.values()])
    for table, numbers, carried in numbered(tables, names):
        ours = [_cells(table.columns[name], kind) for name, kind in rows.fields.items()]
        theirs = [table.per_row(map(_as_text, values)) for values in carried.values()]
        yield _encoded([numbers, *ours, *theirs])


FORMAT = Format(
    name="csv",
    suffixes=(".csv", ".tsv", ".tab"),
    read_texts=_read_texts,
    write=lambda results, key: _write_rows(chunk_tables(results, key), key, CHUNKS),
    write_rows=_write_rows,
    write_columns=_write_columns,
)
