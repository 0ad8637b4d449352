"""Tables: CSV and TSV as spreadsheets save them, and a row per chunk or triple as output."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice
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
from .outputs.fields import SPAN_FIELDS, Results, Rows, describe_spans, other_fields, renamed_around

#: The output's columns are the fields of this many first records.
_FIELD_SAMPLE = 1000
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
    text = "" if value is None else value if isinstance(value, str) else json_values.dumps(value)
    return f"'{text}" if _FORMULA.match(text) else text


def _encoded(rows: Iterable[Iterable[Any]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(map(_as_text, row) for row in rows)
    return buffer.getvalue().encode()


def _write_rows(results: Results, key: str, rows: Rows) -> Iterator[bytes]:
    results, ours = iter(results), ("record", *rows.fields)
    sample = list(islice(results, _FIELD_SAMPLE))
    names = [name for result in sample for name in other_fields(*result)]
    columns = renamed_around(names, ours)
    # Excel takes a file without a byte-order mark to be in a legacy code page.
    yield "\ufeff".encode() + _encoded([[*ours, *columns.values()]])
    for number, (document, record) in enumerate(chain(sample, results), 1):
        if late := set(other_fields(document, record)) - set(columns):
            raise ChunkerError(
                f"Record {number} has the fields {sorted(late)}, which the first {_FIELD_SAMPLE} "
                "lack, and a table can have only one header. Use --format jsonl."
            )
        values = list(map(record.fields.get, columns))
        described = rows.describe(document, record, key)
        yield _encoded([number, *row.values(), *values] for row in described)


_CHUNKS = Rows("chunks", SPAN_FIELDS, lambda document, _, key: describe_spans(document, key))

FORMAT = Format(
    name="csv",
    suffixes=(".csv", ".tsv", ".tab"),
    read_texts=_read_texts,
    write=partial(_write_rows, rows=_CHUNKS),
    write_rows=_write_rows,
)
