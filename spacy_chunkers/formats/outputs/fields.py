"""The fields of a record that the output formats write beside its chunks."""

from collections.abc import Collection, Iterable
from typing import Any

from ...documents.document import Document
from ..inputs.json_values import dumps
from ..inputs.records import Record

#: A chunked document, with its record.
Result = tuple[Document, Record]
Results = Iterable[Result]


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
