"""Reading one column of span tags, in any scheme or as brackets."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ..pipeline.align import Triple

#: The label of spans whose tags have no type, as in the baseNP corpus.
BARE_LABEL = "NP"

_TAG = re.compile(r"([BIESLUM])(?:[-_](\S.*))?", re.IGNORECASE)
_BRACKETS = re.compile(r"((?:\([^()*\s]+)*)\*((?:[^()*\s]*\))*)")


class TagError(ValueError):
    """A bad cell, and its row within the sentence."""

    def __init__(self, row: int, message: str) -> None:
        super().__init__(message)
        self.row = row


@lru_cache(maxsize=4096)
def parse_tag(cell: str) -> tuple[str, str] | None:
    """The prefix, one of OBIES, and the label. None if the cell is no tag."""
    if cell in ("O", "o"):
        return "O", ""
    match = _TAG.fullmatch(cell)
    if not match:
        return None
    label = match[2] or BARE_LABEL
    prefix = {"L": "E", "U": "S", "M": "I"}.get(match[1].upper(), match[1].upper())
    return prefix, label.upper() if match[1].islower() else label


def is_span_cell(cell: str) -> bool:
    return parse_tag(cell) is not None or _BRACKETS.fullmatch(cell) is not None


def read_column(cells: Sequence[str]) -> list[Triple]:
    """The spans of one sentence's column."""
    return _read_brackets(cells) if _BRACKETS.fullmatch(cells[0]) else _read_tags(cells)


def _read_tags(cells: Sequence[str]) -> list[Triple]:
    """One rule reads every scheme, and reads ill-formed sequences as conlleval does."""
    spans, start, current = [], 0, ""
    for row, cell in enumerate(cells):
        tag = parse_tag(cell)
        if tag is None:
            raise TagError(
                row,
                f"{cell!r} is not a span tag. Use O, or a prefix B, I, E, S, L or U and a type, "
                "as in B-NP. If this column holds something else, name the columns with --columns",
            )
        prefix, label = tag
        if label != current or prefix in "BS":
            if current:
                spans.append((start, row, current))
            start, current = row, label
        if prefix in "ES":
            spans.append((start, row + 1, current))
            current = ""
    return [*spans, (start, len(cells), current)] if current else spans


def _read_brackets(cells: Sequence[str]) -> list[Triple]:
    spans, opened = [], []
    for row, cell in enumerate(cells):
        match = _BRACKETS.fullmatch(cell)
        if not match:
            raise TagError(row, f"{cell!r} is not a bracket cell. Write it like (S*, * or *S)")
        opened += [(row, label) for label in match[1].split("(")[1:]]
        for label in match[2].split(")")[:-1]:
            if not opened or label not in ("", opened[-1][1]):
                raise TagError(row, f"{cell!r} closes a bracket that is not open. Balance them")
            start, label = opened.pop()
            spans.append((start, row + 1, label))
    if opened:
        raise TagError(opened[-1][0], "this bracket is never closed. Close it in its sentence")
    return spans
