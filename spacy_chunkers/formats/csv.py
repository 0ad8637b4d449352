"""Tables: CSV and TSV as spreadsheets save them, and a row per chunk as output."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from ..errors import ChunkerError
from ..fileio import json_values
from ..fileio.cells import DELIMITERS, NO_DELIMITER, Cells, split_rows
from ..fileio.files import check_decoded
from ..fileio.records import Record, Records, Results, TextOptions, describe_spans, renamed_around
from ..fileio.source import Source
from .interface import Format

#: The header is looked for in this many lines, since a title may stand above it.
_HEADER_LINES = 50
_CHUNK_COLUMNS = ("record", "start", "end", "label", "text", "score", "head", "head_start")
#: The output's columns are the fields of this many first records.
_FIELD_SAMPLE = 1000
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")


def _column_of(cells: list[str], key: str) -> int | None:
    names = [cell.strip() for cell in cells]
    found = json_values.find_key(dict.fromkeys(names), key)
    return None if found is None else names.index(found)


def _find_header(lines: list[str], key: str) -> tuple[Cells, str] | None:
    """The first row that names the text's column, by the delimiter that gives it the most."""
    candidates = []
    for delimiter in (NO_DELIMITER, *DELIMITERS):
        widest_above = 0
        for row in split_rows(lines, delimiter):
            n_filled = sum(bool(cell.strip()) for cell in row.cells)
            # `7,text` below `id,body` is data.
            is_data = widest_above >= n_filled and any(cell.isdigit() for cell in row.cells)
            if _column_of(row.cells, key) is not None and not is_data:
                candidates.append((len(row.cells), row, delimiter))
            widest_above = max(widest_above, n_filled)
    best = max(candidates, key=lambda candidate: candidate[0], default=None)
    return None if best is None else best[1:]


def _column_names(cells: list[str]) -> list[str]:
    names: list[str] = []
    for number, cell in enumerate(cells, 1):
        name = cell.strip() or f"column_{number}"
        names.append(f"{name}_{number}" if name in names else name)
    return names


def _read_texts(source: Source, options: TextOptions) -> Records:
    lines = source.lines()
    top = list(islice(lines, _HEADER_LINES))
    if not any(map(str.strip, top)):
        return
    found = _find_header(top, options.text_key)
    if found is None:
        first = check_decoded(next(filter(str.strip, top)), f"{source}, its first line")
        raise ChunkerError(
            f"{source} has no column {options.text_key!r}; its first line is {first[:200]!r}. Name "
            "the text's column with --text-key. If there is no header row, add one."
        )
    header, delimiter = found
    check_decoded("".join(header.cells), f"{source}, line {header.line}")
    names = _column_names(header.cells)
    unnamed = [name for name, cell in zip(names, header.cells, strict=True) if not cell.strip()]
    column = _column_of(header.cells, options.text_key)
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
        yield Record(place, row.cells[column], kept)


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


def _other_fields(fields: dict[str, Any], text: str) -> list[str]:
    """All but the one that holds the text, which would fill every row of its chunks."""
    holder = next((name for name, value in fields.items() if value == text), None)
    return [name for name in fields if name != holder]


def _write(results: Results, key: str) -> Iterator[bytes]:
    results = iter(results)
    sample = list(islice(results, _FIELD_SAMPLE))
    names = [name for doc, fields in sample if len(doc) for name in _other_fields(fields, doc.text)]
    columns = renamed_around(names, _CHUNK_COLUMNS)
    # Excel takes a file without a byte-order mark to be in a legacy code page.
    yield "\ufeff".encode() + _encoded([[*_CHUNK_COLUMNS, *columns.values()]])
    for number, (doc, fields) in enumerate(chain(sample, results), 1):
        late = set(_other_fields(fields, doc.text)) - set(columns) if len(doc) else None
        if late:
            raise ChunkerError(
                f"Record {number} has the fields {sorted(late)}, which the first {_FIELD_SAMPLE} "
                "lack, and a table has one header. Use --format jsonl."
            )
        values = list(map(fields.get, columns))
        yield _encoded([number, *span.values(), *values] for span in describe_spans(doc, key))


FORMAT = Format(name="csv", suffixes=(".csv", ".tsv", ".tab"), read_texts=_read_texts, write=_write)
