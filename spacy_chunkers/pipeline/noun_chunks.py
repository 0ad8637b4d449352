"""The hook that makes `doc.noun_chunks` yield a chunker's noun phrases."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from spacy.tokens import Doc

from ..errors import ChunkerError


@dataclass(frozen=True)
class NounChunks:
    """Yields the NPs of a span group. A Doc without it goes to the language's own iterator."""

    key: str
    fallback: Callable[[Doc], Iterator[tuple[int, int, int]]] | None

    def __call__(self, doc: Doc) -> Iterator[tuple[int, int, int]]:
        if self.key in doc.spans:
            return ((s.start, s.end, s.label) for s in doc.spans[self.key] if s.label_ == "NP")
        if self.fallback is not None and doc.has_annotation("DEP"):
            return self.fallback(doc)
        raise ChunkerError(
            f"noun_chunks reads doc.spans['{self.key}'], which this Doc lacks. "
            "Run the chunker on the Doc first."
        )
