"""Marking the terms of a list in Docs."""

from collections.abc import Iterable, Mapping

from spacy.language import Language
from spacy.matcher import PhraseMatcher
from spacy.tokens import Doc, Span
from spacy.util import filter_spans

from ..errors import ChunkerError

#: Each term's label, or terms that all have `DEFAULT_LABEL`.
Terms = Mapping[str, str] | Iterable[str]
DEFAULT_LABEL = "TERM"


class TermMarker:
    """It ignores letter case. Of terms that overlap, the longest counts."""

    def __init__(self, nlp: Language, terms: Terms) -> None:
        if isinstance(terms, str):
            raise ChunkerError("terms is a string. Pass a list, or a dict from terms to labels.")
        labels = terms if isinstance(terms, Mapping) else dict.fromkeys(terms, DEFAULT_LABEL)
        self._matcher = PhraseMatcher(nlp.vocab, attr="LOWER")
        for term, label in labels.items():
            self._matcher.add(label, [nlp.make_doc(term.strip())])

    def find(self, doc: Doc) -> list[Span]:
        return filter_spans(self._matcher(doc, as_spans=True)) if len(self._matcher) else []
