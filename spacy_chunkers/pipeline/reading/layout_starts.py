"""Where the layout of a text starts a sentence: at paragraphs, cells and lines that stand alone."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import attrgetter

import numpy as np
from spacy.strings import hash_string
from spacy.tokens import Doc

from ...features.marks import LIST_ITEM
from ...features.text_rules import TextRules
from .caseless_lines import are_caseless, caseless_line_starts
from .lines import Line, line_starts
from .whitespace import ITEM_TOKENS, LINE_BREAK, Gap, ends_paragraph, gaps_in

_BAR = np.uint64(hash_string("|"))


def layout_starts(
    docs: Sequence[Doc],
    doc_offsets: np.ndarray,
    words: np.ndarray,
    is_space: np.ndarray,
    rules: TextRules,
) -> list[int]:
    """The arrays hold all the tokens of the Docs, and the result counts those."""
    bars = _spaced_bars(docs, doc_offsets, words) if rules.line_words else []
    starts = [*bars, *(bar + 1 for bar in bars)]
    gaps = gaps_in(docs, doc_offsets, is_space) if np.count_nonzero(is_space) else []
    for number, own_gaps in groupby(gaps, attrgetter("number")):
        doc, shift = docs[number], int(doc_offsets[number])
        if rules.line_words:
            own_bars = bars[bisect_left(bars, shift) : bisect_left(bars, shift + len(doc))]
            own_bars = [bar - shift for bar in own_bars]
            found = _document_starts(doc, list(own_gaps), own_bars, rules)
        else:
            found = (gap.end for gap in own_gaps if ends_paragraph(doc, gap))
        starts += [shift + start for start in found]
    return starts


def _spaced_bars(docs: Sequence[Doc], doc_offsets: np.ndarray, words: np.ndarray) -> list[int]:
    def is_spaced(bar: int) -> bool:
        number = int(doc_offsets.searchsorted(bar, side="right")) - 1
        doc, i = docs[number], bar - int(doc_offsets[number])
        before = i == 0 or doc[i - 1].whitespace_ or doc[i - 1].is_space
        after = i + 1 == len(doc) or doc[i].whitespace_ or doc[i + 1].is_space
        return bool(before and after) and not doc.has_unknown_spaces

    return list(filter(is_spaced, (words == _BAR).nonzero()[0].tolist()))


def _separates_cells(doc: Doc, gap: Gap, line_start: int) -> bool:
    """A tab does, unless it indents a line or follows a list's bullet."""
    if "\t" not in gap.text or gap.start <= line_start or gap.end == len(doc):
        return False
    is_near_start = gap.start - line_start <= ITEM_TOKENS
    return not (is_near_start and LIST_ITEM.fullmatch(doc[line_start : gap.start].text))


def _line_starts(lines: list[Line], rules: TextRules) -> Iterator[int]:
    is_caseless = rules.knows_all_scripts and are_caseless(lines)
    return caseless_line_starts(lines) if is_caseless else line_starts(lines)


def _document_starts(doc: Doc, gaps: list[Gap], bars: list[int], rules: TextRules) -> Iterator[int]:
    """A line that has cells is a row, which nothing runs into or out of."""
    assert rules.line_words is not None
    lines: list[Line] = []
    start, has_tab = gaps[0].end if gaps[0].start == 0 else 0, False
    if gaps[-1].end < len(doc):
        gaps.append(Gap(gaps[0].number, len(doc), len(doc), ""))
    for gap in gaps:
        is_last = gap.end == len(doc) or ends_paragraph(doc, gap)
        if not is_last and not LINE_BREAK.search(gap.text):
            if _separates_cells(doc, gap, start):
                has_tab = True
                yield gap.end
            continue
        is_row = has_tab or bisect_left(bars, start) < bisect_left(bars, gap.start)
        if is_row:
            yield start
        elif start < gap.start and (lines or not is_last):
            lines.append(Line(doc, start, gap.start, rules.line_words))
        if is_last or is_row:
            yield gap.end
            yield from _line_starts(lines, rules) if lines else ()
            lines = []
        start, has_tab = gap.end, False
