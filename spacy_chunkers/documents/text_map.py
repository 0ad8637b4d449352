"""Text that was made out of other text, and knows where each part came from."""

from array import array
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

Extent = tuple[int, int]
#: The columns of a table of pieces: a piece's extent in a text, and in what that was made from.
_START, _END, _OLD_START, _OLD_END = range(4)


class Edit(NamedTuple):
    start: int
    end: int
    text: str


class Pieces:
    """Puts a text together from pieces, each of which stands for an extent of an older text."""

    def __init__(self) -> None:
        self._texts: list[str] = []
        self._rows = array("q")
        self.length = 0

    def add(self, text: str, old_start: int, old_end: int) -> None:
        if text:
            self._texts.append(text)
            self._rows.extend((self.length, self.length + len(text), old_start, old_end))
            self.length += len(text)

    def text(self) -> str:
        return "".join(self._texts)

    def table(self) -> np.ndarray:
        """Its columns are contiguous, or each search in one would copy it."""
        return np.asfortranarray(np.array(self._rows, np.int64).reshape(-1, 4))


def _older(table: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, ...]:
    """A piece that kept its length maps letter by letter. Any other maps as a whole."""
    first = table[np.maximum(table[:, _START].searchsorted(starts, side="right") - 1, 0)].T
    last = table[np.maximum(table[:, _START].searchsorted(ends, side="left") - 1, 0)].T
    skipped = (starts - first[_START]) * _keeps_length(first)
    left_over = (last[_END] - ends) * _keeps_length(last)
    return first[_OLD_START] + skipped, last[_OLD_END] - left_over


def _keeps_length(pieces: np.ndarray) -> np.ndarray:
    return pieces[_END] - pieces[_START] == pieces[_OLD_END] - pieces[_OLD_START]


@dataclass(frozen=True)
class Prose:
    """The text that is read, and the `source` that it was made from."""

    source: str
    text: str
    #: A table of pieces for each step from the source to the text.
    steps: tuple[np.ndarray, ...] = ()
    #: The extents of inline code, in order. Each is one word, and no edit touches it.
    code: tuple[Extent, ...] = ()
    #: Whether the source is markup, in which case a blank line separates the blocks.
    has_markup: bool = False
    #: Where each block that is a heading starts in the text.
    headings: tuple[int, ...] = ()

    @classmethod
    def of(cls, text: str) -> "Prose":
        return cls(text, text)

    def in_source(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The extents in the source of some extents in the text."""
        for table in reversed(self.steps if len(starts) and self.text else ()):
            starts, ends = _older(table, starts, ends)
        return starts, ends

    def _touches_code(self, edit: Edit) -> bool:
        following = bisect_right(self.code, edit.start, key=lambda extent: extent[1])
        return following < len(self.code) and self.code[following][0] < edit.end

    def edited(self, edits: Iterable[Edit]) -> "Prose":
        """The edits are in order. One that overlaps the edit before it is left out."""
        if not (edits := list(edits)):
            return self
        pieces, done = Pieces(), 0
        ends, growths = [0], [0]
        for edit in edits:
            if edit.start >= done and not self._touches_code(edit):
                pieces.add(self.text[done : edit.start], done, edit.start)
                pieces.add(edit.text, edit.start, edit.end)
                done = edit.end
                ends.append(done)
                growths.append(pieces.length - done)
        if len(ends) == 1:
            return self
        pieces.add(self.text[done:], done, len(self.text))
        shifts = (growths[bisect_right(ends, start) - 1] for start, _ in self.code)
        code = tuple(
            (start + shift, end + shift)
            for (start, end), shift in zip(self.code, shifts, strict=True)
        )
        headings = tuple(start + growths[bisect_right(ends, start) - 1] for start in self.headings)
        steps = (*self.steps, pieces.table())
        return replace(self, text=pieces.text(), steps=steps, code=code, headings=headings)
