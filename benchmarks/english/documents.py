"""How little markup changes the phrases, and how many terse lines come out right."""

import re
from collections import Counter
from itertools import groupby
from pathlib import Path
from random import Random

from spacy.language import Language
from spacy.tokens import Doc

from scripts.english import sources
from spacy_chunkers import chunk_document

from ..harness import (
    ACCURACY_PAGE,
    MODEL_CARD,
    SPEED_PAGE,
    Result,
    Run,
    peak_gb,
    seconds,
    write_table,
)
from .accuracy import held_out
from .dressing import DRESSES
from .pipelines import bundled

N_SENTENCES = 600
#: The files of lines with their chunks, by the name of their table.
_LINES = {"terse": "terse_lines.txt", "lone": "lone_phrases.txt"}
_CHUNK = re.compile(r"\[([A-Z]+) ([^\]]+)\]")
_SIZES = (1_000_000, 10_000_000)


def _sentences(run: Run, nlp: Language) -> list[str]:
    docs = held_out(sources.masc_files(run.data)[1], nlp)
    return [doc.text.strip() for doc in Random(0).sample(docs, N_SENTENCES)]


def _phrases(doc: Doc) -> Counter[tuple[str, str]]:
    return Counter((span.label_, " ".join(span.text.split())) for span in doc.spans["chunks"])


def agreement(run: Run) -> Result:
    """F1 against the phrases of the bare sentences."""
    nlp = bundled()
    sentences, result = _sentences(run, nlp), {}
    bare = [_phrases(chunk_document(sentence, nlp).doc) for sentence in sentences]

    def f_score(docs: list[Doc]) -> float:
        pairs = list(zip(bare, map(_phrases, docs), strict=True))
        n_right = sum((wanted & found).total() for wanted, found in pairs)
        return 200 * n_right / sum(wanted.total() + found.total() for wanted, found in pairs)

    for name, (dress, markup) in DRESSES.items():
        random = Random(0)
        dressed = [dress([sentence], random) for sentence in sentences]
        result[name] = f_score([chunk_document(text, nlp, markup=markup).doc for text in dressed])
    return result


def terse(run: Run, file: str) -> Result:
    """A line is right if all of its chunks are."""
    nlp, result, kind = bundled(), {}, ""
    for is_heading, lines in groupby(
        Path(__file__).with_name(file).read_text("utf-8").splitlines(),
        lambda line: line.startswith("#"),
    ):
        if is_heading:
            kind = list(lines)[-1].lstrip("# ").capitalize()
            continue
        outcomes = []
        for line in lines:
            doc = nlp(_CHUNK.sub(r"\2", line))
            found = [(span.label_, span.text) for span in doc.spans["chunks"]]
            outcomes.append(found == _CHUNK.findall(line))
        result[kind] = [sum(outcomes), len(outcomes)]
    return result


def cost(run: Run, name: str, size: int) -> Result:
    nlp = bundled()
    dress, markup = DRESSES[name]
    sample = dress(_sentences(run, nlp), Random(0))
    chunk_document(sample, nlp, markup=markup)
    source = (sample * (1 + size // len(sample)))[:size]
    time = seconds(lambda: chunk_document(source, nlp, markup=markup))
    return {"seconds": time, "memory": peak_gb()}


def report(run: Run) -> None:
    rows = [[name, score] for name, score in run.measure("documents", agreement).items()]
    write_table(ACCURACY_PAGE, "agreement", ["The sentences as", "F1"], rows)
    for table, file in _LINES.items():
        counts = run.measure(table, terse, file)
        counts["All"] = [sum(column) for column in zip(*counts.values(), strict=True)]
        cells = [f"{n_right} of {n_lines}" for n_right, n_lines in counts.values()]
        write_table(MODEL_CARD, table, list(counts), [cells])
    rows = []
    for name in ("Markdown", "HTML"):
        small, large = (run.measure(f"{name}_{size}", cost, name, size) for size in _SIZES)
        time = f"{small['seconds']:.1f} s → {large['seconds']:.1f} s"
        rows.append([name, time, f"{small['memory']:.2f} GB → {large['memory']:.2f} GB"])
    write_table(SPEED_PAGE, "cost", ["From 1 MB to 10 MB", "Time", "Peak memory"], rows)
