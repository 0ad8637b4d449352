"""Argilla 2's records, nested as `to_json` writes them, or flat as `to_datasets` does."""

from typing import Any

from spacy.tokens import Doc

from ..errors import ChunkerError
from .annotations.marked import checked_span
from .annotations.offsets import doc_from_offsets
from .annotations.options import GoldOptions
from .annotations.reading import GoldItems, Reading, objects_in, read_objects, text_of
from .inputs.json_values import find_key
from .inputs.source import Source
from .interface import Format, Rank

_RESPONSES, _SUGGESTION = ".responses", ".suggestion"
_STATUSES = (None, "submitted", "draft", "discarded")


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    return any(
        (isinstance(record.get("fields"), dict) and "responses" in record)
        or any(name.endswith((_RESPONSES, _SUGGESTION)) for name in record)
        for record in source.first_objects
    )


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _responses(record: dict[str, Any]) -> dict[str, list[tuple[Any, Any]]]:
    """For each question, the value and the status of each response."""
    found, nested = {}, record.get("responses")
    for question, responses in nested.items() if isinstance(nested, dict) else ():
        objects = [one for one in _as_list(responses) if isinstance(one, dict)]
        found[question] = [(one.get("value"), one.get("status")) for one in objects]
    for name, values in record.items():
        if name.endswith(_RESPONSES):
            statuses = _as_list(record.get(f"{name}.status")) + [None] * len(_as_list(values))
            found[name.removesuffix(_RESPONSES)] = list(
                zip(_as_list(values), statuses, strict=False)
            )
    return found


def _are_spans(value: Any) -> bool:
    return isinstance(value, list) and all(
        isinstance(one, dict) and "start" in one for one in value
    )


def _text(record: dict[str, Any], key: str) -> str:
    fields = record["fields"] if isinstance(record.get("fields"), dict) else record
    if find_key(fields, key) is None and key == GoldOptions.text_key and len(fields) == 1:
        [key] = fields
    return text_of(fields, key)


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    values = source.all_json_values()
    with_spans = (
        question
        for record in objects_in(values)
        for question, responses in _responses(record).items()
        if any(value and _are_spans(value) for value, _ in responses)
    )
    questions = reading.choose_layers(source, with_spans, "questions")

    def to_doc(record: dict[str, Any]) -> Doc | None:
        spans, responses, is_answered = [], _responses(record), False
        for question in questions:
            for _, status in responses.get(question, ()):
                if status not in _STATUSES:
                    raise ChunkerError(f"a response's status is {status!r:.40}. Export it again")
            submitted = [
                value
                for value, status in responses.get(question, ())
                if _are_spans(value) and status in (None, "submitted")
            ]
            if len(submitted) > 1:
                reading.note("record(s) have several responses: the last was read")
            for span in submitted[-1] if submitted else ():
                spans.append(checked_span(*map(span.get, ("start", "end", "label"))))
            is_answered = is_answered or bool(submitted)
        if not is_answered:
            reading.note("record(s) were left out, because no response with spans was submitted")
            return None
        return doc_from_offsets(_text(record, reading.options.text_key), spans, reading)

    return read_objects(values, to_doc)


FORMAT = Format(
    name="argilla",
    read_gold=_read_gold,
    holds_gold=_holds_gold,
    rank=Rank.BY_OWN_FIELDS,
    has_offsets=True,
)
