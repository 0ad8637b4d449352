"""The text with `[NP ...]` around each chunk."""

from collections.abc import Iterator

from ..fileio.records import Results
from .interface import Format

#: The text's own square brackets and backslashes get a backslash in front.
_ESCAPES = str.maketrans({character: f"\\{character}" for character in "[]\\"})
_CLOSING, _OPENING = 0, 1


def _write(results: Results, key: str) -> Iterator[bytes]:
    for doc, _ in results:
        spans = list(doc.spans[key])
        marks = [(span.start_char, _OPENING, f"[{span.label_} ") for span in spans]
        marks += [(span.end_char, _CLOSING, "]") for span in spans]
        text, pieces, done = doc.text, [], 0
        for at, _kind, mark in sorted(marks, key=lambda mark: mark[:2]):
            pieces += [text[done:at].translate(_ESCAPES), mark]
            done = at
        yield "".join([*pieces, text[done:].translate(_ESCAPES), "\n"]).encode()


FORMAT = Format(name="brackets", suffixes=(".txt",), write=_write)
