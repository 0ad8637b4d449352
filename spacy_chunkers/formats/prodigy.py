"""Prodigy's tasks, as `db-out` writes them and as its recipes read them."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from spacy.tokens import Doc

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
from .inputs.source import Source
from .interface import Format, Rank
from .outputs.fields import Results, carried_fields, json_line
from .outputs.span_columns import describe_spans

_ANSWERS = ACCEPT, REJECT, IGNORE = ("accept", "reject", "ignore")
#: The interfaces that ask yes or no about the spans that they show.
_YES_OR_NO = ("ner", "spans")

Task = dict[str, Any]


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    return any(
        record.get("answer") in _ANSWERS or ("_input_hash" in record and "spans" in record)
        for record in source.first_objects
    )


def _answer(item: dict[str, Any], default: str = ACCEPT) -> str:
    answer = item.get("answer", default)
    if answer not in _ANSWERS:
        raise ChunkerError(f"the answer is {answer!r}. Make it one of: {', '.join(_ANSWERS)}")
    return answer


def _marked(span: dict[str, Any]) -> Marked:
    return checked_span(*map(span.get, ("start", "end", "label", "text")))


def _n_spans(task: Task, field: str) -> int:
    return len(task[field]) if isinstance(task.get(field), list) else 0


def _questions(tasks: list[Task], field: str) -> list[Task]:
    """Those of one text's tasks that ask only about their spans.

    Without an interface's name, it takes two tasks that each have one span, and not the same one.
    """
    single = [task for task in tasks if "_view_id" not in task and _n_spans(task, field) == 1]
    differ = len({repr((task[field], task.get("answer"))) for task in single}) > 1
    asked = [task for task in tasks if task.get("_view_id") in _YES_OR_NO and _n_spans(task, field)]
    return [*asked, *(single if differ else ())]


def _merged(questions: list[Task], field: str) -> list[Marked]:
    """The accepted and the rejected spans. Of two answers about one span, the later counts."""
    answered = {}
    for task in questions:
        spans, answer = objects_under(task, field), _answer(task)
        # A rejection of several spans at once does not say which of them is wrong.
        is_clear = answer == ACCEPT or (answer == REJECT and len(spans) == 1)
        for span in spans if is_clear else ():
            own = answer if answer == REJECT else _answer(span)
            if own != IGNORE:
                answered[_marked(span)[:3]] = _marked(span)._replace(is_rejected=own == REJECT)
    return list(answered.values())


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    key, field = reading.options.text_key, reading.options.gold_key or "spans"
    values, by_text = source.all_json_values(), defaultdict(list)
    for task in objects_in(values):
        with suppress(ChunkerError):  # it is reported when the task is read
            by_text[text_of(task, key)].append(task)
    questions = {text: _questions(tasks, field) for text, tasks in by_text.items()}
    asked = {id(task) for tasks in questions.values() for task in tasks}

    def to_doc(task: Task) -> Doc | None:
        if id(task) in asked:
            return merged_doc(task, text_of(task, key))
        if _answer(task) != ACCEPT:
            return reading.left_out("rejected or ignored answer(s) were left out", task)
        spans = [_marked(span) for span in objects_under(task, field) if _answer(span) == ACCEPT]
        return doc_from_offsets(text_of(task, key), spans, reading)

    def merged_doc(task: Task, text: str) -> Doc | None:
        if task is not questions[text][0]:
            return None
        if not (spans := _merged(questions[text], field)):
            return reading.left_out(
                "text(s) were left out, because they have no usable answer", task
            )
        reading.note("text(s) have only yes-or-no answers, so their other words count as unknown")
        return doc_from_offsets(text, spans, reading, is_partial=True)

    return read_objects(values, to_doc)


def _write(results: Results, key: str) -> Iterator[bytes]:
    """With its tokens, so that Prodigy's own tokenizer cannot disagree with a span."""
    for document, record in results:
        text, places = document.source, document.token_places()[:, 2:].tolist()
        tokens = [
            {
                "text": text[start:end],
                "start": start,
                "end": end,
                "id": at,
                "ws": text.startswith(" ", end),
            }
            for at, (start, end) in enumerate(places)
        ]
        spans = [
            {name: described[name] for name in ("start", "end", "label")}
            | {"token_start": span.start, "token_end": span.end - 1}
            for span, described in zip(
                document.doc.spans[key], describe_spans(document, key), strict=True
            )
        ]
        meta = carried_fields(document, record, ())
        yield json_line({"text": text, "tokens": tokens, "spans": spans, "meta": meta})


FORMAT = Format(
    name="prodigy",
    suffixes=(".jsonl",),
    write=_write,
    read_gold=_read_gold,
    holds_gold=_holds_gold,
    rank=Rank.BY_OWN_FIELDS,
    has_offsets=True,
)
