"""The function that a vocabulary gives its Docs for `doc.noun_chunks`.

Pickled Docs name this module and its class, so neither can move.
"""

import pickle
from collections.abc import Callable, Iterable, Sequence
from importlib.util import find_spec
from operator import getitem
from typing import Any

import srsly
from spacy.strings import get_string_id
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..errors import ChunkerError

#: In the `attrs` of a group of chunks, the key of the group that holds their noun phrases.
NOUN_GROUP = "noun_chunks"
_NP = get_string_id("NP")
_PACKAGE = __name__.partition(".")[0]

Phrases = Iterable[tuple[int, int, int]]


def noun_key(spans_key: str) -> str:
    return f"noun_{spans_key}"


def _is_cut_from_another(doc: Doc) -> bool:
    """Whether it comes from `span.as_doc()`, which copies no span group and leaves no mark.

    But it sets the new Doc's vector and that vector's norm, and it slices the parent's tensor.
    Reading `doc.vector` sets only the first, and only if there are vectors to compute it from.
    """
    if doc.spans or doc._vector is None or doc._vector_norm is None:
        return False
    can_compute_a_vector = doc.vocab.vectors.size > 0 or doc.tensor.size > 0
    if not can_compute_a_vector or doc.tensor.base is not None:
        return True
    has_a_chunkers_heads = doc.to_array("HEAD").any() and not doc.has_annotation("DEP")
    return bool(has_a_chunkers_heads)  # a copy of such a Doc has a tensor of its own


def _lack_heads(doc: Doc, phrases: list[tuple[int, int, int]]) -> bool:
    """JSON holds no heads without a parse, and a chunker writes none before a parser."""
    for start, end, _ in phrases:
        if end - start > 1:
            return doc[start].head.i == start and not doc.to_array(["HEAD", "DEP"]).any()
    return False


class NounChunks:
    """Yields a Doc's noun phrases. A parsed Doc without any goes to the language's `fallback`."""

    def __init__(self, key: str, fallback: Callable[[Doc], Phrases] | None) -> None:
        self.key, self.noun_key = key, noun_key(key)
        self.fallback: Callable[[Doc], Phrases] | None = (
            fallback.fallback if isinstance(fallback, NounChunks) else fallback
        )
        #: It lives as long as any Doc does, to read the parts that are cut from that Doc.
        self._chunker: Any = None

    def __reduce__(self) -> tuple:
        """A pickled Doc holds its vocabulary, and so this."""
        return _reduced(type(self), (self.key, self.fallback), otherwise=self.fallback)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Version 0.1 pickled the attributes."""
        NounChunks.__init__(self, **state)

    def serve(self, chunker: Any, vocab: Vocab, docs: Sequence[Doc] = ()) -> None:
        """Docs take the function from their vocabulary when they are made, also from bytes."""
        self._chunker = chunker
        vocab.get_noun_chunks = self
        for doc in docs:
            doc.noun_chunks_iterator = doc.vocab.get_noun_chunks = self

    def __call__(self, doc: Doc) -> Phrases:
        if self.noun_key in doc.spans:
            group = doc.spans[self.noun_key]
            phrases = [(span.start, span.end, span.label or _NP) for span in group]
            if _lack_heads(doc, phrases):
                from .writing.missing_heads import restore

                key = self.key if self.key in doc.spans else self.noun_key
                restore(doc, key, self._chunker)
            return phrases
        found = None
        if self.key in doc.spans and NOUN_GROUP not in doc.spans[self.key].attrs:
            from .writing.missing_heads import from_chunks

            found = from_chunks(doc, self.key, self._chunker)
        elif _is_cut_from_another(doc):
            from .writing.missing_heads import from_heads

            found = from_heads(doc, self._chunker)
        if found is not None:
            return [(start, end, _NP) for start, end in found.tolist()]
        if self.fallback is not None and doc.has_annotation("DEP"):
            return self.fallback(doc)
        raise ChunkerError(
            f"noun_chunks reads doc.spans['{self.noun_key}'], which this Doc lacks. "
            "Run the chunker on the Doc first."
        )


class _Call:
    """Pickles as the result of a call, which is made when it is unpickled."""

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self._function, self._arguments = function, arguments

    def __reduce__(self) -> tuple:
        return self._function, self._arguments


def _reduced(make: Callable[..., Any], arguments: tuple, *, otherwise: Any) -> tuple:
    """For `__reduce__`: `make(*arguments)` where this package is installed, or else `otherwise`."""
    choices = (srsly.pickle_dumps(otherwise), srsly.pickle_dumps(_Call(make, *arguments)))
    is_installed = _Call(bool, _Call(find_spec, _PACKAGE))
    return pickle.loads, (_Call(getitem, choices, is_installed),)
