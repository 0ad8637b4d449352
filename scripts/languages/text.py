"""A language's unlabelled text, as clean sentences."""

import gzip
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np
from spacy.language import Language

from ..distil.encode import encode
from ..distil.parts import Part, is_word
from .recipe import BASE

#: The files of old novels start with one of these. They only fill up what the others leave.
_NOVELS = ("eltec", "openboek", "ruslit")
_MARKUP = re.compile(r"[`{}<>|*=\\]|\]\(|://")
_LONGEST_SENTENCE = 100
_LEAST_SHARE_OF_WORDS = 0.5


def lines_of(file: Path) -> list[str]:
    with gzip.open(file, "rt", encoding="utf-8") as stream:
        return list(filter(None, dict.fromkeys(" ".join(line.split()) for line in stream)))


def text_files(folder: Path) -> list[Path]:
    return sorted((folder / "text").glob("*.txt.gz"))


def _in_equal_shares(files: list[Path]) -> Iterator[str]:
    """The files' lines, in an order that draws text from each at the same rate."""
    placed = []
    for file in files:
        lines = [line for line in lines_of(file) if not _MARKUP.search(line)]
        placed += zip(np.cumsum([len(line) for line in lines]), lines, strict=True)
    return (line for _, line in sorted(placed))


def text_part(folder: Path, nlp: Language, n_tokens: int) -> Part | None:
    """About `n_tokens`, if the folder has so many. Modern text comes first."""
    novels = [file for file in text_files(folder) if file.name.startswith(_NOVELS)]
    modern = [file for file in text_files(folder) if file not in novels]
    docs = []
    for line in chain.from_iterable(map(_in_equal_shares, (modern, novels))):
        if n_tokens <= 0:
            break
        docs.append(nlp.make_doc(line))
        n_tokens -= len(docs[-1])
    if not docs:
        return None
    part = encode(BASE, docs, has_chunks=False, has_tags=False)
    part = part.cut_into_sentences()
    lengths = np.diff(part.offsets)
    n_words = np.add.reduceat(part.holds(is_word).astype(int), part.offsets[:-1])
    is_prose = (lengths <= _LONGEST_SENTENCE) & (n_words >= _LEAST_SHARE_OF_WORDS * lengths)
    return part.select(np.flatnonzero(is_prose))
