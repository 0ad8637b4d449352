"""Prodigy's tasks, as `db-out` writes them."""

from typing import Any

from spacy.tokens import Doc

from ...errors import ChunkerError
from ..parsing.offsets import checked_span, doc_from_offsets
from ..parsing.options import GoldOptions
from ..parsing.reading import GoldItems, Reading, objects_under, read_objects, text_of
from ..parsing.source import Source
from .interface import Format, Rank

_ANSWERS = ("accept", "reject", "ignore")


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    return any(
        record.get("answer") in _ANSWERS or ("_input_hash" in record and "spans" in record)
        for record in source.first_objects
    )


def _is_accepted(item: dict[str, Any]) -> bool:
    answer = item.get("answer", "accept")
    if answer not in _ANSWERS:
        raise ChunkerError(f"the answer is {answer!r}. Make it one of: {', '.join(_ANSWERS)}")
    return answer == "accept"


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    def to_doc(task: dict[str, Any]) -> Doc | None:
        if not _is_accepted(task):
            reading.note("rejected or ignored answer(s) were left out")
            return None
        spans = [
            checked_span(*map(span.get, ("start", "end", "label", "text")))
            for span in objects_under(task, reading.options.gold_key or "spans")
            if _is_accepted(span)
        ]
        return doc_from_offsets(text_of(task, reading.options.text_key), spans, reading)

    return read_objects(source.json_values(), to_doc)


FORMAT = Format(
    name="prodigy",
    read_gold=_read_gold,
    holds_gold=_holds_gold,
    rank=Rank.BY_OWN_FIELDS,
    has_offsets=True,
)
