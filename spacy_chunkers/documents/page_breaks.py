"""Joining pages that form feeds separate, as `pdftotext` writes them."""

from collections import deque
from collections.abc import Iterable, Iterator, Set
from itertools import accumulate, dropwhile

from .page_margins import NEARBY_PAGES, Line, Page, ends_sentence, margin_lines
from .text_map import Edit

FORM_FEED = "\f"
#: Text that goes on for longer without a form feed is not a page, and is not held in memory.
_MOST_LINES, _MOST_CHARACTERS = 500, 100_000
#: Two lines of at least this many characters are a wrapped paragraph, not a list or a title.
_WRAPPED_WIDTH = 45


def _pages(texts: Iterable[str]) -> Iterator[Page]:
    lines: list[Line] = []
    position, size, is_whole = 1, 0, True
    for number, text in enumerate(texts, 1):
        n_form_feeds = len(text) - len(text.lstrip(FORM_FEED))
        if n_form_feeds:
            yield Page(lines, position, is_whole=is_whole)
            lines, size, is_whole = [], 0, True
            position += n_form_feeds
        elif len(lines) >= _MOST_LINES or size > _MOST_CHARACTERS:
            yield Page(lines, position, is_whole=False)
            lines, size, is_whole = [], 0, False
        lines.append(Line(number, text))
        size += len(text)
    has_form_feeds = position > 1
    yield Page(lines, position, is_whole=is_whole and has_form_feeds)


def _with_nearby_pages(pages: Iterable[Page]) -> Iterator[tuple[Page, list[Page]]]:
    behind: deque[Page] = deque(maxlen=NEARBY_PAGES)
    ahead: deque[Page] = deque()

    def release(n_kept: int) -> Iterator[tuple[Page, list[Page]]]:
        while len(ahead) > n_kept:
            yield ahead[0], [*behind, *ahead]
            behind.append(ahead.popleft())

    for page in pages:
        ahead.append(page)
        yield from release(NEARBY_PAGES if page.is_whole else 0)
    yield from release(0)


def _body(page: Page, nearby: list[Page]) -> list[Line]:
    """A margin line that starts with the form feed leaves the form feed behind."""
    margins = margin_lines(page, nearby)
    body = [line for line in page.lines if line not in margins]
    if page.lines and page.lines[0] in margins and page.lines[0].text.startswith(FORM_FEED):
        body.insert(0, Line(page.lines[0].number, FORM_FEED))
    return body


def _is_blank(line: Line) -> bool:
    return not line.text.strip()


def _sentence_continues(last_lines: list[str], following: str, need_more: Set[str]) -> bool:
    last, first_letter = last_lines[-1].rstrip(), following.lstrip()[0]
    if ends_sentence(last):
        return False
    starts_inside_a_sentence = first_letter.isalpha() and not first_letter.isupper()
    needs_more = last.endswith((",", "-")) or last.split()[-1] in need_more
    is_wrapped = len(last_lines) > 1 and min(map(len, last_lines)) >= _WRAPPED_WIDTH
    return starts_inside_a_sentence or needs_more or is_wrapped


def joined_pages(texts: Iterable[str], need_more: Set[str]) -> Iterator[Line]:
    """The lines without page margins. Only a few pages are held, so `texts` may be a stream.

    Where a sentence continues on the next page, the blank lines and the form feed go too.
    No sentence ends in one of the words that `need_more`.
    """
    last_lines: list[str] = []
    held_blanks: list[Line] = []
    for page, nearby in _with_nearby_pages(_pages(texts)):
        body = _body(page, nearby)
        text = list(dropwhile(_is_blank, body))
        follows_a_page = bool(text and last_lines) and body[0].text.startswith(FORM_FEED)
        if follows_a_page and _sentence_continues(last_lines, text[0].text, need_more):
            body = [text[0]._replace(text=text[0].text.lstrip(FORM_FEED)), *text[1:]]
        else:
            yield from held_blanks
        end = len(list(dropwhile(_is_blank, reversed(body))))
        yield from body[:end]
        last_lines, held_blanks = [line.text for line in body[:end][-2:]], body[end:]
    yield from held_blanks


def page_break_edits(text: str, need_more: Set[str]) -> Iterator[Edit]:
    """`joined_pages`, as edits of a whole text."""
    if FORM_FEED not in text:
        return
    lines = text.split("\n")
    kept = dict(joined_pages(lines, need_more))
    starts = accumulate((len(line) + 1 for line in lines), initial=0)
    for number, (start, line) in enumerate(zip(starts, lines, strict=False), 1):
        end_of_line = min(start + len(line) + 1, len(text))
        if number not in kept:
            yield Edit(start, end_of_line, "")
        elif kept[number] == FORM_FEED != line:
            yield Edit(start, end_of_line, FORM_FEED)
        elif kept[number] != line:
            yield Edit(start, start + len(line) - len(kept[number]), "")
