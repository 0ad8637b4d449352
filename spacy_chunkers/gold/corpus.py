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
from ..features.attributes import ANNOTATIONS, EXTENSION_PREFIX, SPANS_PREFIX
from ..formats.annotations.options import GoldOptions
from ..pipeline.reading.extensions import read_extension, write_extension
from ..pipeline.reading.extract import quote
from .files import gold_docs

_COPYABLE = [*(name.upper() for name in ANNOTATIONS), "MORPH", "ENT_IOB", "ENT_TYPE"]
_NAMED_BY_USERS = (SPANS_PREFIX, EXTENSION_PREFIX)


def make_example(reference: Doc, inputs: Sequence[str] = ()) -> Example:
    """Pair a gold Doc with one that has its tokens, its sentences, and only these inputs."""
    predicted = Doc(
        reference.vocab,
        words=[token.text for token in reference],
        spaces=[bool(token.whitespace_) for token in reference],
    )
    predicted.has_unknown_spaces = reference.has_unknown_spaces
    copied = [name.upper() for name in inputs if not name.startswith(_NAMED_BY_USERS)]
    attrs = ["SENT_START", "NORM", *copied]  # the tokenizer sets NORM, so it is not gold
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
        elif name.startswith(EXTENSION_PREFIX):
            extension = name.removeprefix(EXTENSION_PREFIX)
            values = read_extension(reference, extension)
            if values is None:
                raise ChunkerError(
                    f"The input {name} is missing from the Doc {quote(reference)}. Name its column "
                    f"{name} with --columns, or save the DocBin with store_user_data=True."
                )
            write_extension(predicted, extension, values)
    return Example(predicted, reference)


@registry.readers("spacy_chunkers.Corpus.v1")
def make_corpus(
    path: str | Path | None,
    inputs: Sequence[str] = (),
    columns: Sequence[str] | None = None,
    spans_key: str = "chunks",
    encoding: str | None = None,
    limit: int = 0,
    format: str | None = None,
    skip_bad: bool = False,
    retokenize: bool = False,
    text_key: str = "text",
    gold_key: str | None = None,
    tag_names: Sequence[str] | dict[str, Any] | None = None,
    overlaps: str | None = None,
) -> Callable[[Language], Iterator[Example]]:
    """Read gold of any format. `inputs` lists what the model may see, such as TAG or _.NAME."""
    check_range("limit", limit, 0)
    for name in inputs:
        if name.upper() not in _COPYABLE and not name.startswith(_NAMED_BY_USERS):
            raise ChunkerError(
                f"The reader cannot copy {name!r}. Use {', '.join(_COPYABLE)}, spans.KEY or _.NAME."
            )
    options = GoldOptions(
        format=format,
        spans_key=spans_key,
        encoding=encoding,
        skip_bad=skip_bad,
        retokenize=retokenize,
        columns=columns,
        text_key=text_key,
        gold_key=gold_key,
        tag_names=tag_names,
        overlaps=overlaps,
    )
    # spaCy reads the dev corpus for every evaluation, so keep its gold.
    cache: dict[Any, list[Doc]] = {}

    def read(nlp: Language) -> Iterator[Example]:
        if path is None:
            raise ChunkerError("The corpus has no path. Set --paths.train and --paths.dev.")
        if nlp.vocab not in cache:
            docs = gold_docs(path, nlp, options)
            cache.clear()
            cache[nlp.vocab] = list(islice(docs, limit or None))
        return (make_example(doc, inputs) for doc in cache[nlp.vocab])

    return read


@registry.batchers("spacy_chunkers.whole_corpus.v1")
def make_batcher() -> Callable[[Iterable[Example]], Iterator[list[Example]]]:
    """One batch per epoch, so that each step is one pass and is evaluated."""
    return lambda examples: iter([list(examples)])
