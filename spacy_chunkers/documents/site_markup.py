"""Removing what MkDocs, Docusaurus and other site builders add to Markdown."""

import re
from collections.abc import Iterator

from .markdown_code import FENCE, filled_lines, with_inline_code_masked
from .text_map import Edit, Prose

#: MkDocs' `!!! note "Title"`, `??? note` and `=== "Tab"`. Their content is indented.
_INDENTING_MARKER = re.compile(
    r"""(?:(?:!!!|\?\?\?\+?) ?[\w-]++(?: ++(?:inline|end)\b)*+|===[!+]{0,2}(?= ++["']))"""
    r"""(?: ++["'](?P<title>.*)["'])?"""
)
#: The same with a title that lacks its quotes.
_UNQUOTED_MARKER = re.compile(r"(?:!!!|\?\?\?\+?) ?[a-z-]++ ++(?P<title>.+)")
#: `:::note`, `/// tip | Title` and their ends, and directives that have a line to themselves.
_OTHER_MARKER = re.compile(
    r":{3,}+(?: ?[\w.{}-]++(?:[ \[](?P<title>[^{}\]]*+)\]?)?)?"
    r"|/{3,}+(?: [\w-]++(?: \| (?P<label>.*))?)?"
    r"|\{%[^%]*%\}|\{\{[<%][^{}]*[>%]\}\}|--8<-- .*|\[TOC\]|\[\[_TOC_\]\]"
)
_ATTRIBUTE = r"""(?:[.#][^\W\d][\w-]*+|#[\w-]++|[\w-]++=(?:"[^"]*+"|'[^']*+'|[^\s{}"']++))"""
#: Such as `{ .button #id target=_blank }`.
_ATTRIBUTE_LIST = re.compile(rf"\{{:? *+(?:{_ATTRIBUTE} *+)++\}}")
#: A link, an image, emphasis, code or an icon ends in one of these.
_INLINE_ENDS = ")]*_`:"
_INDENT = 4


def _title_alone(marker: re.Match[str], indent: str, line_end: int) -> Iterator[Edit]:
    """A marker's line becomes a blank line, or a paragraph with its title."""
    start, end = marker.span(marker.lastgroup) if marker.lastgroup else (marker.end(),) * 2
    yield Edit(marker.start(), start, f"\n{indent}")
    yield Edit(end, line_end, "\n")


def _containers(text: str) -> Iterator[Edit]:
    """Remove the markers, and unindent their content, which would otherwise be read as code."""
    bodies: list[int] = []  # how far the content of each open marker is indented
    for line, is_code in filled_lines(text):
        width = len(line[1].expandtabs(_INDENT))
        while bodies and width < bodies[-1] and not (is_code and not FENCE.match(line[2])):
            bodies.pop()
        indent = " " * (width - _INDENT * len(bodies))
        if bodies:
            yield Edit(*line.span(1), indent)
        if is_code:
            continue
        content = (text, line.start(2), line.start(2) + len(line[2].rstrip()))
        if marker := _INDENTING_MARKER.fullmatch(*content) or _UNQUOTED_MARKER.fullmatch(*content):
            bodies.append(width + _INDENT)
        if marker := marker or _OTHER_MARKER.fullmatch(*content):
            yield from _title_alone(marker, indent, line.end())


def _attribute_lists(text: str) -> Iterator[Edit]:
    """Braces anywhere else are text, as in "the set {x=1}"."""
    for line, is_code in filled_lines(text):
        if is_code or "{" not in line[2]:
            continue
        content, shift = with_inline_code_masked(line[2].rstrip()), line.start(2)
        for found in _ATTRIBUTE_LIST.finditer(content):
            start, end = found.span()
            follows_an_element = start > 0 and content[start - 1] in _INLINE_ENDS
            ends_a_block = end == len(content) and (start == 0 or content.startswith("#"))
            if follows_an_element or ends_a_block or found[0].startswith("{:"):
                yield Edit(shift + start, shift + end, "")


def without_site_markup(markdown: Prose) -> Prose:
    markdown = markdown.edited(_containers(markdown.text))
    return markdown.edited(_attribute_lists(markdown.text))
