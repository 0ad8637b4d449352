"""`terms`, and the `Term` that it yields."""

from collections.abc import Iterator
from dataclasses import dataclass

from spacy.tokens import Doc, Span

from ...errors import ChunkerError
from ...pipeline.declarations import DEFAULT_KEY


@dataclass(frozen=True)
class Term:
    """A noun phrase as one would count it or look it up.

    Attributes:
        span: Its words, without the determiners, numbers and pronouns that open the phrase.
        key: Its lemmas in lower case, which are the same for all its inflections.
        head: Its head word. That is a Span, because a hyphenated word may be several tokens.
        is_negated: Whether a word such as "no" or "without" negates it.
        score: The lowest score among its chunks, or None if the chunker gives no scores.
    """

    span: Span
    key: str
    head: Span
    is_negated: bool
    score: float | None


def terms(doc: Doc, spans_key: str = DEFAULT_KEY, *, parts: bool = False) -> Iterator[Term]:
    """Yield the terms of a Doc that a chunker has processed, in order.

    For many texts, `extract` and `count_terms` are much faster.

    Args:
        doc: The Doc.
        spans_key: The chunker's `spans_key`.
        parts: Whether to also yield the shorter runs of noun phrases within a term, such as
            "loss" and "appetite" after "loss of appetite".
    """
    from ...pipeline.found_chunks import WrittenChunks
    from ...pipeline.writing.hyphens import whole_words
    from .spans import find_terms

    if not isinstance(doc, Doc):
        raise ChunkerError(
            f"terms takes a Doc, not a {type(doc).__name__}. Pass nlp(text), or use "
            'extract(texts, "terms") for strings.'
        )
    chunks = WrittenChunks([doc], spans_key)
    if not len(chunks.chunks):
        return iter(())
    found = find_terms(chunks, parts=parts)
    spans = found.spans
    head_starts, head_ends = whole_words(chunks.continues_a_word, found.heads, spans)
    return (
        Term(
            span=Span(doc, spans.start[i], spans.end[i], found.labels[spans.label[i]]),
            key=found.keys[i],
            head=doc[head_starts[i] : head_ends[i]],
            is_negated=bool(found.is_negated[i]),
            score=None if spans.score is None else float(spans.score[i]),
        )
        for i in range(len(spans))
    )
