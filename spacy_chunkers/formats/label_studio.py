"""Label Studio's JSON and JSON-MIN exports."""

from typing import Any

from spacy.tokens import Doc

from ..errors import ChunkerError
from ..fileio.json_values import find_key
from ..fileio.offsets import Marked, checked_span, doc_from_offsets
from ..fileio.options import GoldOptions
from ..fileio.reading import GoldItems, Reading, objects_under, read_objects, text_of
from ..fileio.source import Source
from .interface import Format, Rank


def _is_task(record: dict[str, Any]) -> bool:
    has_work = "annotations" in record or "completions" in record or "predictions" in record
    return has_work and isinstance(record.get("data"), dict)


def _minimal_regions(record: dict[str, Any]) -> list[dict[str, Any]]:
    """In JSON-MIN, the regions stand under the name of the project's Labels tag."""
    items = [item for value in record.values() if isinstance(value, list) for item in value]
    return [item for item in items if isinstance(item, dict) and {"start", "labels"} <= set(item)]


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    return any(_is_task(record) or _minimal_regions(record) for record in source.first_objects)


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


def _text(data: dict[str, Any], results: list[dict[str, Any]], key: str) -> str:
    """Projects name the text's field as they like: take the one that the results point at."""
    strings = [name for name, value in data.items() if isinstance(value, str)]
    targets = {str(result.get("to_name")) for result in results}
    if len(targets) > 1:
        raise ChunkerError(f"the spans lie in several texts, {sorted(targets)}. Export one a task")
    if find_key(data, key) is None and key == GoldOptions.text_key:
        key = next((name for name in strings if name in targets or len(strings) == 1), key)
    return text_of(data, key)


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    key = reading.options.text_key

    def to_doc(task: dict[str, Any]) -> Doc | None:
        if _is_task(task):
            annotation = _chosen_annotation(task, reading)
            if annotation is not None:
                results = [
                    result
                    for result in objects_under(annotation, "result")
                    if isinstance(result.get("value"), dict) and "labels" in result["value"]
                ]
                spans = _spans([result["value"] for result in results])
                return doc_from_offsets(_text(task["data"], results, key), spans, reading)
        elif (regions := _minimal_regions(task)) or task.get("annotation_id"):
            return doc_from_offsets(text_of(task, key), _spans(regions), reading)
        reading.note("task(s) were left out, as skipped or not yet annotated")
        return None

    return read_objects(source, to_doc)


FORMAT = Format(
    name="label-studio",
    read_gold=_read_gold,
    holds_gold=_holds_gold,
    rank=Rank.BY_OWN_FIELDS,
    has_offsets=True,
)
