"""JSON lines or a JSON array: records to chunk, and our own output as gold."""

from collections.abc import Iterable, Iterator
from itertools import count, pairwise
from json.encoder import encode_basestring
from typing import Any

from spacy.tokens import Doc

from ..errors import ChunkerError
from .annotations.marked import checked_span
from .annotations.offsets import doc_from_offsets
from .annotations.options import GoldOptions
from .annotations.reading import GoldItems, Reading, objects_under, read_objects, text_of
from .inputs.json_values import JSON_SUFFIXES, JsonValue, dumps, find_key
from .inputs.records import Record, Records, TextOptions
from .inputs.source import Source
from .interface import Format, Rank
from .outputs.fields import Result, carried_fields, renamed_around
from .outputs.lines import joined, spelled_numbers
from .outputs.rows import Columns, Fields, Rows, Table
from .outputs.span_columns import CHUNKS, chunk_tables


def _read_texts(source: Source, options: TextOptions) -> Records:
    for value in source.json_values():
        if not isinstance(value, JsonValue):
            yield value
        elif isinstance(value.content, str):
            yield Record(value.place, value.content)
        else:
            fields = value.content if isinstance(value.content, dict) else {}
            try:
                text, name = text_of(fields, options.text_key), find_key(fields, options.text_key)
                yield Record(value.place, text, fields, text_field=name)
            except ChunkerError as error:
                yield ChunkerError(f"{value.place}: {error}.")


def _encoded(values: list[Any], kind: Any) -> Iterable[str]:
    """Each value of a column as JSON."""
    if kind in (int, float, bool):
        return spelled_numbers(values, kind, missing="null")
    is_text = kind is str and all(values)
    return map(encode_basestring if is_text else dumps, values)  # type: ignore[arg-type]


def _members(columns: Columns, fields: Fields) -> list[str]:
    """Each row as a JSON object without its braces."""
    parts: list[str | Iterable[str]] = []
    for name, kind in fields.items():
        parts += [f'{", " if parts else ""}"{name}": ', _encoded(columns[name], kind)]
    return list(joined(parts))


def _write_columns(columns: Columns, fields: Fields) -> Iterator[bytes]:
    yield "".join(f"{{{row}}}\n" for row in _members(columns, fields)).encode()


def _line_with_spans(result: Result, key: str, spans: list[str]) -> str:
    """The record's fields, and then a list of its spans."""
    text, fields = result[0].source, result[1].fields
    ours = [key] if fields.get("text") == text else [key, "text"]
    kept = {new: fields[old] for old, new in renamed_around(fields, ours).items()}
    opening = dumps({"text": text, **kept, key: []}).removesuffix("]}")
    return opening + ("{" + "}, {".join(spans) + "}]}\n" if spans else "]}\n")


def _lines_of_rows(result: Result, number: int, rows: Rows, members: list[str]) -> str:
    """Each row between the number of its record and that record's other fields."""
    if not members:
        return ""
    kept = carried_fields(*result, ("record", *rows.fields))
    opening = f'{{"record": {number}, '
    closing = f", {dumps(kept)[1:]}\n" if kept else "}\n"
    return opening + (closing + opening).join(members) + closing


def _write_rows(tables: Iterable[Table], key: str, rows: Rows) -> Iterator[bytes]:
    numbers = count(1)
    for table in tables:
        members, lines = _members(table.columns, rows.fields), []
        for result, (first, end) in zip(table.results, pairwise(table.row_offsets()), strict=True):
            if rows.are_spans:
                lines.append(_line_with_spans(result, key, members[first:end]))
            else:
                lines.append(_lines_of_rows(result, next(numbers), rows, members[first:end]))
        yield "".join(lines).encode()


def _field_of_spans(record: dict[str, Any], options: GoldOptions) -> str | None:
    names = [options.gold_key] if options.gold_key else [options.spans_key, "chunks", "spans"]
    return next((name for name in names if isinstance(record.get(name), list)), None)


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    """A JSON file with no good object is ours too, so that its faults are reported as JSON's."""
    if source.suffix in JSON_SUFFIXES and not source.first_objects:
        return True
    return any(_field_of_spans(record, options) for record in source.first_objects)


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    options = reading.options

    def to_doc(record: dict[str, Any]) -> Doc:
        field = _field_of_spans(record, options)
        if field is None:
            raise ChunkerError(
                f"no list of spans under {options.gold_key or options.spans_key!r}. Name its field "
                "with --gold-key, and give a text that has no spans an empty list"
            )
        spans = [
            checked_span(*map(span.get, ("start", "end", "label", "text")))
            for span in objects_under(record, field)
        ]
        return doc_from_offsets(text_of(record, options.text_key), spans, reading)

    return read_objects(source.json_values(), to_doc)


FORMAT = Format(
    name="jsonl",
    suffixes=JSON_SUFFIXES,
    read_gold=_read_gold,
    holds_gold=_holds_gold,
    rank=Rank.BY_COMMON_FIELDS,
    has_offsets=True,
    read_texts=_read_texts,
    write=lambda results, key: _write_rows(chunk_tables(results, key), key, CHUNKS),
    write_rows=_write_rows,
    write_columns=_write_columns,
)
