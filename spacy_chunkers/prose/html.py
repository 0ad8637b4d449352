"""The prose of HTML, by the standard library's parser."""

import html
import re
from html.parser import HTMLParser

from .page import BLOCK_BREAK, LINE_BREAK, Kind, Page
from .text_map import Prose

Attributes = list[tuple[str, str | None]]

_BLOCKS = """
    address article aside blockquote body button caption center dd details dialog dir div dl dt
    fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li
    main menu nav ol optgroup option p section select summary table tbody td textarea tfoot th
    thead title tr ul
"""
#: Their content is skipped. These are blocks too.
_CODE_BLOCKS = ("pre", "listing", "xmp")
_SKIPPED = "script style template noscript noembed noframes iframe svg math audio video canvas"
_KINDS = {
    **dict.fromkeys(_BLOCKS.split(), Kind.BLOCK),
    **dict.fromkeys((*_CODE_BLOCKS, *_SKIPPED.split()), Kind.SKIPPED),
    **dict.fromkeys(("code", "kbd", "samp", "tt"), Kind.CODE),
    "sup": Kind.RAISED,
}
#: The elements that have no content, and the gap that each leaves.
_EMPTY = {
    **dict.fromkeys(("area", "base", "col", "link", "meta", "param", "source", "track", "wbr"), ""),
    **dict.fromkeys(("img", "input", "embed"), " "),
    "br": LINE_BREAK,
    "hr": BLOCK_BREAK,
}
#: These end where the next of their kind starts, if their end tag is left out.
_ENDED_BY = {
    "p": ("p",),
    **dict.fromkeys(("dd", "dt"), ("dd", "dt")),
    **dict.fromkeys(("td", "th"), ("td", "th")),
    **{name: (name,) for name in ("li", "tr", "option")},
}
_NOT_DISPLAYED = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_ENTITY = re.compile(r"&(#[0-9]+|#[xX][0-9a-fA-F]+|[A-Za-z][A-Za-z0-9]{0,31});?")


def _is_hidden(attributes: Attributes) -> bool:
    return any(
        name == "hidden" or (name == "style" and _NOT_DISPLAYED.search(value or ""))
        for name, value in attributes
    )


class LenientParser(HTMLParser):
    def parse_marked_section(self, i: int, report: int = 1) -> int:
        """A browser takes `<![...]>` for a comment, where Python 3.11 may raise an error."""
        end = self.rawdata.find(">", i)
        return -1 if end < 0 else end + 1


class _Reader(LenientParser):
    """Reads `markup`, which starts at `offset` in the page's source."""

    def __init__(self, page: Page, markup: str, offset: int) -> None:
        super().__init__(convert_charrefs=True)
        self._page, self._markup, self._offset = page, markup, offset
        self._line_starts = [0, *(found.end() for found in re.finditer("\n", markup))]

    def _position(self) -> int:
        line, column = self.getpos()
        return self._line_starts[line - 1] + column

    def handle_starttag(self, tag: str, attrs: Attributes) -> None:
        page, at = self._page, self._offset + self._position()
        if tag in _EMPTY:
            if _EMPTY[tag]:
                page.add_gap(_EMPTY[tag], at)
            return
        page.close_innermost(_ENDED_BY.get(tag, ()), at)
        kind = _KINDS.get(tag, Kind.INLINE)
        if tag in _CODE_BLOCKS:
            page.add_gap(BLOCK_BREAK, at)
        # A page that hides all of itself does so only until its scripts have run.
        is_hidden = _is_hidden(attrs) and tag not in ("html", "body")
        page.open(tag, Kind.SKIPPED if is_hidden else kind, at)

    def handle_endtag(self, tag: str) -> None:
        at = self._offset + self._position()
        if not self._page.close(tag, at) and _KINDS.get(tag) is Kind.BLOCK:
            self._page.add_gap(BLOCK_BREAK, at)

    def handle_data(self, data: str) -> None:
        """The parser has replaced the entities in `data`, so find each one's place again."""
        markup, start = self._markup, self._position()
        n_left = 0 if self._page.is_skipping else len(data)
        while n_left > 0 and start < len(markup):
            if entity := _ENTITY.match(markup, start):
                end, text = entity.end(), html.unescape(entity[0])
            else:
                stop = min(start + n_left, len(markup))
                ampersand = markup.find("&", start + 1, stop)
                end = stop if ampersand < 0 else ampersand
                text = markup[start:end]
            self._page.add_text(text, self._offset + start, self._offset + end)
            start, n_left = end, n_left - len(text)


def read_html_into(page: Page, markup: str, offset: int) -> None:
    """A tag or comment that is never finished hides the rest, as it does in a browser."""
    # The parser would wait for more of an entity at the very end.
    _Reader(page, markup, offset).feed(markup + "\n")


def read_html(source: str) -> Prose:
    page = Page(source)
    read_html_into(page, source, 0)
    return page.prose()
