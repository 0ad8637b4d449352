"""A span as a file gives it, good or bad."""

import re
import unicodedata
from typing import Any, NamedTuple

from ...errors import ChunkerError
from ..inputs.json_values import Decimal


class Fault(NamedTuple):
    #: It completes "2 span(s) that".
    cause: str
    #: What is wrong with this span, and how to fix it.
    message: str


class Marked(NamedTuple):
    """`text` is what the file says that it covers. `place` is its own line, if it has one."""

    start: int
    end: int
    label: str
    text: str | None = None
    place: str | None = None
    fault: Fault | None = None
    #: Whether someone has said that it is wrong.
    is_rejected: bool = False


def checked_span(start: Any, end: Any, label: Any, text: Any = None) -> Marked:
    """A span from a file's values, which may be of any type."""
    quoted = text if isinstance(text, str) else None
    offsets = [re.fullmatch(r"(\d{1,10})(\.0*)?", str(offset)) for offset in (start, end)]
    if not offsets[0] or not offsets[1] or int(offsets[0][1]) >= int(offsets[1][1]):
        message = (
            f"a span runs from {start!r} to {end!r}. Use whole numbers of characters, with the "
            "end after the start"
        )
        return Marked(0, 0, "", quoted, fault=Fault("have no valid offsets", message))
    span = Marked(int(offsets[0][1]), int(offsets[1][1]), "", quoted)
    if isinstance(label, int | Decimal):
        raise ChunkerError(f"a span's label is the number {label!r}. Export the labels' names")
    if not isinstance(label, str) or not label.strip():
        message = f"the span from {start} to {end} has no label. Add one"
        return span._replace(fault=Fault("have no label", message))
    return span._replace(label=unicodedata.normalize("NFC", label.strip()))


def fault_in(text: str, span: Marked) -> Fault | None:
    """What is wrong with a span's offsets in this text."""
    advice = "Fix the offsets, or use the text that they were made for"
    if span.end > len(text):
        message = f"a span ends at {span.end}, and the text has {len(text)} characters. {advice}"
        return Fault("end after their text", message)
    covered = text[span.start : span.end]
    if span.text is None or _without_spaces(covered) == _without_spaces(span.text):
        return None
    message = (
        f"the span from {span.start} to {span.end} covers {covered[:60]!r}, but its text is "
        f"{span.text[:60]!r}. {advice}"
    )
    return Fault("have offsets that do not match their text", message)


def _without_spaces(text: str) -> str:
    """Label Studio writes a line break in a span's text as a backslash and an n."""
    return "".join(text.replace("\\n", "").split())
