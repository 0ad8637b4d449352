"""`spacy_chunkers.suggest`."""

import re
from collections.abc import Iterable, Iterator
from itertools import tee
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc, Span

from ..errors import ChunkerError, check_range
from ..pipeline.chunker import Chunker
from ..pipeline.declarations import DEFAULT_KEY
from .choosers import Candidate, most_doubted, most_varied
from .duplicates import SeenTexts, words_of
from .term_marker import TermMarker, Terms

_BATCH_SIZE = 256


def suggest(
    nlp: Language,
    texts: Iterable[str | Doc],
    count: int = 40,
    *,
    exclude: Iterable[str | Doc] = (),
    terms: Terms | None = None,
    spans_key: str | None = None,
) -> list[Doc]:
    """Return the texts that are most useful to label next, with predicted spans marked.

    The most uncertain texts come first. A pipeline with no trained chunker gets diverse texts.

    Args:
        nlp: A pipeline, with or without a chunker.
        texts: Strings or Docs to choose from. It may be a stream of any length.
        count: How many to return at most.
        exclude: Texts that are already labelled. Their near duplicates are excluded too.
        terms: Terms to mark, as a list or as a dict from terms to labels.
        spans_key: The chunker's span group. The default is that of the last chunker.
    """
    for name, given in (("texts", texts), ("exclude", exclude)):
        if isinstance(given, str | Doc):
            raise ChunkerError(f"{name} is a single text. Pass a list of strings or of Docs.")
    docs = ((nlp.make_doc(text) if isinstance(text, str) else text.copy(), None) for text in texts)
    chosen = choose(nlp, docs, count, exclude=exclude, terms=terms, spans_key=spans_key)
    return [candidate.doc for candidate in chosen]


def choose(
    nlp: Language,
    docs: Iterable[tuple[Doc, Any]],
    count: int,
    *,
    exclude: Iterable[str | Doc],
    terms: Terms | None,
    spans_key: str | None,
) -> list[Candidate]:
    """`suggest`, for Docs that each come with a context."""
    check_range("count", count, 1)
    chunker, marker = _chunker(nlp, spans_key), TermMarker(nlp, terms or ())
    excluded = _seen(exclude)
    candidates = (Candidate(doc, doc.text, context) for doc, context in docs)
    candidates = (one for one in candidates if _is_worth_reading(one.text, excluded))
    if chunker is not None and chunker.learner.is_trained:
        chosen = most_doubted(_with_doubts(nlp, chunker, candidates), count, excluded)
    else:
        with_terms = ((_longest(marker.find(one.doc)), one) for one in candidates)
        chosen = most_varied(with_terms, count, excluded)
        for candidate in chosen:
            candidate.doc.spans[key_for(nlp, spans_key)] = []
    for candidate in chosen:
        _add_terms(candidate.doc, key_for(nlp, spans_key), marker.find(candidate.doc))
    return chosen


def key_for(nlp: Language, spans_key: str | None) -> str:
    chunker = _chunker(nlp, spans_key)
    return chunker.key if chunker is not None else spans_key or DEFAULT_KEY


def _chunker(nlp: Language, spans_key: str | None) -> Chunker | None:
    chunkers = [pipe for _, pipe in nlp.pipeline if isinstance(pipe, Chunker)]
    matching = [chunker for chunker in chunkers if spans_key in (None, chunker.key)]
    if chunkers and not matching:
        keys = [chunker.key for chunker in chunkers]
        raise ChunkerError(f"No chunker writes {spans_key!r}. Pass one of the spans keys {keys}.")
    return matching[-1] if matching else None


def _seen(texts: Iterable[str | Doc]) -> SeenTexts:
    """A labelled document stands for each of its paragraphs and lines too."""
    seen = SeenTexts()
    for item in texts:
        text = item if isinstance(item, str) else item.text
        for part in {text, *re.split(r"\n\s*\n", text), *text.splitlines()}:
            seen.add(part)
    return seen


def _is_worth_reading(text: str, excluded: SeenTexts) -> bool:
    return bool(words_of(text)) and not excluded.has_exactly(text)


def _with_doubts(
    nlp: Language, chunker: Chunker, candidates: Iterable[Candidate]
) -> Iterator[tuple[float, Candidate]]:
    if not chunker.learner.gives_scores:
        raise ChunkerError(
            f"The model of '{chunker.name}' gives no scores, so its uncertainty is not known. Set "
            "model.probabilities to true, or use phrase_chunker."
        )
    later = nlp.pipe_names[[pipe for _, pipe in nlp.pipeline].index(chunker) + 1 :]
    waiting, to_read = tee(candidates)
    docs = nlp.pipe((one.doc for one in to_read), batch_size=_BATCH_SIZE, disable=later)
    for doc, candidate in zip(docs, waiting, strict=True):
        group = doc.spans[chunker.key]
        yield float(np.sum(1 - group.attrs["scores"])), candidate._replace(doc=doc)


def _longest(terms: list[Span]) -> str:
    return max((term.text.lower() for term in terms), key=len, default="")


def _add_terms(doc: Doc, key: str, terms: list[Span]) -> None:
    """Where the model has no guess. A group with terms in it has no scores."""
    guesses = list(doc.spans[key])
    guessed = {token.i for span in guesses for token in span}
    if free := [term for term in terms if guessed.isdisjoint(range(term.start, term.end))]:
        doc.spans[key] = sorted([*guesses, *free], key=lambda span: span.start)
