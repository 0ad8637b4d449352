"""What a reader of gold is given, and what it yields."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from spacy.language import Language
from spacy.tokens import Doc

from ..errors import ChunkerError
from .json_values import JsonValue, find_key
from .source import Source


@dataclass(frozen=True)
class GoldOptions:
    """See `read_gold`."""

    spans_key: str = "chunks"
    columns: Sequence[str] | None = None
    replace: Mapping[str, str] = field(default_factory=dict)
    text_key: str = "text"
    gold_key: str | None = None
    tag_names: Sequence[str] | None = None


@dataclass
class Reading:
    """One call of `read_gold`."""

    nlp: Language
    options: GoldOptions
    #: What the user should know, and how often it happened.
    notes: Counter[str] = field(default_factory=Counter)
    _spellings: dict[str, str] = field(default_factory=dict)

    def meet_label(self, label: str) -> None:
        """Note a label that differs from an earlier one as `np` or `NP.` does from `NP`."""
        plain = unicodedata.normalize("NFKC", label).casefold().rstrip(".")
        first = self._spellings.setdefault(plain, label)
        if first != label:
            self.note(f"span(s) have the label {label!r}, which counts as another than {first!r}")

    def note(self, what: str) -> None:
        """`what` completes a sentence that starts with a count."""
        self.notes[what] += 1


class Annotated(NamedTuple):
    """A gold Doc, and the file and line or record that it came from."""

    place: str
    doc: Doc


#: In place of a bad record, a reader yields the error that describes it, and goes on.
GoldItems = Iterator[Annotated | ChunkerError]


def read_objects(source: Source, to_doc: Callable[[dict[str, Any]], Doc | None]) -> GoldItems:
    """For a JSON format. `to_doc` raises a bad record's fault, or leaves it out with None."""
    for value in source.json_values():
        if not isinstance(value, JsonValue):
            yield value
        elif not isinstance(value.content, dict):
            yield ChunkerError(f"{value.place}: the record is not an object. Write it as {{...}}.")
        else:
            try:
                if (doc := to_doc(value.content)) is not None:
                    yield Annotated(value.place, doc)
            except ChunkerError as error:
                yield ChunkerError(f"{value.place}: {error}.")


def text_of(record: Mapping[str, Any], key: str) -> str:
    text = record.get(find_key(dict(record), key) or key)
    if not isinstance(text, str):
        raise ChunkerError(
            f"no string under {key!r}, among the fields {list(record)[:20]}. Name the text's field "
            "with --text-key"
        )
    return text


def objects_under(record: Mapping[str, Any], key: str) -> list[dict[str, Any]]:
    """A field that should be a list of objects. A missing one is empty."""
    items = record.get(key) or []
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise ChunkerError(
            f"{key!r} is not a list of objects. Mend it, or name the format with --from"
        )
    return items
