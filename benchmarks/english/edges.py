"""Edges on a model-labelled dev set, scored by exact matches as in BenchIE.

`edges_dev.txt` has no corpus text. A sentence is a line with its file in `text/`, its line number,
its start and end there, and its CRC-32. Each indented line after it is one gold edge. It has the
wordings that are right, separated by `//`. A wording has three parts, in which a number is a word
of the sentence, `[...]` is optional and `{.../...}` is a choice.
"""

import gzip
import re
import zlib
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from spacy_chunkers import ChunkerError, Edge, edges

from ..harness import ACCURACY_PAGE, Result, Run, write_table
from .pipelines import pipeline_of

_DEV = Path(__file__).with_name("edges_dev.txt")
_WORD = re.compile(r"\w+")
_ARTICLES = ("a", "an", "the")
_AS_A_PATTERN = {"[": "(?:", "]": ")?", "{": "(?:", "}": ")", "/": "|", "//": "|", "|": "; "}
SCORE_BANDS = (0, 0.5, 0.7, 0.85)


class Sentence(NamedTuple):
    text: str
    gold: list[re.Pattern[str]]

    def number_of(self, edge: Edge) -> int | None:
        """The gold edge that it matches. Case, punctuation and articles do not count."""
        own, found = _WORD.findall(self.text.lower()), []
        for part in edge.as_text():
            words = [word for word in _WORD.findall(part.lower()) if word not in _ARTICLES]
            found.append("".join(f"{own.index(word) if word in own else word} " for word in words))
        text = "; ".join(found)
        return next((n for n, pattern in enumerate(self.gold) if pattern.fullmatch(text)), None)


def wording_pattern(wordings: str) -> re.Pattern[str]:
    symbols = re.findall(r"\w+|//|\S", wordings)
    return re.compile("".join(_AS_A_PATTERN.get(symbol, f"{symbol} ") for symbol in symbols))


@cache
def _lines(path: Path) -> list[str]:
    return gzip.decompress(path.read_bytes()).decode().split("\n")


def read_dev(data: Path) -> Iterator[Sentence]:
    for block in re.split(r"\n(?!\t)", _DEV.read_text("utf-8").strip()):
        place, *gold = block.split("\n")
        genre, line, start, end, checksum = place.split("\t")
        path = data / "text" / f"{genre}.txt.gz"
        text = _lines(path)[int(line) - 1][int(start) : int(end)]
        if zlib.crc32(text.encode()) != int(checksum, 16):
            raise ChunkerError(f"Line {line} of {path} is not the one that was labelled.")
        yield Sentence(text, list(map(wording_pattern, gold)))


def scores(run: Run) -> Result:
    """As in BenchIE, a second edge that matches the same gold edge counts neither way."""
    nlp, sentences = pipeline_of("english_phrases"), list(read_dev(run.data))
    n_right, n_wrong, by_score = 0, 0, [list[bool]() for _ in SCORE_BANDS]
    for sentence in sentences:
        found = list(edges(nlp(sentence.text)))
        numbers = list(map(sentence.number_of, found))
        n_right, n_wrong = n_right + len(set(numbers) - {None}), n_wrong + numbers.count(None)
        for edge, number in zip(found, numbers, strict=True):
            by_score[bisect_right(SCORE_BANDS, edge.score) - 1].append(number is not None)
    n_gold = sum(len(sentence.gold) for sentence in sentences)
    precision, recall = 100 * n_right / (n_right + n_wrong), 100 * n_right / n_gold
    return {
        "scores": [n_gold, precision, recall, 2 * precision * recall / (precision + recall)],
        "by_score": [[len(band), 100 * sum(band) / max(len(band), 1)] for band in by_score],
    }


def report(run: Run) -> None:
    result = run.measure("edges_dev", scores)
    header = ["Gold edges", "Precision", "Recall", "F1"]
    write_table(ACCURACY_PAGE, "edges", header, [result["scores"]])
    counts, precisions = zip(*result["by_score"], strict=True)
    header = ["`score` from", *map(str, SCORE_BANDS)]
    write_table(
        ACCURACY_PAGE, "edge-scores", header, [["Edges", *counts], ["Precision", *precisions]]
    )
