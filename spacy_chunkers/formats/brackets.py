"""The text with `[NP ...]` around each chunk."""

from collections.abc import Iterator

from ..fileio.records import Results
from .interface import Format

#: The text's own square brackets and backslashes get a backslash in front.
_ESCAPES = str.maketrans({character: f"\\{character}" for character in "[]\\"})
_CLOSING, _OPENING = 0, 1


def _write(results: Results, key: str) -> Iterator[bytes]:
    """Plain text is written as it came. Of markup, only the prose is."""
    for document, _ in results:
        read_starts, read_ends, starts, ends = document.token_places().T.tolist()
        text = document.source
        if document.prose.has_markup:
            text, starts, ends = document.prose.text, read_starts, read_ends
        spans = list(document.doc.spans[key])
        marks = [(starts[span.start], _OPENING, f"[{span.label_} ") for span in spans]
        marks += [(ends[span.end - 1], _CLOSING, "]") for span in spans]
        pieces, done = [], 0
        for at, _kind, mark in sorted(marks, key=lambda mark: mark[:2]):
            pieces += [text[done:at].translate(_ESCAPES), mark]
            done = at
        yield "".join([*pieces, text[done:].translate(_ESCAPES), "\n"]).encode()


FORMAT = Format(name="brackets", suffixes=(".txt",), write=_write)
