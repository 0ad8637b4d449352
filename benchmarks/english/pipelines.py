"""The pipelines that the English benchmarks compare."""

from importlib.resources import files
from typing import Any

import spacy
from spacy.language import Language

from spacy_chunkers import bundles

from ..harness import Run


def bundled(**config: Any) -> Language:
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker", config=config)
    return nlp


def pipeline_of(*factories: str, **config: Any) -> Language:
    nlp = spacy.blank("en")
    for factory in factories:
        nlp.add_pipe(factory, config=config)
    return nlp


def parser(run: Run) -> Language:
    return spacy.load(run.pipeline, exclude=["ner", "lemmatizer"])


def bundled_megabytes(file: str) -> float:
    return len((files(bundles) / "english" / file).read_bytes()) / 1e6
