"""The span group in which `english_phrases` stores triples."""

from spacy.tokens import Doc, SpanGroup

from ..errors import ChunkerError

PHRASES_KEY = "phrases"
#: The labels in a group of triples. Each verb is followed by its subject and object, if it has any.
PARTS = ("VERB", "SUBJECT", "OBJECT")
_SUFFIX = "_triples"


def triples_key(spans_key: str) -> str:
    return spans_key + _SUFFIX


def has_whole_phrases(doc: Doc) -> bool:
    return any(
        key.endswith(_SUFFIX) and key.removesuffix(_SUFFIX) in doc.spans for key in doc.spans
    )


def triples_group(doc: Doc, spans_key: str, *, reader: str) -> SpanGroup:
    """`reader` is the function that the user called."""
    if not isinstance(doc, Doc):
        raise ChunkerError(
            f"{reader} takes a Doc, not a {type(doc).__name__}. Pass nlp(text). A verb's sentence "
            "is verb.sent."
        )
    if triples_key(spans_key) not in doc.spans:
        raise ChunkerError(
            f"{reader} reads doc.spans['{triples_key(spans_key)}'], and the Doc's keys are "
            f"{sorted(doc.spans)}. Call nlp.add_pipe('english_phrases'), and run the pipeline on "
            "the Doc. If that component has a spans_key of its own, pass the same key to "
            f"{reader}."
        )
    return doc.spans[triples_key(spans_key)]
