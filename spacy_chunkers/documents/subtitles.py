"""The speech in subtitles. A sentence continues from one cue to the next."""

import html
import re
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from .cues import Cue, read_cues
from .page import BLOCK_BREAK, Page
from .text_map import Extent, Prose

_TAG = (
    r"(?i:</?(?:[biusc]|v|font|lang|ruby|rt|span)\b[^<>\n]*>|</?[a-z]\w*/?>)"
    r"|<\d[\d:.]*>|\{\\[^{}\n]*\}"
)
_MARKUP = re.compile(
    r"<v(?:\.[^\s<>]*+)?[ \t](?P<voice>[^<>\n]*)>|\[(?P<speaker>[^\[\]\n]*)\]:"
    r"|(?P<sound>\[[^\[\]\n]*\]|[♪♫]+)"
    r"|(?P<line_break>(?i:<br ?/?>))"
    r"|(?P<entity>&#?\w+;)"
    rf"|{_TAG}"
)
#: A dash or `>>` at the start of a line marks a new speaker.
_NEW_SPEAKER = re.compile(r"(<i>|\{\\\w+\})?[ \t]*(-|>>|&gt;&gt;)(?![\d-])")
_WORD = re.compile(rf"(?:{_TAG}|\S)+")
_TAGS = re.compile(_TAG)
_WITHIN_A_LINE = re.compile(r"[^\n]")

#: Rolling captions follow each other within this many seconds, and show only a few lines.
_LONGEST_PAUSE, _MOST_ROLLING_LINES = 1.0, 4
#: Automatic captions repeat each finished line in a cue that is too short to be seen.
_INVISIBLY_SHORT = 0.05


class _Word(NamedTuple):
    #: Without tags.
    text: str
    end: int


def _words_by_line(source: str, cue: Cue) -> list[list[_Word]]:
    lines = []
    for line in cue.lines:
        words = [_Word(_TAGS.sub("", w[0]), w.end()) for w in _WORD.finditer(source, *line)]
        lines.append([word for word in words if word.text])
    return [words for words in lines if words]


def _repeated_words(earlier: list[list[_Word]], words: list[_Word]) -> list[_Word]:
    """The first words of a cue, if they are the last lines of the cue before it."""
    for first_line in range(max(len(earlier) - _MOST_ROLLING_LINES, 0), len(earlier)):
        ending = [word.text for line in earlier[first_line:] for word in line]
        if ending == [word.text for word in words[: len(ending)]]:
            return words[: len(ending)]
    return []


def _speech(source: str) -> list[Extent]:
    """The lines of speech. In rolling captions, the words that a cue repeats are left out.

    People repeat themselves too, so most cues must roll before any word is left out.
    """
    cues = [cue for cue in read_cues(source) if cue.lines]
    with_words = [(cue, _words_by_line(source, cue)) for cue in cues]
    new_speech_starts, n_rolling = [0], 0
    for (earlier, earlier_lines), (cue, lines) in pairwise(with_words):
        words = [word for line in lines for word in line]
        follows_at_once = cue.start_time - earlier.end_time <= _LONGEST_PAUSE
        repeated = _repeated_words(earlier_lines, words) if follows_at_once else []
        is_invisible = cue.end_time - cue.start_time <= _INVISIBLY_SHORT
        n_rolling += bool(repeated) and (len(repeated) < len(words) or is_invisible)
        new_speech_starts.append(repeated[-1].end if repeated else 0)
    if 2 * n_rolling < len(cues) - 1:
        return [line for cue in cues for line in cue.lines]
    return [
        (max(start, new_start), end)
        for cue, new_start in zip(cues, new_speech_starts, strict=False)
        for start, end in cue.lines
        if end > new_start
    ]


def _read_lines(source: str, lines: Iterable[Extent]) -> Prose:
    """A new speaker starts a block. So does a sound, such as `[music]`, which is left out."""
    page, speaker = Page(source), None
    for start, end in lines:
        if dash := _NEW_SPEAKER.match(source, start, end):
            page.add_gap(BLOCK_BREAK, start)
            start = dash.end()
        for found in _MARKUP.finditer(source, start, end):
            page.add_text(source[start : found.start()], start, found.start())
            start, name = found.end(), found["voice"] or found["speaker"]
            if found["sound"] or name not in (None, speaker):
                page.add_gap(BLOCK_BREAK, found.start())
            elif found["line_break"]:
                page.add_gap(" ", found.start())
            elif found["entity"]:
                page.add_text(html.unescape(found[0]), *found.span())
            speaker = name or speaker
        page.add_text(source[start:end], start, end)
        page.add_text("\n", end, end)
    return page.prose()


def read_subtitles(source: str) -> Prose:
    return _read_lines(source, _speech(source))


def read_cue(source: str) -> Prose:
    """One line of speech, with no times before it."""
    return _read_lines(source, [(0, len(source))])


def spoken_lines(source: str) -> list[str]:
    """Every line of the file, with spaces in place of all that is not speech."""
    parts, done = [], 0
    for start, end in [*_speech(source), (len(source), len(source))]:
        parts += [_WITHIN_A_LINE.sub(" ", source[done:start]), source[start:end]]
        done = end
    return "".join(parts).removesuffix("\n").split("\n")
