"""Repairs for text without spaces, and for text that runs from right to left."""

import re
from collections.abc import Iterator

from ..features.scripts import FINAL_MARKS, UNSPACED, display_width
from .text_map import Edit, Prose

#: Any character of a script that these repairs are for.
_OTHER_SCRIPT = re.compile("[\u0590-\u0dff\u200e\u200f\u202a-\u202e\u2066-\u2069\u3001-\u9fff]")
#: Invisible marks of direction, and the stroke that stretches an Arabic word.
_LAYOUT_CHARACTERS = re.compile("[\u200e\u200f\u202a-\u202e\u2066-\u2069]+|(?<=\\w)\u0640+(?=\\w)")
_UNSPACED_MARK = re.compile(r"[،؛؟।](?=[^\W\d_])")
_PARAGRAPH = re.compile(r"(?:[^\S\n]*+\S.*+\n?)++")
_BREAK_INSIDE_A_SENTENCE = re.compile(
    rf"(?<={UNSPACED})(?<![{FINAL_MARKS}：」])\r?\n(?={UNSPACED})"
)
#: Text is wrapped at no fewer columns than this, and a wrapped line fills most of them.
_NARROWEST_COLUMN, _FULL_SHARE = 28, 0.9


def _wrapped_lines(text: str) -> Iterator[Edit]:
    """A line may break inside a Chinese word. A list has no full stop, and keeps its breaks."""
    for paragraph in _PARAGRAPH.finditer(text):
        last_stop = max(text.rfind(mark, *paragraph.span()) for mark in "。！？")
        breaks = list(_BREAK_INSIDE_A_SENTENCE.finditer(text, paragraph.start(), max(last_stop, 0)))
        column = max(map(display_width, paragraph[0].splitlines())) if breaks else 0
        for found in breaks if column >= _NARROWEST_COLUMN else ():
            line = text[text.rfind("\n", 0, found.start()) + 1 : found.start()]
            if display_width(line) >= _FULL_SHARE * column:
                yield Edit(*found.span(), "")


def with_scripts_repaired(prose: Prose) -> Prose:
    if not _OTHER_SCRIPT.search(prose.text):
        return prose
    prose = prose.edited(
        Edit(*found.span(), "") for found in _LAYOUT_CHARACTERS.finditer(prose.text)
    )
    prose = prose.edited(
        Edit(found.end(), found.end(), " ") for found in _UNSPACED_MARK.finditer(prose.text)
    )
    return prose.edited(_wrapped_lines(prose.text)) if "\n" in prose.text else prose
