"""Noun chunks in everyday lines. They are a dev set: the build was designed with them in view."""

import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from ..harness import Result, Run, write_table
from .accuracy import CARD, pretrained

LINES = Path(__file__).with_suffix(".tsv")


def _cases() -> list[list[str]]:
    lines = LINES.read_text("utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")]


def marked_lines() -> Iterator[tuple[str, str]]:
    """Each line with the expected noun chunks in brackets, and with those that were found."""
    for lang, cases in groupby(_cases(), key=lambda case: case[0]):
        nlp = pretrained(lang, noun_chunks=True)
        for _, expected in cases:
            found = re.sub(r"[][]", "", expected)
            for chunk in reversed(list(nlp(found).noun_chunks)):
                found = f"{found[: chunk.start_char]}[{chunk.text}]{found[chunk.end_char :]}"
            yield expected, found


def scores(run: Run) -> Result:
    are_right = [expected == found for expected, found in marked_lines()]
    return {"lines": len(are_right), "right": 100 * sum(are_right) / len(are_right)}


def report(run: Run) -> None:
    found = run.measure("languages_everyday", scores)
    write_table(CARD, "everyday", ["Lines", "Wholly right, %"], [[found["lines"], found["right"]]])
