"""The reader and the batcher for `spacy train`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.training import Example
from spacy.util import registry

from ..errors import ChunkerError, check_range
from ..features.attributes import ANNOTATIONS, SPANS_PREFIX
from ..pipeline.extract import quote
from .docbin import read_gold

_COPYABLE = [*(name.upper() for name in ANNOTATIONS), "MORPH", "ENT_IOB", "ENT_TYPE"]


def make_example(reference: Doc, inputs: Sequence[str] = ()) -> Example:
    """Pair a gold Doc with one that has its tokens, its sentences, and only these inputs."""
    predicted = Doc(
        reference.vocab,
        words=[token.text for token in reference],
        spaces=[bool(token.whitespace_) for token in reference],
    )
    attrs = ["SENT_START", *(name.upper() for name in inputs if not name.startswith(SPANS_PREFIX))]
    if len(reference):
        predicted.from_array(attrs, reference.to_array(attrs))
    for name in inputs:
        if name.startswith(SPANS_PREFIX):
            key = name[len(SPANS_PREFIX) :]
            if key not in reference.spans:
                raise ChunkerError(
                    f"The input {name} is missing from the Doc {quote(reference)}, whose keys are "
                    f"{sorted(reference.spans)}. Name its column '{key}' with --columns."
                )
            spans = reference.spans[key]
            predicted.spans[key] = [Span(predicted, s.start, s.end, s.label) for s in spans]
    return Example(predicted, reference)


@registry.readers("spacy_chunkers.Corpus.v1")
def make_corpus(
    path: str | Path | None,
    inputs: Sequence[str] = (),
    columns: Sequence[str] | None = None,
    spans_key: str = "chunks",
    encoding: str | None = None,
    limit: int = 0,
) -> Callable[[Language], Iterator[Example]]:
    """Read DocBin or CoNLL. `inputs` lists what the model may see, such as TAG or spans.KEY."""
    check_range("limit", limit, 0)
    for name in inputs:
        if name.upper() not in _COPYABLE and not name.startswith(SPANS_PREFIX):
            raise ChunkerError(
                f"The reader cannot copy {name!r}. Use {', '.join(_COPYABLE)} or spans.KEY."
            )
    # spaCy reads the dev corpus for every evaluation, so keep its gold.
    cache: dict[Any, list[Doc]] = {}

    def read(nlp: Language) -> Iterator[Example]:
        if path is None:
            raise ChunkerError("The corpus has no path. Set --paths.train and --paths.dev.")
        if nlp.vocab not in cache:
            docs = read_gold(
                path, nlp.vocab, columns=columns, spans_key=spans_key, encoding=encoding
            )
            cache.clear()
            cache[nlp.vocab] = list(islice(docs, limit or None))
        return (make_example(doc, inputs) for doc in cache[nlp.vocab])

    return read


@registry.batchers("spacy_chunkers.whole_corpus.v1")
def make_batcher() -> Callable[[Iterable[Example]], Iterator[list[Example]]]:
    """One batch per epoch, so that each step is one pass and is evaluated."""
    return lambda examples: iter([list(examples)])
