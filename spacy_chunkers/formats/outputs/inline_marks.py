"""Writing a text with a mark before and after each of its spans."""

from collections.abc import Callable, Iterable

_CLOSING, _OPENING = 0, 1


def enclosed(
    text: str, spans: Iterable[tuple[int, int, str]], *, closing: str, escape: Callable[[str], str]
) -> str:
    """A span is a start, an end and an opening mark. An outer one comes before those inside it."""
    marks = []
    for start, end, opening in spans:
        marks += [(start, _OPENING, opening), (end, _CLOSING, closing)]
    pieces, done = [], 0
    for at, _kind, mark in sorted(marks, key=lambda mark: mark[:2]):
        pieces += [escape(text[done:at]), mark]
        done = at
    return "".join([*pieces, escape(text[done:])])
