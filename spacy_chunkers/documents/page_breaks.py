"""Leaving out the page numbers and running heads around a form feed, as `pdftotext` writes it."""

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from .text_map import Edit

FORM_FEED = "\f"
#: So many lines on either side of a form feed are looked at, blank ones included.
_MARGIN = 8
_SHORTEST_HEAD, _LONGEST_HEAD, _MOST_REMEMBERED = 3, 80, 1000
_SENTENCE_END, _LONGEST_END = re.compile(r"""[.!?:。]["'”’)]*\d{0,2}$"""), 8
_PAGE_NUMBER = re.compile(
    r"[-–—\[( ]*([Pp]age |p\. ?)?(\d{1,4}|[ivx]{1,6})( ?(of|/) ?\d{1,4})?[-–—\]) ]*"
)
#: A title has no word in lower case, but for these, and neither starts nor ends with one.
_LOWER_CASE_WORD = re.compile(
    r"(?<![\w'’./-])(?!(a|an|and|at|by|for|in|of|on|or|the|to|with) )[a-z]|^[a-z]"
)
_DIGITS_AND_SPACES = re.compile(r"[\d\s]+")


class Line(NamedTuple):
    #: Counted from 1.
    number: int
    text: str


def _is_unfinished(line: Line) -> bool:
    return _SENTENCE_END.search(line.text.rstrip()[-_LONGEST_END:]) is None


def _is_a_number(line: Line) -> bool:
    return _PAGE_NUMBER.fullmatch(" ".join(line.text.split())) is not None


def _is_a_title(line: Line) -> bool:
    text = line.text.strip()
    is_short = len(" ".join(text.split())) <= _LONGEST_HEAD and not text.endswith((",", "-"))
    return is_short and _is_unfinished(line) and not _LOWER_CASE_WORD.search(text)


def _filled(lines: list[Line]) -> list[Line]:
    return [line for line in lines if line.text.strip()]


class _Margins:
    """Tells a page's furniture from its text, and remembers what the pages so far had."""

    def __init__(self) -> None:
        self._seen: set[str] = set()

    def is_known(self, line: Line) -> bool:
        """Whether it is a page number, or has been at a page's edge before."""
        return _is_a_number(line) or _DIGITS_AND_SPACES.sub("", line.text) in self._seen

    def may_be_furniture(self, line: Line) -> bool:
        return not line.text.strip() or self.is_known(line) or _is_a_title(line)

    def join(self, bottom: list[Line], top: list[Line]) -> list[Line]:
        """What is kept of a page's last lines, and of the next one's up to its first of text.

        A title that has not been seen before goes only if a sentence clearly runs on around it.
        """
        body, footer = self._parted(bottom)
        has_text = not self.may_be_furniture(top[-1])
        head, text = (top[:-1], top[-1:]) if has_text else (top, [])
        titles = self._new_titles(footer + head, page_start=top[0].number)
        self._remember(_filled(bottom)[-1:] + _filled(top)[:1])
        breaks_off = bool(body) and _is_unfinished(body[-1])
        if breaks_off and has_text and (not titles or text[0].text.strip()[0].islower()):
            # A line that touches the text is the end of its paragraph, however short it is.
            body += [line for line in footer[:1] if line in titles]
            return [*body, text[0]._replace(text=text[0].text.lstrip(FORM_FEED))]
        kept = [line for line in footer + head if line in titles or not line.text.strip()]
        return body + kept + text

    def _parted(self, bottom: list[Line]) -> tuple[list[Line], list[Line]]:
        """The lines up to the last one of text, and those after it."""
        end = len(bottom)
        while end and self.may_be_furniture(bottom[end - 1]):
            end -= 1
        return bottom[:end], bottom[end:]

    def _new_titles(self, margin: list[Line], page_start: int) -> list[Line]:
        """A page has one number, the nearest to its start, so any others count as titles."""
        numbers = sorted(filter(_is_a_number, margin), key=lambda one: abs(one.number - page_start))
        return [line for line in _filled(margin) if not self.is_known(line)] + numbers[1:]

    def _remember(self, lines: list[Line]) -> None:
        for line in lines:
            letters = _DIGITS_AND_SPACES.sub("", line.text)
            may_repeat = _SHORTEST_HEAD <= len(letters) <= _LONGEST_HEAD and _is_unfinished(line)
            if may_repeat and len(self._seen) < _MOST_REMEMBERED:
                self._seen.add(letters)


def without_furniture(lines: Iterable[str]) -> Iterator[Line]:
    """The lines that are kept. A sentence that goes on overleaf has no blank line in it.

    A line is held back only while a sentence is unfinished, so the input may be a stream.
    """
    margins = _Margins()
    held: list[Line] = []
    top: list[Line] = []
    for line in (Line(*pair) for pair in enumerate(lines, 1)):
        if top or line.text.startswith(FORM_FEED):
            top.append(line)
            if margins.may_be_furniture(line) and len(top) < _MARGIN:
                continue
            held, top = margins.join(held, top), []
        else:
            held.append(line)
        is_settled = not _is_unfinished(line) or not any(one.text.strip() for one in held)
        while held and (is_settled or len(held) > _MARGIN):
            yield held.pop(0)
    yield from margins.join(held, top) if top else held


def page_furniture(text: str) -> Iterator[Edit]:
    """The same as edits."""
    if FORM_FEED not in text:
        return
    lines = text.split("\n")
    kept = dict(without_furniture(lines))
    starts = accumulate((len(line) + 1 for line in lines), initial=0)
    for number, (start, line) in enumerate(zip(starts, lines, strict=False), 1):
        if number not in kept:
            yield Edit(start, min(start + len(line) + 1, len(text)), "")
        elif kept[number] != line:
            yield Edit(start, start + len(line) - len(line.lstrip(FORM_FEED)), "")
