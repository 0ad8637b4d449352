"""Options and loading that several commands share."""

import sys
import warnings
from pathlib import Path
from typing import Annotated, Any

import spacy
import typer
from spacy.language import Language
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..corpus.conll import SkippedSentences
from ..corpus.docbin import read_gold
from ..errors import ChunkerError
from ..features.attributes import ANNOTATIONS, SPANS_PREFIX
from ..pipeline.chunker import Chunker
from ..pipeline.component import Component

BUNDLED = "english_chunker"

Columns = Annotated[
    str | None,
    typer.Option(help="CoNLL column names in order: word, tag, pos, lemma, dep, _ or a spans key."),
]
Encoding = Annotated[
    str | None, typer.Option(help="The encoding of files that are neither UTF-8 nor UTF-16.")
]
SkipBad = Annotated[
    bool, typer.Option("--skip-bad", help="Leave out malformed CoNLL sentences, and count them.")
]


def load_pipeline(model: str) -> Language:
    if model == BUNDLED:
        nlp = spacy.blank("en")
        nlp.add_pipe(BUNDLED)
        return nlp
    if not spacy.util.is_package(model) and not (Path(model) / "meta.json").exists():
        raise ChunkerError(
            f"{model} is not a spaCy pipeline. Give {BUNDLED}, an installed pipeline's name, or a "
            "saved pipeline's folder, such as model-best in the output of training."
        )
    return spacy.load(model)


def blank_pipeline(lang: str) -> Language:
    try:
        return spacy.blank(lang)
    except ImportError as error:
        raise ChunkerError(
            f"spaCy cannot load the language {lang!r}. Give a code such as en, or xx for any "
            f"language. ({error})"
        ) from None


def spans_keys(nlp: Language) -> list[str]:
    return [pipe.key for _, pipe in nlp.pipeline if isinstance(pipe, Chunker)]


def needed_inputs(nlp: Language) -> list[str]:
    """The annotations that our components read and no earlier component writes."""
    needed: list[str] = []
    written: set[str] = set()
    for name, pipe in nlp.pipeline:
        if isinstance(pipe, Component):
            needed += [
                attribute if attribute.startswith(SPANS_PREFIX) else attribute.upper()
                for attribute in pipe.learner.inputs
                if attribute in (*ANNOTATIONS, "morph") or attribute.startswith(SPANS_PREFIX)
                if attribute not in written
            ]
        written |= {target.removeprefix("token.") for target in nlp.get_pipe_meta(name).assigns}
        if isinstance(pipe, Chunker):
            written.add(SPANS_PREFIX + pipe.key)
    return list(dict.fromkeys(needed))


def load_gold(path: Path, vocab: Vocab, **conll_options: Any) -> list[Doc]:
    """Gold Docs from CoNLL or DocBin. Says on standard error what was skipped."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", SkippedSentences)
        docs = list(read_gold(path, vocab, **conll_options))
    for warning in caught:
        print(warning.message, file=sys.stderr)
    if not docs:
        raise ChunkerError(f"{path} holds no sentences. Give a CoNLL or a DocBin file with data.")
    return docs
