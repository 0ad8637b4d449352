"""The pipelines that the English benchmarks compare."""

from typing import Any

import spacy
from spacy.language import Language

from ..harness import ROOT, Run

_FORMAT_1 = ROOT / "tests" / "format1" / "english_chunker" / "english_chunker"


def bundled(**config: Any) -> Language:
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker", config=config)
    return nlp


def pipeline_of(*factories: str) -> Language:
    nlp = spacy.blank("en")
    for factory in factories:
        nlp.add_pipe(factory)
    return nlp


def news_only() -> Language:
    """The format 1 model: a `phrase_chunker` that was trained on CoNLL-2000 alone."""
    nlp = bundled()
    nlp.get_pipe("english_chunker").from_disk(_FORMAT_1)
    return nlp


def parser(run: Run) -> Language:
    return spacy.load(run.pipeline, exclude=["ner", "lemmatizer"])
