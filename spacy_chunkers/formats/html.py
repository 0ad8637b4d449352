"""A page with a colour per label: by displaCy, and for nested spans a stack of lines."""

import html
import unicodedata
import zlib
from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from spacy import displacy
from spacy.strings import hash_string
from spacy.tokens import Doc, Span

from ..documents.document import Document
from ..documents.page import BLOCK_BREAK
from ..errors import ChunkerError
from ..pipeline.declarations import DEFAULT_KEY
from .interface import Format
from .outputs import sentence_page
from .outputs.fields import Results
from .outputs.inline_marks import enclosed
from .outputs.rows import Rows, Table

_COLOURS = {
    **{"NP": "#a6dcef", "VP": "#ffc49b", "PP": "#c5e8b7", "ADJP": "#f7b8d2", "ADVP": "#fdeb9a"},
    **{"SBAR": "#d3c4f3", "PRT": "#9fe5d5", "CONJP": "#e0d3bd", "INTJ": "#ffaaa5"},
    "CLAUSE": "#d3c4f3",
}
_MUTED = "#f0f0f0"
#: In pixels: the room that each level of nesting takes below the words, and a line with none.
_LEVEL_HEIGHT, _LINE_HEIGHT = 6, 30
#: It shows each score after its label.
_SCORE_STYLE = (
    '<style>[data-score]::after { content: " " attr(data-score); font-size: 10px; '
    "font-weight: normal; opacity: 0.7 }</style>"
)
_MEANINGS = {
    **{"NP": "noun phrase", "VP": "verb phrase", "PP": "preposition or prepositional phrase"},
    **{"ADJP": "adjective phrase", "ADVP": "adverb phrase", "SBAR": "subordinating conjunction"},
    **{"PRT": "verb particle", "CONJP": "conjunction of several words", "INTJ": "interjection"},
    **{"LST": "list marker", "UCP": "unlike coordination", "CLAUSE": "clause"},
}
PAGE_END = "</body></html>\n"


def page_start(title: str) -> str:
    return (
        f'<!DOCTYPE html>\n<html><head><meta charset="utf-8"><title>{title}</title></head>\n'
        '<body style="font: 16px sans-serif; padding: 1rem 2rem">\n'
    )


def _direction(text: str) -> str:
    """That of most of the letters."""
    kinds = list(map(unicodedata.bidirectional, "" if text.isascii() else text))
    return "rtl" if kinds.count("R") + kinds.count("AL") > kinds.count("L") else "ltr"


def _colour(label: str) -> str:
    return _COLOURS.get(label, f"hsl({zlib.crc32(label.encode()) % 360}, 70%, 82%)")


def _overlap(spans: Sequence[Span]) -> bool:
    return any(first.end > second.start for first, second in pairwise(spans))


def _score(scores: Sequence[float], place: int) -> str:
    return f' data-score="{scores[place]:.2f}"' if len(scores) else ""


def render_part(
    part: Span, spans: Sequence[Span], muted: Collection[int] = (), scores: Sequence[float] = ()
) -> str:
    """Some tokens and the spans in them. Flat spans whose place is in `muted` are grey."""
    labels = [html.escape(span.label_) for span in spans]  # displaCy escapes only the text
    colours = {label: _colour(label) for label in labels}
    settings = {"lang": part.doc.lang_, "direction": _direction(part.text)}
    parsed: dict[str, Any] = {"text": part.text, "settings": settings}
    overlaps = _overlap(spans)
    if overlaps:
        parsed["tokens"] = [token.text for token in part]
        parsed["spans"] = [
            {"start_token": s.start - part.start, "end_token": s.end - part.start, "label": label}
            for s, label in zip(spans, labels, strict=True)
        ]
    else:
        parsed["ents"] = [
            {
                "start": span.start_char - part.start_char,
                "end": span.end_char - part.start_char,
                "label": labels[place],
                "params": {
                    "bg": _MUTED if place in muted else colours[labels[place]],
                    "label": f"<span{_score(scores, place)}>{labels[place]}</span>",
                },
            }
            for place, span in enumerate(spans)
        ]
    style = "span" if overlaps else "ent"
    return displacy.render(parsed, style, manual=True, jupyter=False, options={"colors": colours})


def _levels(spans: Sequence[Span]) -> list[int]:
    """How many layers of spans lie inside each. An outer span comes before those inside it."""
    levels, outermost = [0] * len(spans), list[int]()
    for number in reversed(range(len(spans))):
        while outermost and spans[outermost[-1]].start < spans[number].end:
            levels[number] = max(levels[number], levels[outermost.pop()] + 1)
        outermost.append(number)
    return levels


def _render_nested(part: Span, spans: Sequence[Span], scores: Sequence[float]) -> str:
    """An element per span, inside that of the span around it, with its label and a line below.

    displaCy's own style for spans has no nested elements, puts a space after every token, and
    takes a time that is quadratic in the length of the text.
    """
    text, levels, marked = part.text, _levels(spans), []
    for place, (span, level) in enumerate(zip(spans, levels, strict=True)):
        label = html.escape(span.label_)
        colour = _colour(label)
        opening = (
            f'<span title="{label}" style="border-bottom: 3px solid {colour}; '
            f'padding-bottom: {level * _LEVEL_HEIGHT}px"><b style="background: {colour}; '
            f'font-size: 0.6em; padding: 2px 3px; margin-right: 3px"'
            f"{_score(scores, place)}>{label}</b>"
        )
        marked.append((span.start_char - part.start_char, span.end_char - part.start_char, opening))
    style = f"line-height: {_LINE_HEIGHT + max(levels) * _LEVEL_HEIGHT}px; white-space: pre-line"
    body = enclosed(text, marked, closing="</span>", escape=html.escape)
    return f'<div dir="{_direction(text)}" style="{style}">{body}</div>'


def _blocks(document: Document, key: str) -> Iterator[tuple[Span, slice]]:
    """Each block of markup, or else the whole text, with the places of its spans in the group."""
    doc = document.doc
    if not document.prose.has_markup:
        yield doc[:], slice(None)
        return
    breaks = np.flatnonzero(doc.to_array("ORTH") == hash_string(BLOCK_BREAK)).tolist()
    starts = [span.start for span in doc.spans[key]]
    for before, end in pairwise([-1, *breaks, len(doc)]):
        yield doc[before + 1 : end], slice(bisect_left(starts, before), bisect_left(starts, end))


def _view(document: Document, key: str) -> str:
    group = document.doc.spans[key]
    all_spans, all_scores, shown = list(group), group.attrs.get("scores", ()), []
    for part, places in _blocks(document, key):
        spans, scores = all_spans[places], all_scores[places]
        if _overlap(spans):
            block = _render_nested(part, spans, scores)
        else:
            block = render_part(part, spans, scores=scores)
        shown.append(f'<div style="margin-bottom: 1rem">{block}</div>')
    return "".join(shown)


def _legend(labels: Collection[str]) -> str:
    """A page is written before its labels are known, so `order` moves this to the top."""
    entries = "".join(
        f'<span style="margin-right: 1em; white-space: nowrap"><b style="background: '
        f'{_colour(html.escape(label))}; padding: 2px 6px; border-radius: 4px">'
        f"{html.escape(label)}</b> {_MEANINGS.get(label, '')}</span> "
        for label in sorted(labels)
    )
    style = "order: -1; font-size: 0.85em; line-height: 2; margin-bottom: 1rem"
    return f'{_SCORE_STYLE}<div class="legend" style="{style}">{entries}</div>'


def _write(results: Results, key: str) -> Iterator[bytes]:
    yield f'{page_start("Chunks")}<main style="display: flex; flex-direction: column">'.encode()
    labels: set[str] = set()
    for number, (document, _) in enumerate(results, 1):
        labels.update(span.label_ for span in document.doc.spans[key])
        yield (
            f'<section id="record-{number}" style="border-top: 1px solid #ddd">'
            f'<small style="color: #666">Record {number}</small>{_view(document, key)}</section>\n'
        ).encode()
    yield f"{_legend(labels)}</main>{PAGE_END}".encode()


def _write_sentences(tables: Iterable[Table], rows: Rows) -> Iterator[bytes]:
    yield (page_start(rows.kind.capitalize()) + sentence_page.STYLE + sentence_page.LEGEND).encode()
    yield from map(str.encode, sentence_page.sections(tables, rows))
    yield PAGE_END.encode()


class _Html(str):
    """A string that a notebook shows as HTML."""

    def _repr_html_(self) -> str:
        return str(self)


def render(doc: Doc | Document, spans_key: str = DEFAULT_KEY) -> str:
    """Return the view of `chunk --format html` for one Doc, as HTML that a notebook displays.

    Args:
        doc: A Doc that a chunker has processed, or the result of `chunk_document`.
        spans_key: The span group to show, such as "chunks", "noun_chunks" or "phrases".
    """
    document = Document.of(doc) if isinstance(doc, Doc) else doc
    if not isinstance(document, Document):
        raise ChunkerError(f"render takes a Doc, not a {type(doc).__name__}. Pass nlp(text).")
    groups = document.doc.spans
    if spans_key not in groups:
        raise ChunkerError(
            f"The Doc has no doc.spans['{spans_key}']. Its span groups are {list(groups)}. Run a "
            "chunker on it first, or pass one of those as spans_key."
        )
    legend = _legend({span.label_ for span in groups[spans_key]})
    return _Html(legend + _view(document, spans_key))


FORMAT = Format(name="html", suffixes=(".html",), write=_write, write_sentences=_write_sentences)
