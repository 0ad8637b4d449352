"""JSON lines or a JSON array: records to chunk, and our own output as gold."""

from collections.abc import Iterator
from typing import Any

from spacy.tokens import Doc

from ..errors import ChunkerError
from .annotations.marked import checked_span
from .annotations.offsets import doc_from_offsets
from .annotations.options import GoldOptions
from .annotations.reading import GoldItems, Reading, objects_under, read_objects, text_of
from .inputs.json_values import JSON_SUFFIXES, JsonValue, find_key
from .inputs.records import Record, Records, TextOptions
from .inputs.source import Source
from .interface import Format, Rank
from .outputs.fields import Results, Rows, carried_fields, describe_spans, json_line, renamed_around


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


def _write(results: Results, key: str) -> Iterator[bytes]:
    for document, record in results:
        text, fields = document.source, record.fields
        ours = [key] if fields.get("text") == text else [key, "text"]
        kept = {new: fields[old] for old, new in renamed_around(fields, ours).items()}
        written = {"text": text, **kept, key: describe_spans(document, key)}
        yield json_line(written)


def _write_rows(results: Results, key: str, rows: Rows) -> Iterator[bytes]:
    for number, (document, record) in enumerate(results, 1):
        kept = carried_fields(document, record, ("record", *rows.fields))
        lines = ({"record": number, **row, **kept} for row in rows.describe(document, record, key))
        yield b"".join(map(json_line, lines))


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
    write=_write,
    write_rows=_write_rows,
)
