"""The function that a vocabulary gives its Docs for `doc.noun_chunks`."""

import weakref
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from spacy.strings import get_string_id
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..errors import ChunkerError
from . import optional_pickling as portable

if TYPE_CHECKING:
    from .chunker import Chunker

#: In the `attrs` of a group of chunks, the key of the group that holds their noun phrases.
NOUN_GROUP = "noun_chunks"
_NP = get_string_id("NP")

Phrases = Iterable[tuple[int, int, int]]


def noun_key(spans_key: str) -> str:
    return f"noun_{spans_key}"


def _is_cut_from_another(doc: Doc) -> bool:
    """`span.as_doc()` copies no span group. It is alone in giving its Doc a vector at once."""
    return not doc.spans and doc._vector is not None


class NounChunks:
    """Yields a Doc's noun phrases. A parsed Doc without any goes to the language's `fallback`."""

    def __init__(self, key: str, fallback: Callable[[Doc], Phrases] | None) -> None:
        self.key, self.noun_key = key, noun_key(key)
        self.fallback: Callable[[Doc], Phrases] | None = (
            fallback.fallback if isinstance(fallback, NounChunks) else fallback
        )
        self._chunker: weakref.ref[Chunker] | None = None

    def __reduce__(self) -> tuple:
        """A pickled Doc holds its vocabulary, and so this."""
        return portable.reduced(NounChunks, (self.key, self.fallback), otherwise=self.fallback)

    def serve(self, chunker: "Chunker", vocab: Vocab, docs: Sequence[Doc] = ()) -> None:
        """Docs take the function from their vocabulary when they are made, also from bytes."""
        self._chunker = weakref.ref(chunker)
        vocab.get_noun_chunks = self
        for doc in docs:
            doc.noun_chunks_iterator = doc.vocab.get_noun_chunks = self

    def __call__(self, doc: Doc) -> Phrases:
        if self.noun_key in doc.spans:
            return [(span.start, span.end, span.label or _NP) for span in doc.spans[self.noun_key]]
        from .writing import missing_heads as recovery  # it imports numba

        chunker, found = None if self._chunker is None else self._chunker(), None
        if self.key in doc.spans and NOUN_GROUP not in doc.spans[self.key].attrs:
            writes_heads = chunker is None or chunker.writes_heads(chunker.followers.now(doc.vocab))
            found = recovery.from_chunks(doc, self.key, writes_heads=writes_heads)
        elif _is_cut_from_another(doc):
            found = recovery.from_heads(doc, chunker)
        if found is not None:
            return [(start, end, _NP) for start, end in found.tolist()]
        if self.fallback is not None and doc.has_annotation("DEP"):
            return self.fallback(doc)
        raise ChunkerError(
            f"noun_chunks reads doc.spans['{self.noun_key}'], which this Doc lacks. "
            "Run the chunker on the Doc first."
        )
