"""Which lines of a paragraph stand alone, in a script that has no capitals to show it."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...features.scripts import FINAL_MARKS, UNSPACED, display_width
from .lines import FULL_SHARE, LIST_LINES, NARROWEST_COLUMN, Line

_ENDS_A_SENTENCE = re.compile(f"[{FINAL_MARKS}:;：；][\"'”’»)）」』]?$")
_CASELESS_LETTER = re.compile(f"[\u0590-\u0dff\uac00-\ud7a3]|{UNSPACED}")
#: A line may break between any two Chinese characters.
_FIRST_WORD = re.compile(f"{UNSPACED}|\\S+")


def _text(line: Line) -> str:
    return line.doc[line.start : line.end].text


def are_caseless(lines: Sequence[Line]) -> bool:
    """Whether most of the lines start or end in such a script."""
    edges = (line.first[0] + line.last[-1] for line in lines)
    return 2 * sum(map(bool, map(_CASELESS_LETTER.search, edges))) > len(lines)


def caseless_line_starts(lines: Sequence[Line]) -> Iterator[int]:
    """A short line with no final mark stands alone, unless the next word had no room on it."""
    texts = list(map(_text, lines))
    column = max(map(display_width, texts))
    ends = [bool(_ENDS_A_SENTENCE.search(text)) for text in texts]
    is_list = len(lines) >= LIST_LINES and not any(ends) and all(line.is_short for line in lines)
    for number, (line, following) in enumerate(pairwise(lines)):
        word = _FIRST_WORD.findall(texts[number + 1])[0]
        is_full = display_width(f"{texts[number]} {word}") > FULL_SHARE * column
        is_wrapped = column >= NARROWEST_COLUMN and is_full and not is_list
        if line.may_stand_alone and not ends[number] and not is_wrapped:
            if number and ends[number - 1]:
                yield line.start
            yield following.start
