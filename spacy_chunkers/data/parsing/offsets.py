"""From spans given by character offsets to a Doc."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from spacy.tokens import Doc, Span

from ...errors import ChunkerError
from .json_values import Decimal
from .reading import Reading

_BEYOND_16_BITS = re.compile("[\U00010000-\U0010ffff]")
_WINDOWS_LINE_END = re.compile("\r\n")


class Marked(NamedTuple):
    """A span as a file gives it. `text` is what the file says that it covers, if it says."""

    start: int
    end: int
    label: str
    text: str | None = None


def checked_span(start: Any, end: Any, label: Any, text: Any = None) -> Marked:
    """A span from a file's values, which may be of any type."""
    offsets = [re.fullmatch(r"(\d{1,10})(\.0*)?", str(offset)) for offset in (start, end)]
    if not offsets[0] or not offsets[1] or int(offsets[0][1]) >= int(offsets[1][1]):
        raise ChunkerError(
            f"a span runs from {start!r} to {end!r}. Give whole numbers of characters, with the "
            "end after the start"
        )
    if isinstance(label, int | Decimal):
        raise ChunkerError(f"a span's label is the number {label!r}. Export the labels' names")
    if not isinstance(label, str) or not label.strip():
        raise ChunkerError(f"the span from {start} to {end} has no label. Give it one")
    quoted = text if isinstance(text, str) else None
    return Marked(
        int(offsets[0][1]), int(offsets[1][1]), unicodedata.normalize("NFC", label.strip()), quoted
    )


def doc_from_offsets(text: str, spans: Sequence[Marked], reading: Reading) -> Doc:
    """Tokenize the text, and move each span onto whole tokens."""
    try:
        doc = reading.nlp.make_doc(re.sub("^\ufeff", " ", text))
    except ValueError as error:
        raise ChunkerError(f"spaCy cannot tokenize the text ({error}). Split it") from None
    words = [token for token in doc if not token.is_space]
    starts = [token.idx for token in words]
    ends = [token.idx + len(token) for token in words]
    spans = _in_characters(text, list(dict.fromkeys(spans)), {*starts, *ends}, reading)
    aligned: dict[tuple[int, int, str], None] = {}
    earlier: list[tuple[int, int]] = []  # each span's last character and last word, exclusive
    for span in sorted(spans, key=lambda span: (span.start, -span.end)):
        first, end = bisect_right(ends, span.start), bisect_left(starts, span.end)
        while earlier and earlier[-1][0] <= span.start:  # two spans in one token: the first wins
            first = max(first, earlier.pop()[1])
        earlier.append((span.end, end))
        if first >= end:
            reading.note("span(s) were dropped: they hold only spaces, or share their one token")
            continue
        if (starts[first], ends[end - 1]) != span[:2]:
            reading.note("span(s) were moved to the edges of tokens")
        reading.meet_label(span.label)
        aligned[words[first].i, words[end - 1].i + 1, span.label] = None
    doc.spans[reading.options.spans_key] = [Span(doc, *span) for span in aligned]
    return doc


def _ways_to_count(text: str) -> Iterator[tuple[str | None, Callable[[int], int]]]:
    """How tools count offsets, each with a function to Python's count."""
    yield None, int
    if text.startswith("\ufeff"):
        yield "without the byte-order mark", lambda offset: offset + 1
    wide = [found.start() + n + 1 for n, found in enumerate(_BEYOND_16_BITS.finditer(text))]
    if wide:
        yield "in UTF-16 units", lambda offset: offset - bisect_left(wide, offset)
    breaks = [found.start() - n for n, found in enumerate(_WINDOWS_LINE_END.finditer(text))]
    if breaks:
        yield "with a Windows line end as one", lambda offset: offset + bisect_left(breaks, offset)


def _in_characters(
    text: str, spans: list[Marked], token_edges: set[int], reading: Reading
) -> list[Marked]:
    """Of the ways to count that fit the spans' own texts, the one that best fits the tokens."""
    candidates = []
    for way, convert in _ways_to_count(text):
        moved = [span._replace(start=convert(span.start), end=convert(span.end)) for span in spans]
        if not any(_fault(text, span) for span in moved):
            misses = sum(edge not in token_edges for span in moved for edge in span[:2])
            candidates.append((misses, way, moved))
    if not candidates:
        raise ChunkerError(next(filter(None, (_fault(text, span) for span in spans))))
    _, way, moved = min(candidates, key=lambda candidate: candidate[0])
    if way is not None:
        reading.note(f"record(s) count their offsets {way}, and were read so")
    return moved


def _fault(text: str, span: Marked) -> str | None:
    if span.end > len(text):
        return (
            f"a span ends at {span.end}, and the text has {len(text)} characters. Mend the "
            "offsets, or give the text that they were made on"
        )
    covered = text[span.start : span.end]
    if span.text is None or _without_spaces(covered) == _without_spaces(span.text):
        return None
    return (
        f"the span from {span.start} to {span.end} covers {covered[:60]!r}, but its text is "
        f"{span.text[:60]!r}. Mend the offsets, or give the text that they were made on"
    )


def _without_spaces(text: str) -> str:
    """Label Studio writes a line break in a span's text as a backslash and an n."""
    return "".join(text.replace("\\n", "").split())
