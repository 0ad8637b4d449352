"""The output formats of `spacy-chunkers chunk`."""

import html
import json
import zlib
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
from spacy import displacy
from spacy.tokens import Doc, DocBin

from ..arrays import Spans
from ..schemes import Scheme

#: Chunked Docs, each with the other fields of its record.
Results = Iterable[tuple[Doc, dict[str, Any]]]

_COLOURS = {
    **{"NP": "#a6dcef", "VP": "#ffc49b", "PP": "#c5e8b7", "ADJP": "#f7b8d2", "ADVP": "#fdeb9a"},
    **{"SBAR": "#d3c4f3", "PRT": "#9fe5d5", "CONJP": "#e0d3bd", "INTJ": "#ffaaa5"},
}
_PAGE_START = """<!DOCTYPE html>
<html><head><meta charset="utf-8"><title>Chunks</title></head>
<body style="font: 16px sans-serif; padding: 1rem 2rem">
"""


def _brackets(results: Results, key: str) -> Iterator[bytes]:
    for doc, _ in results:
        marks = [(span.start_char, 1, f"[{span.label_} ") for span in doc.spans[key]]
        marks += [(span.end_char, 0, "]") for span in doc.spans[key]]
        text, pieces, done = doc.text, [], 0
        for at, _closes_first, mark in sorted(marks, key=lambda mark: mark[:2]):
            pieces += [text[done:at], mark]
            done = at
        yield "".join([*pieces, text[done:], "\n"]).encode()


def _jsonl(results: Results, key: str) -> Iterator[bytes]:
    for doc, fields in results:
        group, text = doc.spans[key], doc.text
        scores = group.attrs.get("scores")
        chances = [None] * len(group) if scores is None else scores.astype(float).round(4).tolist()
        spans = [
            {
                "start": span.start_char,
                "end": span.end_char,
                "label": span.label_,
                "text": text[span.start_char : span.end_char],
                "score": chance,
            }
            for span, chance in zip(group, chances, strict=True)
        ]
        yield json.dumps({"text": text, **fields, key: spans}, ensure_ascii=False).encode() + b"\n"


def _span_cells(doc: Doc, key: str) -> list[str]:
    group = doc.spans[key]
    if group.has_overlap:
        cells = ["*"] * len(doc)
        for span in reversed(list(group)):
            cells[span.start] = f"({span.label_}{cells[span.start]}"
            cells[span.end - 1] += f"{span.label_})"
        return cells
    labels = sorted({span.label_ for span in group})
    triples = [(span.start, span.end, labels.index(span.label_)) for span in group]
    scheme = Scheme("IOB2", len(labels))
    tags = scheme.encode(Spans(*np.array(triples, int).reshape(-1, 3).T), np.array([0, len(doc)]))
    return np.array(scheme.tag_names(labels))[tags].tolist()


def _conll(results: Results, key: str) -> Iterator[bytes]:
    for doc, _ in results:
        cells = _span_cells(doc, key)
        for sentence in doc.sents if doc.has_annotation("SENT_START") else [doc[:]]:
            rows = [
                f"{' '.join(token.text.split())}\t{token.tag_ or '_'}\t{cells[token.i]}\n"
                for token in sentence
                if not token.is_space
            ]
            if rows:
                yield "".join([*rows, "\n"]).encode()


def _docbin(results: Results, key: str) -> Iterator[bytes]:
    docbin = DocBin(store_user_data=True)
    for doc, fields in results:
        if fields:
            doc.user_data["fields"] = json.dumps(fields)
        docbin.add(doc)
    yield docbin.to_bytes()


def _html(results: Results, key: str) -> Iterator[bytes]:
    yield _PAGE_START.encode()
    for doc, _ in results:
        group = doc.spans[key]
        labels = [html.escape(span.label_) for span in group]  # displaCy escapes only the text
        colours = {
            label: _COLOURS.get(label, f"hsl({zlib.crc32(label.encode()) % 360}, 70%, 82%)")
            for label in labels
        }
        pairs = list(zip(group, labels, strict=True))
        parsed: dict[str, Any] = {"text": doc.text}
        if group.has_overlap:
            parsed["tokens"] = [token.text for token in doc]
            parsed["spans"] = [
                {"start_token": s.start, "end_token": s.end, "label": n} for s, n in pairs
            ]
        else:
            parsed["ents"] = [
                {"start": s.start_char, "end": s.end_char, "label": n} for s, n in pairs
            ]
        style, options = "span" if group.has_overlap else "ent", {"colors": colours}
        markup = displacy.render(parsed, style, manual=True, jupyter=False, options=options)
        yield f'<div style="margin-bottom: 1rem">{markup}</div>\n'.encode()
    yield b"</body></html>\n"


#: Each format's file suffix, and the function that yields its bytes.
FORMATS: dict[str, tuple[str, Callable[[Results, str], Iterator[bytes]]]] = {
    "brackets": (".txt", _brackets),
    "jsonl": (".jsonl", _jsonl),
    "conll": (".conll", _conll),
    "docbin": (".spacy", _docbin),
    "html": (".html", _html),
}
