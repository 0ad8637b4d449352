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
#: Classes of what site builders add to a page's text: `¶`, `[edit]`, `[source]` and the like.
_DECORATIONS = frozenset(
    "headerlink hash-link header-anchor anchorjs-link viewcode-link mw-editsection "  # noqa: SIM905
    "mw-cite-backlink mw-jump-link".split()
)
#: Tags, roles, classes and IDs of what surrounds a page's main content.
_SURROUNDINGS = frozenset(
    "nav aside footer dialog button select title navigation banner contentinfo complementary "  # noqa: SIM905
    "search menu navbar navbox sidebar sphinxsidebar toc breadcrumb breadcrumbs catlinks "
    "cookie-banner noprint doc-bibliography references reflist refbegin mw-references-wrap "
    "mw-portlet vector-menu vector-dropdown interlanguage-link language-menu language-selector "
    "language-switcher".split()
)
#: Wikipedia's language menu lies inside the main content.
_LANGUAGE_MENU_IDS = frozenset(("p-lang", "p-lang-btn"))
_NAMING = ("role", "class", "id")
_NOT_DISPLAYED = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_ENTITY = re.compile(r"&(#[0-9]+|#[xX][0-9a-fA-F]+|[A-Za-z][A-Za-z0-9]{0,31});?")


def _is_hidden(attributes: Attributes) -> bool:
    return any(
        name == "hidden" or (name == "style" and _NOT_DISPLAYED.search(value or ""))
        for name, value in attributes
    )


def _values(attributes: Attributes, names: tuple[str, ...]) -> set[str]:
    return {word for name, value in attributes if name in names for word in (value or "").split()}


def _kind_of(tag: str, attributes: Attributes) -> Kind:
    # A page that hides all of itself does so only until its scripts have run.
    is_hidden = _is_hidden(attributes) and tag not in ("html", "body")
    if is_hidden or not _DECORATIONS.isdisjoint(_values(attributes, ("class",))):
        return Kind.SKIPPED
    return _KINDS.get(tag, Kind.INLINE)


def _kind_for_main_content(tag: str, attributes: Attributes, page: Page) -> Kind:
    kind = _kind_of(tag, attributes)
    if kind is Kind.SKIPPED or tag in ("html", "body"):
        return kind
    if tag == "main" or "main" in _values(attributes, ("role",)):
        return Kind.MAIN
    # A section's ID is made from its heading, which may well be "Search" or "Menu".
    names = _values(attributes, ("role", "class") if page.is_in_the_content else _NAMING)
    is_banner = tag == "header" and not page.is_in_the_content
    is_language_menu = not _LANGUAGE_MENU_IDS.isdisjoint(_values(attributes, ("id",)))
    is_named = not _SURROUNDINGS.isdisjoint({tag, *names})
    return Kind.SKIPPED if is_banner or is_language_menu or is_named else kind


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
        if tag in _CODE_BLOCKS:
            page.add_gap(BLOCK_BREAK, at)
        page.open(tag, self._kind_of(tag, attrs), at)

    def _kind_of(self, tag: str, attributes: Attributes) -> Kind:
        return _kind_of(tag, attributes)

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


class _MainContentReader(_Reader):
    def _kind_of(self, tag: str, attributes: Attributes) -> Kind:
        return _kind_for_main_content(tag, attributes, self._page)


def read_html_into(page: Page, markup: str, offset: int) -> None:
    """A tag or comment that is never finished hides the rest, as it does in a browser."""
    # The parser would wait for more of an entity at the very end.
    _Reader(page, markup, offset).feed(markup + "\n")


def read_html(source: str) -> Prose:
    page = Page(source)
    read_html_into(page, source, 0)
    return page.prose()


def read_main_content(source: str) -> Prose:
    """What the page marks as its main content. Failing that, all but its menus and footers."""
    for shows_main_only in (True, False):
        page = Page(source, shows_main_only=shows_main_only)
        _MainContentReader(page, source, 0).feed(source + "\n")
        if (prose := page.prose()).text:
            break
    return prose
