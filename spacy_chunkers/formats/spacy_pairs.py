"""spaCy's classic pairs in JSON: an array of them, one a line, or under `annotations`."""

from collections.abc import Iterator
from typing import Any

from ..errors import ChunkerError
from .annotations.options import GoldOptions
from .annotations.pairs import is_pair, read_pairs
from .annotations.reading import GoldItems, Reading
from .inputs.source import Source
from .interface import Format, Rank


def _pairs_within(value: Any) -> list[Any] | None:
    """The pairs of a value that holds a list of them."""
    items = value.get("annotations") if isinstance(value, dict) else value
    return items if isinstance(items, list) and any(map(is_pair, items)) else None


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    values = source.first_values
    return is_pair(values[:2]) or any(is_pair(value) or _pairs_within(value) for value in values)


def _items(source: Source) -> Iterator[tuple[str, Any] | ChunkerError]:
    text = None  # in a .json file, a line that is a pair arrives as its two parts
    for value in source.json_values():
        if isinstance(value, ChunkerError):
            text = None
            yield value
        elif text is not None:
            yield text.place, [text.content, value.content]
            text = None
        elif isinstance(value.content, str):
            text = value
        elif (pairs := _pairs_within(value.content)) is not None:
            yield from ((f"{source}, pair {number}", pair) for number, pair in enumerate(pairs, 1))
        else:
            yield value
    if text is not None:
        yield text


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    for item in _items(source):
        yield from [item] if isinstance(item, ChunkerError) else read_pairs([item], reading)


FORMAT = Format(
    name="spacy-pairs",
    read_gold=_read_gold,
    holds_gold=_holds_gold,
    rank=Rank.BY_OWN_FIELDS,
    has_offsets=True,
)
