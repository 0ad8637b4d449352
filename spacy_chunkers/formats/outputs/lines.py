"""Turning columns into lines of text, with no Python call per cell."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import repeat
from typing import Any

from ..inputs.json_values import dumps

_MOST_REMEMBERED = 50_000


class _Spellings(dict):
    """Offsets and rounded scores have few values, and looking one up is quicker than writing it."""

    def __init__(self, missing: str) -> None:
        self._missing = missing

    def __missing__(self, value: Any) -> str:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        spelling = str(value) if type(value) is int else dumps(value)
        self[value] = spelling = self._missing if value is None else spelling
        return spelling


@cache
def _spellings(kind: type, missing: str) -> _Spellings:
    """Each kind has its own, because 1, 1.0 and True are equal."""
    return _Spellings(missing)


def spelled_numbers(values: list[Any], kind: type, *, missing: str) -> Iterator[str]:
    """As JSON writes them. `missing` stands for None."""
    return map(_spellings(kind, missing).__getitem__, values)


def joined(parts: Iterable[str | Iterable[str]]) -> Iterator[str]:
    """Each row as one string. A part is a column of strings, or one string for all rows."""
    columns = [repeat(part) if isinstance(part, str) else part for part in parts]
    return map("".join, zip(*columns, strict=False))
