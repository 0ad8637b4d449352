"""A few occurrences of each term in their context, for the page of terms."""

import zlib
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..formats.outputs.rows import Table
from .counts import counted_keys

_PER_TERM = 3
#: An example has up to this many characters on each side of its term.
_CONTEXT = 70


class Example(NamedTuple):
    #: The examples with the lowest ranks are kept. So they are spread over the corpus, and do not
    #: depend on the order in which files are read.
    rank: int
    place: str
    before: str
    text: str
    after: str


def _example(rank: int, place: str, source: str, start: int, end: int) -> Example:
    """The context is cut at spaces."""
    before, after = source[max(start - _CONTEXT, 0) : start], source[end : end + _CONTEXT]
    if start > _CONTEXT:
        before = "… " + before.split(" ", 1)[-1]
    if end + _CONTEXT < len(source):
        after = after.rsplit(" ", 1)[0] + " …"
    return Example(rank, place, before, source[start:end], after)


@dataclass
class Examples:
    #: For each pair of a group and a key, in order of rank. No two are from one record.
    kept: dict[tuple[Hashable, str], list[Example]] = field(default_factory=dict)

    def add(self, table: Table, groups: Sequence[Hashable]) -> None:
        columns = counted_keys(table.columns), table.columns["start"], table.columns["end"]
        for owner, key, start, end in zip(table.owners.tolist(), *columns, strict=True):
            document, record = table.results[owner]
            rank = zlib.crc32(f"{key} {record.place}".encode(errors="replace"))
            kept = self.kept.setdefault((groups[owner], key), [])
            if len(kept) < _PER_TERM or rank < kept[-1].rank:
                _insert(kept, _example(rank, record.place, document.source, start, end))

    def merge(self, other: "Examples") -> None:
        for pair, examples in other.kept.items():
            for example in examples:
                _insert(self.kept.setdefault(pair, []), example)


def _insert(kept: list[Example], example: Example) -> None:
    if all(example.place != other.place for other in kept):
        kept[:] = sorted([*kept, example])[:_PER_TERM]
