"""The fields that the output formats write for a chunk and for its record."""

from collections.abc import Callable, Collection, Iterable
from typing import Any, NamedTuple

from ...documents.document import Document
from ..inputs.json_values import dumps
from ..inputs.records import Record

#: Chunked documents, each with its record.
Results = Iterable[tuple[Document, Record]]
#: What `describe_spans` gives for each chunk.
SPAN_FIELDS = ("start", "end", "label", "text", "score", "head", "head_start", "phrase")


class Rows(NamedTuple):
    """A kind of row that a table can have for each document."""

    #: What the rows are, such as "facts".
    kind: str
    fields: tuple[str, ...]
    #: Gives the rows of a document, its record and a spans key.
    describe: Callable[[Document, Record, str], list[dict[str, Any]]]


def renamed_around(fields: Iterable[str], ours: Collection[str]) -> dict[str, str]:
    """A name for each of a record's fields. One that we use too gets `input_` in front."""
    names = {name: name for name in fields}
    for name in names:
        if name in ours:
            new = f"input_{name}"
            while new in names or new in ours:
                new = f"input_{new}"
            names[name] = new
    return names


def describe_spans(document: Document, key: str) -> list[dict[str, Any]]:
    """Each chunk's place and text in the source, and its label, score, head and words as read."""
    group, source, read = document.doc.spans[key], document.source, document.prose.text
    scores = group.attrs.get("scores")
    chances = [None] * len(group) if scores is None else scores.astype(float).round(4).tolist()
    read_starts, read_ends, starts, ends = document.token_places().T.tolist()
    described = []
    for span, chance in zip(group, chances, strict=True):
        first, last, head = span.start, span.end - 1, span.root
        described.append(
            {
                "start": starts[first],
                "end": ends[last],
                "label": span.label_,
                "text": source[starts[first] : ends[last]],
                "score": chance,
                "head": head.text,
                "head_start": starts[head.i],
                "phrase": " ".join(read[read_starts[first] : read_ends[last]].split()),
            }
        )
    return described


def other_fields(document: Document, record: Record) -> list[str]:
    """All but the one that holds the text, which would fill every row of its chunks."""
    return (
        [name for name in record.fields if name != record.text_field] if len(document.doc) else []
    )


def carried_fields(document: Document, record: Record, ours: Collection[str]) -> dict[str, Any]:
    """The `other_fields` with their values, under names that are not `ours`."""
    names = renamed_around(other_fields(document, record), ours)
    return {new: record.fields[old] for old, new in names.items()}


def json_line(value: Any) -> bytes:
    return f"{dumps(value)}\n".encode()
