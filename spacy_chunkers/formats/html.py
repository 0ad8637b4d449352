"""A displaCy page, with a colour per label."""

import html
import unicodedata
import zlib
from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from spacy import displacy
from spacy.strings import hash_string
from spacy.tokens import Span

from ..fileio.records import Results
from ..prose.document import Document
from ..prose.page import BLOCK_BREAK
from .interface import Format

_COLOURS = {
    **{"NP": "#a6dcef", "VP": "#ffc49b", "PP": "#c5e8b7", "ADJP": "#f7b8d2", "ADVP": "#fdeb9a"},
    **{"SBAR": "#d3c4f3", "PRT": "#9fe5d5", "CONJP": "#e0d3bd", "INTJ": "#ffaaa5"},
}
_MUTED = "#f0f0f0"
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


def render(part: Span, spans: Sequence[Span], muted: Collection[int] = ()) -> str:
    """Some tokens and the spans in them. Flat spans whose place is in `muted` are grey."""
    labels = [html.escape(span.label_) for span in spans]  # displaCy escapes only the text
    colours = {
        label: _COLOURS.get(label, f"hsl({zlib.crc32(label.encode()) % 360}, 70%, 82%)")
        for label in labels
    }
    settings = {"lang": part.doc.lang_, "direction": _direction(part.text)}
    parsed: dict[str, Any] = {"text": part.text, "settings": settings}
    overlaps = any(a.end > b.start for a, b in zip(spans, spans[1:], strict=False))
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
                "params": {"bg": _MUTED} if place in muted else {},
            }
            for place, span in enumerate(spans)
        ]
    style = "span" if overlaps else "ent"
    return displacy.render(parsed, style, manual=True, jupyter=False, options={"colors": colours})


def _blocks(document: Document, key: str) -> Iterator[tuple[Span, list[Span]]]:
    """Each block of markup, or else the whole text, with its spans."""
    doc, spans = document.doc, list(document.doc.spans[key])
    if not document.prose.has_markup:
        yield doc[:], spans
        return
    breaks = np.flatnonzero(doc.to_array("ORTH") == hash_string(BLOCK_BREAK)).tolist()
    starts = [span.start for span in spans]
    for before, end in pairwise([-1, *breaks, len(doc)]):
        yield doc[before + 1 : end], spans[bisect_left(starts, before) : bisect_left(starts, end)]


def _write(results: Results, key: str) -> Iterator[bytes]:
    yield page_start("Chunks").encode()
    for document, _ in results:
        for part, spans in _blocks(document, key):
            yield f'<div style="margin-bottom: 1rem">{render(part, spans)}</div>\n'.encode()
    yield PAGE_END.encode()


FORMAT = Format(name="html", suffixes=(".html",), write=_write)
