"""Carrying spans and tags between two tokenizations of the same text."""

from collections.abc import Sequence

import numpy as np
from spacy.tokens import Doc

from ...arrays import offsets_of
from ...errors import ChunkerError
from .extract import quote

#: A start, an end and a label.
LabelledRange = tuple[int, int, str]


def same_tokens(left: Doc, right: Doc) -> bool:
    return left is right or left.to_array("ORTH").tobytes() == right.to_array("ORTH").tobytes()


def character_edges(source: Doc, target: Doc) -> tuple[np.ndarray, np.ndarray]:
    """For both Docs, how many characters precede each token boundary, whitespace aside."""
    texts = [["".join(token.text.lower().split()) for token in doc] for doc in (source, target)]
    if "".join(texts[0]) != "".join(texts[1]):
        raise ChunkerError(
            f"The reference {quote(source)} and the predicted Doc {quote(target)} have different "
            "text. Make each Example from two tokenizations of the same text."
        )
    return offsets_of(list(map(len, texts[0]))), offsets_of(list(map(len, texts[1])))


def project_spans(
    spans: Sequence[LabelledRange], source: np.ndarray, target: np.ndarray
) -> list[LabelledRange]:
    """Move spans between tokenizations, given their `character_edges`.

    A span grows to cover whole tokens. If it then collides with an earlier span that it did
    not overlap before, it gives way, and is dropped if nothing is left of it.
    """
    projected: list[LabelledRange] = []
    ends: list[tuple[int, int]] = []
    for start, end, label in sorted(spans, key=lambda span: (span[0], -span[1])):
        first = int(np.searchsorted(target, source[start], side="right")) - 1
        last = int(np.searchsorted(target, source[end], side="left"))
        while ends and ends[-1][0] <= start:
            first = max(first, ends.pop()[1])
        if first < last and source[start] < source[end]:
            projected.append((first, last, label))
        ends.append((end, max(first, last)))
    return projected


def covering_tokens(source: np.ndarray, target: np.ndarray) -> np.ndarray:
    """For each target token, the source token in which it starts."""
    return np.minimum(np.searchsorted(source, target[:-1], side="right") - 1, len(source) - 2)
