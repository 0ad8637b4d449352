"""A text to chunk, and what comes out of the chunker."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from ..errors import ChunkerError


@dataclass
class Record:
    """A text or Doc, where it came from, and all the fields of its row or JSON object."""

    place: str
    content: str | Doc
    fields: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class TextOptions:
    vocab: Vocab
    #: Whether each line of plain text is a record.
    lines: bool = False
    text_key: str = "text"


#: In place of a bad record, a reader yields the error that describes it, and goes on.
Records = Iterator[Record | ChunkerError]
#: Chunked Docs, each with the fields of its record.
Results = Iterable[tuple[Doc, dict[str, Any]]]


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


def describe_spans(doc: Doc, key: str) -> list[dict[str, Any]]:
    """Each chunk's character offsets, label, text, score and head word."""
    group, text = doc.spans[key], doc.text
    scores = group.attrs.get("scores")
    chances = [None] * len(group) if scores is None else scores.astype(float).round(4).tolist()
    return [_describe(span, text, chance) for span, chance in zip(group, chances, strict=True)]


def _describe(span: Span, text: str, chance: float | None) -> dict[str, Any]:
    start, end, head = span.start_char, span.end_char, span.root
    return {
        "start": start,
        "end": end,
        "label": span.label_,
        "text": text[start:end],
        "score": chance,
        "head": head.text,
        "head_start": head.idx,
    }
