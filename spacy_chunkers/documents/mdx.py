"""From MDX to plain Markdown: without its JavaScript, and without the tags of its components."""

import re
import string
from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from .markdown_code import filled_lines, paragraph_ends, with_inline_code_masked
from .page import BLOCK_BREAK
from .text_map import Edit, Prose

_STRING = r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+"|`(?:[^`\\]|\\(?s:.))*+`"""
#: A quote directly after a letter is an apostrophe in the text of a component.
_JAVASCRIPT_TOKEN = re.compile(
    rf"(?<!\w)(?:{_STRING})|\\.|/\*(?s:.*?)(?:\*/|\Z)|(?<![:\w])//.*"
    r"|(?P<opening>[{(\[])|(?P<closing>[})\]])|(?P<paragraph_end>\n(?=[ \t\r]*+\n)|\Z)"
)
_MODULE_START = re.compile(
    r"""import\s*(?:["'{*]|\s[\w$]+\s*(?:,\s*[{*]|from\s*["'])|\stype\s*\{)"""
    r"|export\s*(?:[{*]|\s(?:async|class|const|default|function|let|var|type|interface)\b)"
)
#: The name of an attribute may stand before it.
_EXPRESSION_START = re.compile(r"(?P<attribute>(?<=\s)[\w:-]++=)?\{")
_LITERAL = re.compile(rf"\{{\s*+(?:(?P<string>{_STRING})|(?P<number>\d[\d.]*))\s*+\}}")
_ESCAPE_OR_PUNCTUATION = re.compile(rf"\\(.)|([{re.escape(string.punctuation)}])")
_COMPONENT_TAG = re.compile(
    r"""</?(?:[A-Z][\w.]*+(?:\s++[\w:.-]++(?:\s*+=\s*+(?:"[^"]*+"|'[^']*+')?)?)*+\s*+/?)?>"""
)
#: Searching for closing brackets that are missing may read the text this many times over.
_MOST_REREADS = 4


class _Scanner:
    """Finds where JavaScript ends. Brackets in its strings and comments do not count."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._allowance = _MOST_REREADS * len(text)

    def _tokens(self, start: int, limit: int) -> Iterator[re.Match[str]]:
        """A search that reaches the limit has failed. After too many, the rest stays as text."""
        if self._allowance > 0:
            yield from _JAVASCRIPT_TOKEN.finditer(self._text, start, limit)
            self._allowance -= limit - start

    def expression_end(self, start: int, limit: int) -> int | None:
        depth = 0
        for token in self._tokens(start, limit):
            depth += (token[0] == "{") - (token[0] == "}")
            if depth == 0:
                return token.end()
        return None

    def module_end(self, start: int) -> int | None:
        """An import or an export continues up to a blank line that is outside all brackets."""
        depth = 0
        for token in self._tokens(start, len(self._text)):
            depth += (token.lastgroup == "opening") - (token.lastgroup == "closing")
            if depth <= 0 and token.lastgroup == "paragraph_end":
                return token.start()
        return None


def _fenced_code(text: str) -> Iterator[Edit]:
    return (Edit(*line.span(), "") for line, is_code in filled_lines(text) if is_code)


def _modules(text: str) -> Iterator[Edit]:
    scanner, ends = _Scanner(text), paragraph_ends(text)
    done, previous_paragraph = 0, -1
    for line, _ in filled_lines(text):
        start, paragraph = line.start(), bisect_left(ends, line.start())
        starts_a_paragraph, previous_paragraph = paragraph != previous_paragraph, paragraph
        if start >= done and starts_a_paragraph and _MODULE_START.match(text, start):
            done = scanner.module_end(start) or ends[paragraph]
            yield Edit(start, done, "")


def _literal_content(literal: re.Match[str], text: str) -> Iterator[Edit]:
    """Punctuation becomes character references, so that it is not read as markup."""
    start, end = literal.span("number")
    if literal["string"]:
        start, end = literal.start("string") + 1, literal.end("string") - 1
    yield Edit(literal.start(), start, "")
    for found in _ESCAPE_OR_PUNCTUATION.finditer(text, start, end):
        character = " " if found[1] in ("n", "t") else found[1] or found[2]
        yield Edit(*found.span(), f"&#{ord(character)};")
    yield Edit(end, literal.end(), "")


def _expressions(text: str) -> Iterator[Edit]:
    """A page shows a string or a number. Any other value is unknown. An unclosed brace stays."""
    scanner, ends, masked = _Scanner(text), paragraph_ends(text), with_inline_code_masked(text)
    done = 0
    while found := _EXPRESSION_START.search(masked, done):
        brace, done = found.end() - 1, found.end()
        may_span_paragraphs = found["attribute"] or brace == 0 or text[brace - 1] == "\n"
        limit = len(text) if may_span_paragraphs else ends[bisect_right(ends, brace)]
        if (end := scanner.expression_end(brace, limit)) is None:
            continue
        literal = None if found["attribute"] else _LITERAL.fullmatch(text, brace, end)
        yield from _literal_content(literal, text) if literal else [Edit(found.start(), end, "")]
        done = end


def _components(text: str) -> Iterator[Edit]:
    """Their content stays. Two in a row are separate blocks, unless they are inside a sentence."""
    lines = [line for line, _ in filled_lines(text)]
    line_starts = [line.start() for line in lines]
    starts_with_a_tag = [line[2].startswith("<") for line in lines]
    ends_with_a_tag = [line[2].rstrip().endswith(">") for line in lines]
    closing = None
    for tag in _COMPONENT_TAG.finditer(with_inline_code_masked(text)):
        is_closing, is_empty = tag[0].startswith("</"), tag[0].endswith("/>")
        gap = " " if is_empty else ""
        if closing and not is_closing and not text[closing.end() : tag.start()].strip():
            first_line = bisect_right(line_starts, closing.start()) - 1
            last_line = bisect_right(line_starts, tag.end() - 1) - 1
            are_blocks = starts_with_a_tag[first_line] and ends_with_a_tag[last_line]
            gap = BLOCK_BREAK if are_blocks else " "
        yield Edit(*tag.span(), gap)
        closing = tag if is_closing or is_empty else None


def _indentation(text: str) -> Iterator[Edit]:
    """In MDX it never marks code."""
    return (Edit(*line.span(1), "") for line, _ in filled_lines(text) if line[1])


def without_javascript(mdx: Prose) -> Prose:
    """A tag that is removed from the start of a line may leave new indentation."""
    for find in (_fenced_code, _modules, _indentation, _expressions, _components, _indentation):
        mdx = mdx.edited(find(mdx.text))
    return mdx
