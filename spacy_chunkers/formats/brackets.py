"""The text with `[NP ...]` around each chunk."""

from collections.abc import Iterator

from .interface import Format
from .outputs.fields import Results
from .outputs.inline_marks import enclosed

#: The text's own square brackets and backslashes get a backslash in front.
_ESCAPES = str.maketrans({character: f"\\{character}" for character in "[]\\"})


def _escaped(text: str) -> str:
    return text.translate(_ESCAPES)


def _write(results: Results, key: str) -> Iterator[bytes]:
    """Plain text is written as it came. Of markup, only the prose is."""
    for document, _ in results:
        read_starts, read_ends, starts, ends = document.token_places().T.tolist()
        text = document.source
        if document.prose.has_markup:
            text, starts, ends = document.prose.text, read_starts, read_ends
        spans = [
            (starts[span.start], ends[span.end - 1], f"[{span.label_} ")
            for span in document.doc.spans[key]
        ]
        yield f"{enclosed(text, spans, closing=']', escape=_escaped)}\n".encode()


FORMAT = Format(name="brackets", suffixes=(".txt",), write=_write)
