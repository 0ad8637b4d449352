"""doccano's JSON lines: `[start, end, label]` lists, or objects with `start_offset`."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

from spacy.tokens import Doc

from ..errors import ChunkerError
from .annotations.marked import Marked, checked_span
from .annotations.offsets import BEYOND_16_BITS, doc_from_offsets
from .annotations.options import GoldOptions
from .annotations.reading import GoldItems, Reading, read_objects, text_of
from .inputs.source import Source
from .interface import Format, Rank
from .outputs.fields import Results, carried_fields, json_line
from .outputs.span_columns import describe_spans

#: The field's name differs between project types and versions.
_FIELDS = ("entities", "label", "labels", "annotations", "ents")
#: A task says how it counts if that matters. In Chinese, both ways would fit the tokens.
_UNIT_FIELD, _UTF16 = "offset_unit", "utf-16"


def _is_span(item: Any) -> bool:
    if isinstance(item, dict):
        return ("start_offset" in item or "start" in item) and "label" in item
    return isinstance(item, list) and len(item) in (3, 4)


def _lists(record: dict[str, Any], options: GoldOptions) -> list[list[Any]]:
    names = [options.gold_key] if options.gold_key else _FIELDS
    return [record[name] for name in names if isinstance(record.get(name), list)]


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    """Our own output can carry such fields along from its input, and is read as ours."""
    records = [r for r in source.first_objects if options.gold_key or options.spans_key not in r]
    lists = [items for record in records for items in _lists(record, options)]
    is_all_empty = bool(lists) and not any(lists) and not any("spans" in r for r in records)
    return is_all_empty or any(items and _is_span(items[0]) for items in lists)


def _label(label: Any, options: GoldOptions) -> Any:
    """Old versions export a label's id."""
    if not isinstance(label, int):
        return label
    if label not in (options.tag_names or ()):
        raise ChunkerError(
            f"a span's label is the number {label}. Name each number, as in --tag-names "
            f"""'{{"{label}": "NAME"}}', or pass doccano's export of the labels to that option"""
        )
    return options.tag_names[label]


def _span(item: Any, options: GoldOptions) -> Marked:
    if not _is_span(item):
        raise ChunkerError(f"{item!r:.60} is not a span. Write it as [start, end, label]")
    if isinstance(item, list):
        return checked_span(item[0], item[1], _label(item[2], options), *item[3:])
    start, end = (item.get(f"{side}_offset", item.get(side)) for side in ("start", "end"))
    return checked_span(start, end, _label(item["label"], options), item.get("text"))


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    options = reading.options

    def to_doc(record: dict[str, Any]) -> Doc:
        lists = _lists(record, options)
        if not lists:
            raise ChunkerError(
                f"no list of spans under {options.gold_key or ' or '.join(_FIELDS[:2])}. Name its "
                "field with --gold-key, and give a text that has no spans an empty list"
            )
        spans = [_span(item, options) for item in next(filter(None, lists), [])]
        # Some versions export the text as `data`.
        has_data_alone = options.text_key not in record and isinstance(record.get("data"), str)
        text = text_of(record, "data" if has_data_alone else options.text_key)
        # doccano gives each record an id. Other programs mostly count as Python does.
        is_from_doccano = "id" in record or record.get(_UNIT_FIELD) == _UTF16
        return doc_from_offsets(text, spans, reading, prefers_utf16=is_from_doccano)

    return read_objects(source.json_values(), to_doc)


def _write(results: Results, key: str) -> Iterator[bytes]:
    """doccano counts a character beyond 16 bits, such as an emoji, as two."""
    for document, record in results:
        wide = [found.start() for found in BEYOND_16_BITS.finditer(document.source)]
        spans = [
            [*(at + bisect_left(wide, at) for at in (span["start"], span["end"])), span["label"]]
            for span in describe_spans(document, key)
        ]
        kept = carried_fields(document, record, ("text", key, *_FIELDS))
        unit = {_UNIT_FIELD: _UTF16} if wide else {}
        yield json_line({"text": document.source, "label": spans, **unit, **kept})


FORMAT = Format(
    name="doccano",
    suffixes=(".jsonl",),
    write=_write,
    read_gold=_read_gold,
    holds_gold=_holds_gold,
    rank=Rank.BY_CONTENT,
    has_offsets=True,
)
