"""Label Studio's JSON, JSON-MIN, CSV and TSV exports, and tasks with predictions to import."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from spacy.tokens import Doc

from ..documents.document import Document
from ..errors import ChunkerError
from .annotations.marked import Marked, checked_span
from .annotations.offsets import doc_from_offsets
from .annotations.options import GoldOptions
from .annotations.reading import (
    GoldItems,
    Reading,
    objects_in,
    objects_under,
    read_objects,
    text_of,
)
from .inputs.json_cells import delimiter_for, rows_as_objects
from .inputs.json_values import find_key
from .inputs.records import Record
from .inputs.source import Source
from .interface import Format, Rank
from .outputs.fields import Results, carried_fields, json_line
from .outputs.span_columns import describe_spans

#: What a region has if it lies in an image, a sound, a time series, HTML or a dialogue.
_OF_OTHER_KINDS = frozenset(("x", "points", "rle", "channel", "instant", "sequence", "startOffset"))
#: The names in Label Studio's template for named entities.
_FROM_NAME, _TO_NAME = "label", "text"
_ADDRESS = re.compile(r"([a-z][a-z0-9-]+://|/data/(upload|local-files)/|/storage-data/)\S+")


class _Region(NamedTuple):
    #: The names of its Labels tag and of what that labels.
    layer: str
    target: str
    value: dict[str, Any]
    is_in_text: bool


def _is_task(record: dict[str, Any]) -> bool:
    has_work = "annotations" in record or "completions" in record or "predictions" in record
    return has_work and isinstance(record.get("data"), dict)


def _is_region(value: Any) -> bool:
    """Regions of every kind have their labels under a name such as `rectanglelabels`."""
    return isinstance(value, dict) and any(name.endswith("labels") for name in value)


def _regions_of_minimal(record: dict[str, Any]) -> list[_Region]:
    """In JSON-MIN, the regions stand under the name of the project's Labels tag."""
    lists = {name: items for name, items in record.items() if isinstance(items, list)}
    return [
        _Region(name, "", item, _is_in_text(item))
        for name, items in lists.items()
        for item in items
        if _is_region(item) and {"start", "x", "points"}.intersection(item)
    ]


def _regions_of(annotation: dict[str, Any]) -> list[_Region]:
    return [
        _Region(
            layer=str(result.get("from_name")),
            target=str(result.get("to_name")),
            value=result["value"],
            is_in_text=_is_in_text(result["value"]) and "original_length" not in result,
        )
        for result in objects_under(annotation, "result")
        if _is_region(result.get("value"))
    ]


def _is_in_text(value: dict[str, Any]) -> bool:
    return {"start", "labels"} <= set(value) and not _OF_OTHER_KINDS.intersection(value)


def _delimiter(source: Source, options: GoldOptions) -> str | None:
    """If it is a table."""
    return delimiter_for(source, "annotation_id") or delimiter_for(source, options.text_key)


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    if _delimiter(source, options) and any(
        '"labels"' in line and "[{" in line for line in source.lines()
    ):
        return True
    return any(_is_task(record) or _regions_of_minimal(record) for record in source.first_objects)


def _spans(regions: list[dict[str, Any]]) -> list[Marked]:
    """A region with several labels gives a span for each."""
    return [
        checked_span(region.get("start"), region.get("end"), label, region.get("text"))
        for region in regions
        for label in (
            region["labels"] if isinstance(region["labels"], list) else [region["labels"]]
        )
    ]


def _chosen_annotation(task: dict[str, Any], reading: Reading) -> dict[str, Any] | None:
    """The one that is marked as the ground truth, or else the latest."""
    annotations = objects_under(task, "annotations") or objects_under(task, "completions")
    done = [annotation for annotation in annotations if not annotation.get("was_cancelled")]
    if len(done) > 1:
        reading.note("task(s) have several annotations: the ground truth or the latest was read")
    return max(
        reversed(done),
        key=lambda one: (bool(one.get("ground_truth")), str(one.get("updated_at") or "")),
        default=None,
    )


def _text(data: dict[str, Any], regions: list[_Region], key: str) -> str:
    """Projects name the text's field as they like: take the one that the regions point at."""
    strings = [name for name, value in data.items() if isinstance(value, str)]
    targets = {region.target for region in regions}
    if len(targets) > 1:
        raise ChunkerError(
            f"the spans lie in several texts, {sorted(targets)}. Export one text per task"
        )
    if find_key(data, key) is None and key == GoldOptions.text_key:
        key = next((name for name in strings if name in targets or len(strings) == 1), key)
    text = text_of(data, key)
    is_quoted = any(str(region.value.get("text") or " ") in text for region in regions)
    if _ADDRESS.fullmatch(text) and not is_quoted:
        raise ChunkerError(
            f"{key!r} holds the address {text[:80]!r} instead of the text, and nothing is "
            "fetched. Put each text in the export, and name its field with --text-key"
        )
    return text


def _layers(records: Iterable[dict[str, Any]]) -> Iterator[str]:
    for record in records:
        with suppress(ChunkerError):  # it is reported when the record is read
            if _is_task(record):
                annotations = objects_under(record, "annotations") or objects_under(
                    record, "completions"
                )
                regions = [region for one in annotations for region in _regions_of(one)]
            else:
                regions = _regions_of_minimal(record)
            yield from (region.layer for region in regions if region.is_in_text)


def _superseded(records: Iterable[dict[str, Any]], key: str) -> set[int]:
    """JSON-MIN has a record per annotation. Returns the `id()` of all but each task's latest."""
    tasks: dict[str, list[dict[str, Any]]] = {}
    for record in records:
        if not _is_task(record) and "id" in record and record.get("annotation_id"):
            tasks.setdefault(repr((record["id"], record.get(key))), []).append(record)
    in_order = [
        sorted(own, key=lambda one: str(one.get("updated_at") or "")) for own in tasks.values()
    ]
    return {id(record) for own in in_order for record in own[:-1]}


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    key, delimiter = reading.options.text_key, _delimiter(source, reading.options)
    values = rows_as_objects(source, delimiter) if delimiter else source.all_json_values()
    layers = reading.choose_layers(source, _layers(objects_in(values)), "label layers")
    superseded = _superseded(objects_in(values), key)

    def to_doc(task: dict[str, Any]) -> Doc | None:
        if id(task) in superseded:
            reading.note("annotation(s) were left out, because their task has a later one")
            return None
        if _is_task(task):
            annotation = _chosen_annotation(task, reading)
            data, regions = task["data"], _regions_of(annotation or {})
            is_annotated = annotation is not None
        else:
            data, regions = task, _regions_of_minimal(task)
            is_annotated = bool(regions or task.get("annotation_id"))
        if not is_annotated:
            why = "task(s) were left out, as skipped or not yet annotated"
            return reading.left_out(why, data)
        in_text = [region for region in regions if region.is_in_text]
        for _ in range(len(regions) - len(in_text)):
            reading.note("region(s) were left out, because they are not in plain text")
        if regions and not in_text:
            return None
        chosen = [region for region in in_text if region.layer in layers]
        spans = _spans([region.value for region in chosen])
        return doc_from_offsets(_text(data, chosen, key), spans, reading)

    return read_objects(values, to_doc)


def _task(document: Document, record: Record, key: str) -> dict[str, Any]:
    regions = [
        {
            "id": f"span{number}",
            "from_name": _FROM_NAME,
            "to_name": _TO_NAME,
            "type": "labels",
            "value": {name: span[name] for name in ("start", "end", "text")}
            | {"labels": [span["label"]]},
        }
        for number, span in enumerate(describe_spans(document, key), 1)
    ]
    kept = carried_fields(document, record, (_FROM_NAME, _TO_NAME))
    return {
        "data": {_TO_NAME: document.source, **kept},
        "predictions": [{"model_version": "spacy-chunkers", "result": regions}],
    }


def _write(results: Results, key: str) -> Iterator[bytes]:
    yield b"[\n"
    for number, (document, record) in enumerate(results):
        yield (b"," if number else b"") + json_line(_task(document, record, key))
    yield b"]\n"


FORMAT = Format(
    name="label-studio",
    suffixes=(".json",),
    write=_write,
    read_gold=_read_gold,
    holds_gold=_holds_gold,
    rank=Rank.BY_OWN_FIELDS,
    has_offsets=True,
)
