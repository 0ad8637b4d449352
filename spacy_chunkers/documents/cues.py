"""Finding the cues of SubRip and WebVTT subtitles.

Real files are looser than either format. So only what is known to be something else is left out:
times, cue identifiers, and WebVTT's header and comments. Every other line is speech.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import ChunkerError
from .text_map import Extent

_TIME = r"\d{1,9}(?: ?: ?\d{1,3}){1,3}(?:[,.]\d{1,9})?"
CUE_TIMES = re.compile(rf"[ \t]*+-?({_TIME})[ \t]*+(?:[-–—][- ]{{0,2}}>|→)[ \t]*+({_TIME})")
_LINE = re.compile(r"\ufeff?([^\r\n]*)(?:\r*\n|\r|\Z)")
_CUE_NUMBER = re.compile(r"\s*(\d{1,9})\s*")
_WEBVTT = "WEBVTT"
_WEBVTT_BLOCK = re.compile(rf"{_WEBVTT}|NOTE(?:\s|$)|(?:STYLE|REGION)\s*$")


class _Line(NamedTuple):
    text: str
    extent: Extent
    times: re.Match[str] | None


@dataclass
class Cue:
    #: In seconds.
    start_time: float
    end_time: float
    #: Where its lines of speech are in the source.
    lines: list[Extent] = field(default_factory=list)


def _seconds(time: str) -> float:
    parts = time.replace(",", ".").split(":")
    clock = reversed(parts[:3])  # a fourth part is a fraction of a second
    return sum(float(part) * 60**power for power, part in enumerate(clock))


def _identifiers(lines: list[_Line], *, is_webvtt: bool) -> Iterator[int]:
    """The indices of the lines that name or number the cue below them."""
    expected_number = None
    for index in (index - 1 for index, line in enumerate(lines) if line.times and index):
        text, above = lines[index].text, lines[index - 1].text if index else ""
        found = _CUE_NUMBER.fullmatch(text)
        number = int(found[1]) if found else None
        is_number = number is not None and (not above.strip() or number == expected_number)
        if is_number or (is_webvtt and not above):
            yield index
        expected_number = number + 1 if is_number and number is not None else None


def read_cues(source: str) -> list[Cue]:
    """The first holds any text that stands before the first line of times."""
    lines = [
        _Line(found[1], found.span(1), CUE_TIMES.match(found[1]))
        for found in _LINE.finditer(source)
    ]
    has_header = source.lstrip("\ufeff \t\r\n").startswith(_WEBVTT)
    times = [line.times[1] for line in lines if line.times]
    if not times and not has_header and source.strip():
        raise ChunkerError(
            "There is no timestamp line, such as 00:00:01,000 --> 00:00:03,000, so these are not "
            "SubRip or WebVTT subtitles. To read plain text, set the markup to none."
        )
    is_webvtt = has_header or all("." in time for time in times)
    identifiers = set(_identifiers(lines, is_webvtt=is_webvtt))
    cues, starts_a_block, is_comment = [Cue(0, 0)], True, False
    for index, line in enumerate(lines):
        if line.times:
            cues.append(Cue(_seconds(line.times[1]), _seconds(line.times[2])))
            is_comment = False
        elif not line.text.strip():
            is_comment = False
        else:
            is_comment |= is_webvtt and starts_a_block and bool(_WEBVTT_BLOCK.match(line.text))
            if not is_comment and index not in identifiers:
                cues[-1].lines.append(line.extent)
        starts_a_block = not line.text.strip()
    return cues
