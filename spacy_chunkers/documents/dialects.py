"""From the dialects of documentation sites to plain Markdown, as edits that keep the offsets."""

import re
from collections.abc import Iterator

from .text_map import Edit, Prose

_LINE = re.compile(r"^([ \t]*)(.*)$", re.MULTILINE)
_FENCE = re.compile(r"(?:[-*+] +|\d+\. +)?(`{3,}(?!.*`)|~{3,})")
#: MkDocs' `!!! note "Title"`, `??? note` and `=== "Tab"`. What they hold is indented.
_INDENTING_MARKER = re.compile(
    r"""(?:(?:!!!|\?\?\?\+?) ?[\w-]+(?: [\w -]*?)?|===[!+]{0,2}(?= +["']))"""
    r"""(?: +["'](?P<title>.*)["'])?\s*"""
)
#: `:::note`, `/// tip | Title` and their ends, and a template's tag on a line of its own.
_OTHER_MARKER = re.compile(
    r"(?::{3,}(?: ?[\w.{}-]+(?:[ \[](?P<title>[^{}\]]*)\]?)?)?"
    r"|/{3,}(?: [\w-]+(?: \| (?P<label>.*))?)?"
    r"|\{%[^%]*%\}|\{\{[<%].*[>%]\}\}|--8<-- .*)\s*"
)
_HEADING_ID = re.compile(r"\{:? ?#[\w-]+ ?\}\s*$")
_INDENT = 4


def _lines(text: str) -> Iterator[tuple[re.Match[str], bool]]:
    """Each line that is not blank, and whether it is of fenced code."""
    fence = ""
    for line in _LINE.finditer(text):
        content = line[2].rstrip()
        if fence and content:
            yield line, True
            if content.startswith(fence) and not content.strip(fence[0]):
                fence = ""
        elif content:
            fence = opening[1] if (opening := _FENCE.match(content)) else ""
            yield line, bool(fence)


def _title_alone(marker: re.Match[str], indent: str) -> Iterator[Edit]:
    """A marker's line becomes a blank one, or a paragraph of its title."""
    start, end = marker.span(marker.lastgroup) if marker.lastgroup else (marker.end(),) * 2
    yield Edit(marker.start(), start, f"\n{indent}")
    yield Edit(end, marker.end(), "\n")


def _containers(text: str) -> Iterator[Edit]:
    """Take the markers out, and move what they hold to the left, or it would be read as code."""
    bodies: list[int] = []  # how far the content of each open marker is indented
    for line, is_code in _lines(text):
        width = len(line[1].expandtabs(_INDENT))
        while bodies and width < bodies[-1] and not (is_code and not _FENCE.match(line[2])):
            bodies.pop()
        indent = " " * (width - _INDENT * len(bodies))
        if bodies:
            yield Edit(*line.span(1), indent)
        if is_code:
            continue
        if marker := _INDENTING_MARKER.fullmatch(text, *line.span(2)):
            bodies.append(width + _INDENT)
            yield from _title_alone(marker, indent)
        elif marker := _OTHER_MARKER.fullmatch(text, *line.span(2)):
            yield from _title_alone(marker, indent)
        elif line[2].startswith("#") and (anchor := _HEADING_ID.search(text, *line.span(2))):
            yield Edit(*anchor.span(), "")


def without_containers(markdown: Prose) -> Prose:
    return markdown.edited(_containers(markdown.text))


_MODULE_LINE = re.compile(r"import\s+[\w{*\"']|export\s+(const|default|function|let|var|\{|\*)")
_INLINE_CODE = r"(?P<ticks>`+)(?:[^`\n]|(?!(?P=ticks))`){1,500}?(?P=ticks)"
#: A brace may be the value of a tag's attribute.
_BRACE = re.compile(rf"{_INLINE_CODE}|\\.|(?P<opening>(?:\b[\w-]{{1,40}}=)?\{{)|(?P<closing>\}})")
_COMPONENT = re.compile(
    rf"""{_INLINE_CODE}|(?P<tag></?(?:[A-Z][\w.]*+(?:"[^"]{{0,500}}"|[^<>"])*+)?>)"""
)


def _blocks_of_code(text: str) -> Iterator[Edit]:
    """Fenced code goes, and so does JavaScript, which runs up to a blank line.

    So does all indentation, which in MDX never marks code.
    """
    is_script, previous_end = False, -2
    for line, is_code in _lines(text):
        if line.start() > previous_end + 1:
            is_script = _MODULE_LINE.match(line[0]) is not None
        previous_end = line.end()
        if is_code or is_script:
            yield Edit(*line.span(), "")
        elif line[1]:
            yield Edit(*line.span(1), "")


def _expressions(text: str) -> list[Edit]:
    """Whatever stands in braces. One that is never closed stays."""
    openings: list[int] = []
    edits: list[Edit] = []
    for found in _BRACE.finditer(text):
        if found["opening"]:
            openings.append(found.start())
        elif found["closing"] and openings:
            start = openings.pop()
            while edits and edits[-1].start > start:
                edits.pop()
            edits.append(Edit(start, found.end(), ""))
    return edits


def _components(text: str) -> Iterator[Edit]:
    """Their tags go, and what they hold stays."""
    return (Edit(*found.span(), "") for found in _COMPONENT.finditer(text) if found["tag"])


def without_javascript(mdx: Prose) -> Prose:
    for find in (_blocks_of_code, _expressions, _components):
        mdx = mdx.edited(find(mdx.text))
    return mdx
