"""Finding the code in Markdown before it is parsed, so that no dialect's rule changes it."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator

BLANK_LINE = re.compile(r"\n[ \t\r]*+\n")
FENCE = re.compile(r"(?:[-*+] +|\d+\. +)?(`{3,}+(?![^`]*`)|~{3,})")
_LINE = re.compile(r"^([ \t]*)(.*)$", re.MULTILINE)
_ESCAPE_OR_BACKTICKS = re.compile(r"\\.|`+")
_BACKTICKS = re.compile(r"`+")
_FILLER = "x"


def filled_lines(text: str) -> Iterator[tuple[re.Match[str], bool]]:
    """Each line that is not blank, and whether it belongs to fenced code.

    The groups of a line are its indentation and its content.
    """
    fence = ""
    for line in _LINE.finditer(text):
        content = line[2].rstrip()
        if fence and content:
            yield line, True
            if content.startswith(fence) and not content.strip(fence[0]):
                fence = ""
        elif content:
            fence = opening[1] if (opening := FENCE.match(content)) else ""
            yield line, bool(fence)


def paragraph_ends(text: str) -> list[int]:
    return [*(blank.start() for blank in BLANK_LINE.finditer(text)), len(text)]


def with_inline_code_masked(text: str) -> str:
    """A text of the same length, with letters in place of inline code and escaped characters."""
    starts_by_length = defaultdict(list)
    for run in _BACKTICKS.finditer(text):
        starts_by_length[len(run[0])].append(run.start())
    ends, parts, done = paragraph_ends(text), [], 0
    while found := _ESCAPE_OR_BACKTICKS.search(text, done):
        start, end = found.span()
        parts.append(text[done:start])
        if found[0].startswith("\\"):
            parts.append(_FILLER * len(found[0]))
        else:
            same_length = starts_by_length[end - start]
            closing = bisect_right(same_length, start)
            if (
                closing < len(same_length)
                and same_length[closing] < ends[bisect_right(ends, start)]
            ):
                parts.append(found[0] + _FILLER * (same_length[closing] - end))
                end = same_length[closing] + len(found[0])
            parts.append(found[0])
        done = end
    return "".join([*parts, text[done:]])
