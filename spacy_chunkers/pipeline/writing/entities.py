"""Writing spans to `doc.ents`."""

from collections.abc import Iterable

from spacy.tokens import Doc, Span


def write_ents(doc: Doc, spans: Iterable[Span], *, keep: bool) -> None:
    """With `keep`, the Doc's entities stay, and a span that overlaps one is left out."""
    kept = list(doc.ents) if keep else []
    if kept:
        types = doc.to_array("ENT_TYPE")
        spans = (span for span in spans if not types[span.start : span.end].any())
    doc.set_ents([*kept, *spans])
