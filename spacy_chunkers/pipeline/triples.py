"""Who did what: reading the triples that `english_phrases` leaves on a Doc."""

from collections.abc import Iterator
from typing import NamedTuple

from spacy.strings import get_string_id
from spacy.tokens import Doc, Span, SpanGroup

from ..errors import ChunkerError

PHRASES_KEY = "phrases"
#: The labels in a group of triples. Each verb is followed by its subject and object, if it has any.
PARTS = ("VERB", "SUBJECT", "OBJECT")
_VERB, _SUBJECT, _OBJECT = map(get_string_id, PARTS)
_SUFFIX = "_triples"


class Triple(NamedTuple):
    subject: Span | None
    verb: Span
    object: Span | None


def triples_key(spans_key: str) -> str:
    return spans_key + _SUFFIX


def has_whole_phrases(doc: Doc) -> bool:
    return any(
        key.endswith(_SUFFIX) and key.removesuffix(_SUFFIX) in doc.spans for key in doc.spans
    )


def triples(doc: Doc, spans_key: str = PHRASES_KEY) -> Iterator[Triple]:
    """Yield the subject, verb group and direct object of each verb, in the order of the verbs.

    A missing subject or object is None. `spans_key` is that of `english_phrases`.
    """
    return _read(doc, triples_group(doc, spans_key, reader="triples"))


def triples_group(doc: Doc, spans_key: str, *, reader: str) -> SpanGroup:
    """`reader` is the function that the user called."""
    if not isinstance(doc, Doc):
        raise ChunkerError(
            f"{reader} takes a Doc, not a {type(doc).__name__}. Give it nlp(text). A verb's "
            "sentence is verb.sent."
        )
    if triples_key(spans_key) not in doc.spans:
        raise ChunkerError(
            f"{reader} reads doc.spans['{triples_key(spans_key)}'], and the Doc's keys are "
            f"{sorted(doc.spans)}. Call nlp.add_pipe('english_phrases'), and run the pipeline on "
            f"the Doc. If that component has a spans_key of its own, give {reader} the same."
        )
    return doc.spans[triples_key(spans_key)]


def _read(doc: Doc, group: SpanGroup) -> Iterator[Triple]:
    """Holding `doc` keeps its group alive while the caller reads."""
    subject = verb = done = None
    for span in group:
        label = span.label
        if label == _VERB:
            if verb is not None:
                yield Triple(subject, verb, done)
            subject, verb, done = None, span, None
        elif label == _SUBJECT:
            subject = span
        elif label == _OBJECT:
            done = span
    if verb is not None:
        yield Triple(subject, verb, done)
