"""Reading the subject, verb and object of each verb from a Doc."""

from collections.abc import Iterator
from typing import NamedTuple

from spacy.strings import get_string_id
from spacy.tokens import Doc, Span, SpanGroup

from ..pipeline.triple_groups import PARTS, PHRASES_KEY, triples_group

_VERB, _SUBJECT, _OBJECT = map(get_string_id, PARTS)


class Triple(NamedTuple):
    """A named tuple of Spans: `subject`, `verb` and direct `object`. A missing part is None."""

    subject: Span | None
    verb: Span
    object: Span | None


def triples(doc: Doc, spans_key: str = PHRASES_KEY) -> Iterator[Triple]:
    """Yield a triple for each verb, in the order of the verbs.

    Args:
        doc: A Doc that `english_phrases` has processed.
        spans_key: The `spans_key` of that component.
    """
    return _read(doc, triples_group(doc, spans_key, reader="triples"))


def _read(doc: Doc, group: SpanGroup) -> Iterator[Triple]:
    """Holding `doc` keeps its group alive while the caller reads."""
    subject = verb = direct_object = None
    for span in group:
        label = span.label
        if label == _VERB:
            if verb is not None:
                yield Triple(subject, verb, direct_object)
            subject, verb, direct_object = None, span, None
        elif label == _SUBJECT:
            subject = span
        elif label == _OBJECT:
            direct_object = span
    if verb is not None:
        yield Triple(subject, verb, direct_object)
