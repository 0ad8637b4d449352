"""The speech in SubRip and WebVTT subtitles. A sentence runs on from one cue to the next."""

import html
import re
from collections.abc import Iterator

from ..errors import ChunkerError
from .page import BLOCK_BREAK, Page
from .text_map import Prose

_TIME = r"(\d+:)?\d\d?:\d\d[,.]\d{1,3}"
CUE_TIMES = re.compile(rf"^[ \t]*{_TIME} *--> *{_TIME}.*$", re.MULTILINE)
_BLANK_LINE = re.compile(r"\n[ \t\r]*\n")
_WITHIN_A_LINE = re.compile(r"[^\n]")
#: A cue's number, where no blank line parts it from the cue before.
_NEXT_NUMBER = re.compile(r"\n\d+\s*\Z")
_PIECE = re.compile(
    r"(?P<turn>^(<i>|\{\\\w+\})?[ \t]*(-|>>|&gt;&gt;)(?![\d-])"
    r"|<v[ .][^<>\n]*>|\[[^\[\]\n]*\]:?|[♪♫]+)"
    r"|(?P<style></?[a-zA-Z\d][^<>\n]*>|\{\\[^{}\n]*\})"
    r"|(?P<entity>&#?\w+;)"
    r"|(?s:.)[^<\[{&♪♫\n]*?(?=[<\[{&♪♫\n]|\Z|(?<=\n))",
    re.MULTILINE,
)


def _add_cue(page: Page, start: int, end: int) -> None:
    """A new speaker starts a block, and so does a sound, such as `[music]`, which is left out."""
    for piece in _PIECE.finditer(page.source, start, end):
        if piece["turn"]:
            page.add_gap(BLOCK_BREAK, piece.start())
        elif not piece["style"]:
            page.add_text(html.unescape(piece[0]) if piece["entity"] else piece[0], *piece.span())


def _cues(source: str) -> Iterator[tuple[int, int]]:
    """Where the words of each cue start and end."""
    times = list(CUE_TIMES.finditer(source))
    if not times and source.strip() not in ("", "WEBVTT"):
        raise ChunkerError(
            "There is no line of times, such as 00:00:01,000 --> 00:00:03,000, so these are not "
            "SubRip or WebVTT subtitles. For plain text, give the markup none."
        )
    for cue, following in zip(times, [*times[1:], None], strict=False):
        end = len(source) if following is None else following.start()
        closing = _BLANK_LINE.search(source, cue.end(), end)
        closing = closing or _NEXT_NUMBER.search(source, cue.end(), end)
        yield cue.end(), closing.start() if closing else end


def read_subtitles(source: str) -> Prose:
    page = Page(source)
    for start, end in _cues(source):
        _add_cue(page, start, end)
    return page.prose()


def read_cue(source: str) -> Prose:
    """The words of one cue, with no times before them."""
    page = Page(source)
    _add_cue(page, 0, len(source))
    return page.prose()


def spoken_lines(source: str) -> list[str]:
    """Every line. Those that are no words of a cue are filled with spaces."""
    parts, done = [], 0
    for start, end in [*_cues(source), (len(source), len(source))]:
        parts += [_WITHIN_A_LINE.sub(" ", source[done:start]), source[start:end]]
        done = end
    return "".join(parts).removesuffix("\n").split("\n")
