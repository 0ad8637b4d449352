"""From spans given by character offsets to a Doc."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence

from spacy.tokens import Doc, Span

from ...errors import ChunkerError
from ...pipeline.reading.partial_gold import SKIPPED, UNKNOWN, add_unknown, rejected_key, set_gold
from .losses import GREW
from .marked import Marked, fault_in
from .reading import DASH_LABEL, Reading

BEYOND_16_BITS = re.compile("[\U00010000-\U0010ffff]")
_WINDOWS_LINE_END = re.compile("\r\n")
_IN_UTF16 = "in UTF-16 units"
#: A way to count offsets: its description, and a function to Python's way.
_Way = tuple[str | None, Callable[[int], int]]


class BadSpan(ChunkerError):
    def __init__(self, message: str, place: str | None = None) -> None:
        super().__init__(message)
        self.place = place


class _Words:
    """A Doc's tokens that are not whitespace."""

    def __init__(self, doc: Doc) -> None:
        self.doc, self._tokens = doc, [token for token in doc if not token.is_space]
        self.starts = [token.idx for token in self._tokens]
        self.ends = [token.idx + len(token) for token in self._tokens]

    def touched(self, start: int, end: int) -> tuple[int, int]:
        """The first word that these characters touch, and the word after the last."""
        return bisect_right(self.ends, start), bisect_left(self.starts, end)

    def in_doc(self, first: int, end: int) -> tuple[int, int]:
        return self._tokens[first].i, self._tokens[end - 1].i + 1

    def spans(self, places: Sequence[tuple[int, int, str]]) -> list[Span]:
        """For those ranges of characters that touch a word."""
        found = [(*self.touched(start, end), label) for start, end, label in places]
        return [Span(self.doc, *self.in_doc(a, b), label) for a, b, label in found if a < b]


def doc_from_offsets(
    text: str,
    spans: Sequence[Marked],
    reading: Reading,
    *,
    is_partial: bool = False,
    prefers_utf16: bool = False,
) -> Doc:
    """Tokenize the text, and move each span onto whole tokens. `skip_bad` skips bad ones.

    With `is_partial`, the words outside the spans are unknown. `prefers_utf16` decides how to
    count the offsets when several ways fit equally well.
    """
    try:
        doc = reading.nlp.make_doc(re.sub("^\ufeff", " ", text))
    except ValueError as error:
        raise ChunkerError(f"spaCy cannot tokenize the text ({error}). Split it") from None
    words, key = _Words(doc), reading.options.spans_key
    ways = _ways_to_count(text)
    if prefers_utf16:
        ways = iter(sorted(ways, key=lambda way: way[0] != _IN_UTF16))
    token_edges = {*words.starts, *words.ends}
    spans = _in_characters(text, list(dict.fromkeys(spans)), ways, token_edges, reading)
    skipped = [place for span in spans if span.fault for place in _skip(text, span, reading)]
    good = [span for span in spans if span.fault is None]
    known = [span for span in good if span.label != UNKNOWN and not span.is_rejected]
    set_gold(doc, key, _aligned(text, words, known, reading))
    unknown = [span[:3] for span in good if span.label == UNKNOWN]
    reading.note(DASH_LABEL, len(unknown))
    if is_partial:
        unknown.append((0, len(text), UNKNOWN))
    add_unknown(doc, key, words.spans([*unknown, *skipped]))
    if rejected := words.spans([span[:3] for span in good if span.is_rejected]):
        doc.spans[rejected_key(key)] = rejected
    return doc


def _aligned(
    text: str, words: _Words, spans: list[Marked], reading: Reading
) -> list[tuple[int, int, str]]:
    aligned: dict[tuple[int, int, str], None] = {}
    earlier: list[tuple[int, int]] = []  # each span's last character and last word, exclusive
    for span in sorted(spans, key=lambda span: (span.start, -span.end)):
        first, end = words.touched(span.start, span.end)
        while earlier and earlier[-1][0] <= span.start:  # two spans in one token: the first wins
            first = max(first, earlier.pop()[1])
        earlier.append((span.end, end))
        if first >= end:
            reading.note(
                "span(s) were dropped: they contain only spaces, or their only token belongs to "
                "another span"
            )
            continue
        if (words.starts[first], words.ends[end - 1]) != span[:2]:
            _report_move(text, span, (words.starts[first], words.ends[end - 1]), reading)
        reading.meet_label(span.label)
        aligned[*words.in_doc(first, end), span.label] = None
    return list(aligned)


def _report_move(text: str, span: Marked, place: tuple[int, int], reading: Reading) -> None:
    given, read = text[span.start : span.end], text[slice(*place)]
    if given.strip() == read:
        reading.note("span(s) lost the spaces at their edges")
    else:
        reading.losses.add_span(GREW, f"{given[:60]!r} became {read[:60]!r}", span.place)


def _skip(text: str, span: Marked, reading: Reading) -> list[tuple[int, int, str]]:
    """Count a bad span, and return where its words may be. That may be anywhere."""
    assert span.fault is not None
    if not reading.options.skip_bad:
        raise BadSpan(span.fault.message, span.place)
    reading.losses.add_span(*span.fault, span.place)
    if span.start < span.end and fault_in(text, span) is None:
        return [(span.start, span.end, SKIPPED)]
    quoted = re.finditer(re.escape(span.text), text) if span.text else ()
    return [(*found.span(), SKIPPED) for found in quoted] or [(0, len(text), SKIPPED)]


def _ways_to_count(text: str) -> Iterator[_Way]:
    yield None, int
    if text.startswith("\ufeff"):
        yield "without the byte-order mark", lambda offset: offset + 1
    wide = [found.start() + n + 1 for n, found in enumerate(BEYOND_16_BITS.finditer(text))]
    if wide:
        yield _IN_UTF16, lambda offset: offset - bisect_left(wide, offset)
    breaks = [found.start() - n for n, found in enumerate(_WINDOWS_LINE_END.finditer(text))]
    if breaks:
        yield "with a Windows line end as one", lambda offset: offset + bisect_left(breaks, offset)


def _in_characters(
    text: str, spans: list[Marked], ways: Iterator[_Way], token_edges: set[int], reading: Reading
) -> list[Marked]:
    """The first way to count that best fits the spans' own texts, and then the tokens."""
    candidates = []
    for way, convert in ways:
        moved = [span._replace(start=convert(span.start), end=convert(span.end)) for span in spans]
        moved = [span._replace(fault=span.fault or fault_in(text, span)) for span in moved]
        n_faults = sum(span.fault is not None for span in moved)
        misses = sum(edge not in token_edges for span in moved for edge in span[:2])
        candidates.append(((n_faults, misses), way, moved))
    _, way, moved = min(candidates, key=lambda candidate: candidate[0])
    if way is not None:
        reading.note(f"record(s) count their offsets {way}, and were read that way")
    return moved
