"""Which lines of a paragraph stand alone.

A line break is a space unless the lines around it are plainly a list, or a title above its text.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from spacy.tokens import Doc

from ...features.text_rules import LineWords

#: A line that stands alone has at most this many words, and a name that has no capitals this many.
_LONGEST_TITLE, _LONGEST_NAME = 10, 3
#: This many short lines are a list, even if they differ in letter case.
LIST_LINES = 3
#: Text is wrapped at no fewer characters than this, and a wrapped line fills most of its width.
NARROWEST_COLUMN, FULL_SHARE = 28, 0.85
_FINAL_MARK = re.compile("[.!?:;…]+")


@dataclass
class Line:
    """Some tokens of a Doc, with no whitespace at either end."""

    doc: Doc
    start: int
    end: int
    known: LineWords

    def __post_init__(self) -> None:
        first, last = self.doc[self.start], self.doc[self.end - 1]
        self.first, self.last = first.text, last.text
        self.width = last.idx + len(last) - first.idx

    @cached_property
    def words(self) -> list[str]:
        """None of a line that is too long to stand alone."""
        is_long = self.end - self.start > 2 * _LONGEST_TITLE
        return [] if is_long else self.doc[self.start : self.end].text.split()

    @cached_property
    def ends_sentence(self) -> bool:
        is_closer = self.last in "\"'”’)]" and self.end - self.start > 1
        return bool(_FINAL_MARK.fullmatch(self.doc[self.end - 2].text if is_closer else self.last))

    @property
    def is_short(self) -> bool:
        return 0 < len(self.words) <= _LONGEST_TITLE

    @property
    def may_stand_alone(self) -> bool:
        return self.is_short and not self.ends_sentence and self.last not in self.known.need_more

    @property
    def is_title(self) -> bool:
        has_small_words = any(map(str.islower, set(self.words) - self.known.stop_words))
        return self.may_stand_alone and not self.first.islower() and not has_small_words

    @property
    def is_name(self) -> bool:
        is_brief = len(self.words) <= _LONGEST_NAME and self.known.stop_words.isdisjoint(self.words)
        return self.is_title or (self.may_stand_alone and is_brief)


def _is_wrapped(line: Line, following: Line, width: int) -> bool:
    """Whether the next word would not have fitted on a line of a sentence."""
    is_full = line.width + 1 + len(following.first) > FULL_SHARE * width
    goes_on = following.first.islower() or following.first[0].isdigit() or line.last[0].isupper()
    are_titles = line.is_title and following.is_title
    return width >= NARROWEST_COLUMN and is_full and goes_on and not are_titles


def _separates_items(line: Line, following: Line, *, is_list: bool, width: int) -> bool:
    """In a run of short lines that has no sentence's end."""
    if not line.may_stand_alone:
        return False
    if is_list and (not following.first.islower() or (line.is_name and following.is_name)):
        return True
    if _is_wrapped(line, following, width):
        return False
    if not line.is_title and not line.known.of_clauses.isdisjoint(map(str.lower, line.words)):
        return not following.first.islower() and not line.last[0].isupper()
    return line.first.islower() == following.first.islower()


def _ends_title(line: Line, following: Line, *, follows_item: bool, column: int) -> bool:
    """In the lines above a sentence. `column` is the width that the text is wrapped at, or 0."""
    if not line.may_stand_alone:
        return False
    if line.is_name and following.is_name and line.first.islower() == following.first.islower():
        return True
    if not following.first[0].isupper():
        return False
    is_stop_word = following.first.lower() in line.known.stop_words
    starts_sentence = is_stop_word and following.first not in line.known.always_capitalized
    is_shouted = all(map(str.isupper, line.words)) and not following.first.isupper()
    is_far_from_full = 2 * (line.width + len(following.first)) < column
    is_set_off = follows_item or starts_sentence or is_shouted
    return is_far_from_full or (line.is_name and is_set_off)


def _starts_in_run(run: list[Line], width: int) -> Iterator[int]:
    """A run is the lines up to one that ends a sentence or the paragraph."""
    is_open = not run[-1].ends_sentence and all(line.is_short for line in run)
    is_alike = all(line.is_name for line in run) or not any(line.first.islower() for line in run)
    is_list = len(run) >= LIST_LINES and is_alike
    column = max((line.width for line in run[1:-1]), default=0)
    is_separate = True
    for number, (line, following) in enumerate(pairwise(run)):
        starts_anew = is_separate
        if is_open:
            is_separate = _separates_items(line, following, is_list=is_list, width=width)
        elif starts_anew and not _is_wrapped(line, following, width):
            is_separate = _ends_title(line, following, follows_item=number > 0, column=column)
        else:
            is_separate = line.is_title and following.is_title
        if is_separate:
            yield from (line.start, following.start) if starts_anew else (following.start,)


def line_starts(lines: Sequence[Line]) -> Iterator[int]:
    """The first tokens of a paragraph's lines that stand alone, and of what follows them."""
    width = max(line.width for line in lines)
    run: list[Line] = []
    for line in lines:
        run.append(line)
        if line.ends_sentence or line is lines[-1]:
            yield from _starts_in_run(run, width)
            run = []
