"""What a reader of gold is given, and what it yields."""

import unicodedata
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from spacy.language import Language
from spacy.tokens import Doc

from ...errors import ChunkerError
from ..inputs.json_values import JsonValue, find_key
from ..inputs.source import Source
from .losses import Losses
from .options import GoldOptions

#: A note for `-` as a label. The bare tag `-` is the usual way to say unknown, and gets none.
DASH_LABEL = (
    "span(s) have the label '-', which means that their words are unknown, so they are not "
    "learned or scored. If '-' is a real label, rename it in the file, for example to NEGATIVE"
)


class GoldWarning(UserWarning):
    """Says what reading left out or changed."""


class AmbiguousGold(ChunkerError):
    """The user has to choose. It is not a bad record, so `skip_bad` does not pass over it."""


class NotRecognized(ChunkerError):
    """A whole file is of no known format, so skipping bad records would not help."""


def plain_label(label: str) -> str:
    """The same for `np`, `NP` and `NP.`."""
    return unicodedata.normalize("NFKC", label).casefold().rstrip(".")


@dataclass
class Reading:
    """One call of `read_gold`."""

    nlp: Language
    options: GoldOptions
    #: What the user should know, and how often it happened.
    notes: Counter[str] = field(default_factory=Counter)
    losses: Losses = field(default_factory=Losses)
    _spellings: dict[str, str] = field(default_factory=dict)
    _layers: dict[str, None] = field(default_factory=dict)

    def choose_layers(self, source: Source, layers: Iterable[str], kind: str) -> list[str]:
        """Of a file's layers that hold spans, those that `gold_key` names, or else the only one.

        The layers of earlier files count too. `kind` is what the format calls layers.
        """
        layers = list(dict.fromkeys(layers))
        if self.options.gold_key:
            return [name for name in self.options.gold_key.split(",") if name in layers]
        self._layers |= dict.fromkeys(layers)
        if len(self._layers) > 1:
            several = "" if kind == "columns" else ", or several separated by commas"
            raise AmbiguousGold(
                f"{source}: there are spans in several {kind}, {list(self._layers)}. Name one with "
                f"--gold-key (gold_key= in Python){several}."
            )
        return layers

    def meet_label(self, label: str) -> None:
        """Note a label that is an earlier one in another spelling."""
        first = self._spellings.setdefault(plain_label(label), label)
        if first != label:
            self.note(
                f"span(s) have the label {label!r}, which is treated as different from {first!r}"
            )

    def note(self, what: str, count: int = 1) -> None:
        """`what` completes a sentence that starts with a count."""
        if count:
            self.notes[what] += count

    def warn_of_notes(self) -> None:
        _warn_of(self.notes, self.losses)

    def left_out(self, why: str, record: Mapping[str, Any]) -> Doc | None:
        """For a record that was looked at and has no gold. `why` is as for `note`."""
        text = record.get(self.options.text_key)
        if self.options.with_unannotated and isinstance(text, str):
            return self.nlp.make_doc(text)
        self.note(why)
        return None


def _warn_of(notes: Mapping[str, int], losses: Losses) -> None:
    for message in (*(f"{count:,} {what}." for what, count in notes.items()), *losses.messages()):
        warnings.warn(message, GoldWarning, stacklevel=3)


class Annotated(NamedTuple):
    """A gold Doc, and the file and line or record that it came from."""

    place: str
    doc: Doc


#: Instead of a bad record, a reader yields the error that describes it, and goes on.
GoldItems = Iterator[Annotated | ChunkerError]


def good_docs(
    items: GoldItems, notes: Mapping[str, int], losses: Losses, *, skip_bad: bool
) -> Iterator[Doc]:
    """The Docs. A bad record is an error, or else is counted in a warning at the end."""
    for item in items:
        if isinstance(item, Annotated):
            yield item.doc
        elif isinstance(item, AmbiguousGold):
            raise item
        elif skip_bad:
            losses.add_record(str(item))
        elif isinstance(item, NotRecognized):
            raise item
        else:
            raise ChunkerError(f"{item} To skip invalid records, use --skip-bad (skip_bad=True).")
    _warn_of(notes, losses)


def read_objects(
    values: Iterable[JsonValue | ChunkerError], to_doc: Callable[[dict[str, Any]], Doc | None]
) -> GoldItems:
    """For a JSON format. `to_doc` raises a bad record's fault, or leaves it out with None."""
    for value in values:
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


def objects_in(values: Iterable[JsonValue | ChunkerError]) -> Iterator[dict[str, Any]]:
    for value in values:
        if isinstance(value, JsonValue) and isinstance(value.content, dict):
            yield value.content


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
            f"{key!r} is not a list of objects. Fix it, or name the format with --from"
        )
    return items
