"""Parquet tables, read and written in batches. They need pyarrow."""

import io
from collections.abc import Iterable, Iterator
from typing import Any

from ..errors import ChunkerError
from .inputs.json_values import Decimal, as_text, find_key
from .inputs.records import Record, Records, TextOptions
from .inputs.source import Source
from .interface import Format
from .outputs.column_types import schema_of
from .outputs.fields import Result
from .outputs.rows import (
    FIELD_SAMPLE,
    Columns,
    Fields,
    Rows,
    Table,
    carried_names,
    numbered,
    with_sample,
)
from .outputs.span_columns import CHUNKS, chunk_tables

_ROWS_PER_READ = 1000
#: Rows are collected until there are this many, since readers are slow on small row groups.
_ROW_GROUP = 65_536


def _pyarrow() -> Any:
    try:
        import pyarrow.parquet
    except ImportError:
        raise ChunkerError(
            "Parquet needs pyarrow. Install spacy-chunkers' parquet extra."
        ) from None
    return pyarrow


def _rows_of(file: Any, source: Source, text_key: str) -> Records:
    schema, number = file.schema_arrow, 0
    name = find_key(dict.fromkeys(schema.names), text_key)
    if name is None:
        raise ChunkerError(
            f"{source} has no column {text_key!r}. Its columns are {schema.names[:20]}. Name the "
            "text's column with --text-key."
        )
    for batch in file.iter_batches(_ROWS_PER_READ):
        for fields in batch.to_pylist():
            number += 1
            text, place = fields[name], f"{source}, row {number}"
            if not isinstance(text, str | None):
                raise ChunkerError(
                    f"The column {name!r} of {source} holds {schema.field(name).type}, not text. "
                    "Name the text's column with --text-key."
                )
            yield Record(place, text or "", fields, text_field=name, schema=schema)


def _read_texts(source: Source, options: TextOptions) -> Records:
    pyarrow = _pyarrow()
    with source.open() as stream:
        seekable = stream if stream.seekable() else io.BytesIO(stream.read())
        try:
            yield from _rows_of(pyarrow.parquet.ParquetFile(seekable), source, options.text_key)
        except (pyarrow.ArrowException, OSError) as error:
            raise ChunkerError(
                f"{source} cannot be read as Parquet ({error}). Export it again."
            ) from None


def _type_of(name: str, sample: list[Result]) -> Any:
    """The type that a field's file declares, or else the simplest one that holds its values."""
    pyarrow, records = _pyarrow(), [record for _, record in sample if name in record.fields]
    schemas = [record.schema for record in records]
    declared = {s.field(name).type if s and name in s.names else None for s in schemas}
    if len(declared) == 1 and None not in declared:
        return declared.pop()
    kinds = {type(record.fields[name]) for record in records} - {type(None)}
    if kinds in ({bool}, {int}):
        return pyarrow.bool_() if bool in kinds else pyarrow.int64()
    return pyarrow.float64() if kinds and kinds <= {int, float, Decimal} else pyarrow.string()


def _array(values: list[Any], field: Any) -> Any:
    """The values of a record's field. One that its column cannot hold unchanged is an error."""
    pyarrow = _pyarrow()
    if field.type == pyarrow.string():
        values = [value if value is None else as_text(value) for value in values]
    elif field.type == pyarrow.float64():
        values = [float(value.text) if isinstance(value, Decimal) else value for value in values]
    try:
        if pyarrow.types.is_integer(field.type) and float in map(type, values):
            raise TypeError("a number has a fraction")
        return pyarrow.array(values, field.type)
    except (pyarrow.ArrowException, TypeError, OverflowError) as error:
        raise ChunkerError(
            f"The field {field.name!r} is {field.type} in the first {FIELD_SAMPLE} records, but "
            f"a value does not fit that type ({error}). Use --format jsonl."
        ) from None


def _file(batches: Iterable[Any], schema: Any) -> Iterator[bytes]:
    pyarrow, buffer, waiting = _pyarrow(), io.BytesIO(), []
    with pyarrow.parquet.ParquetWriter(buffer, schema) as writer:
        for batch in batches:
            waiting.append(batch)
            if sum(map(len, waiting)) >= _ROW_GROUP:
                writer.write_table(pyarrow.Table.from_batches(waiting))
                waiting.clear()
                yield buffer.getvalue()
                buffer.seek(0)
                buffer.truncate()
        if waiting:
            writer.write_table(pyarrow.Table.from_batches(waiting))
    yield buffer.getvalue()


def _write_columns(columns: Columns, fields: Fields) -> Iterator[bytes]:
    pyarrow, schema = _pyarrow(), schema_of(fields).to_arrow()
    return _file([pyarrow.RecordBatch.from_pydict(columns, schema)], schema)


def _write_rows(tables: Iterable[Table], key: str, rows: Rows) -> Iterator[bytes]:
    pyarrow = _pyarrow()
    sample, tables = with_sample(tables)
    names = carried_names(sample, rows)
    theirs = [pyarrow.field(new, _type_of(old, sample)) for old, new in names.items()]
    schema = pyarrow.schema([*schema_of({"record": int, **rows.fields}).to_arrow(), *theirs])

    def batch_of(table: Table, numbers: list[int], carried: Columns) -> Any:
        arrays = {f.name: _array(carried[f.name], f).take(table.owners) for f in theirs}
        return pyarrow.RecordBatch.from_pydict({"record": numbers} | table.columns | arrays, schema)

    return _file((batch_of(*parts) for parts in numbered(tables, names)), schema)


FORMAT = Format(
    name="parquet",
    suffixes=(".parquet",),
    read_texts=_read_texts,
    write=lambda results, key: _write_rows(chunk_tables(results, key), key, CHUNKS),
    write_rows=_write_rows,
    write_columns=_write_columns,
    is_binary=True,
)
