"""Exact decoding and marginals over the label-chunk structure (section 3).

A token's scores are one row, cut into the parts that `Parts` locates. A chunk node's score
is the sum of a start score and an end score, which is all that its features need. So the
paper's quadratic chart needs no axis for where a chunk began, unless chunks have a maximum
length, and the search takes linear time.

Chunk class 0 is a run of outside tokens. It has no maximum length and never follows itself.
"""

from typing import NamedTuple

import numpy as np

from ....kernels.jit import allocating_kernel, inner_kernel, kernel


class Parts(NamedTuple):
    """Where each kind of part starts in a row of scores."""

    n_classes: int
    n_tags: int
    max_length: int  # 0 for no limit
    node: int  # <C, P, r>
    transition: int  # <C, P0, P, r - 1, r>
    start: int  # <C, q, r>, at q
    end: int  # <C, q, r>, at r
    link: int  # <C0, C, q - 1, q>
    size: int

    @classmethod
    def of(cls, n_classes: int, n_tags: int, max_length: int = 0) -> "Parts":
        sizes = [0, n_classes * n_tags, n_classes * n_tags**2, n_classes, n_classes, n_classes**2]
        return cls(n_classes, n_tags, max_length, *np.cumsum(sizes).tolist())


class Chart(NamedTuple):
    """Scores of the sentence so far: on entering a chunk, inside it, and on leaving it."""

    opened: np.ndarray  # token, class
    inside: np.ndarray  # token, tokens before it in the chunk (0 if unlimited), class, tag
    closed: np.ndarray  # token, class

    @classmethod
    def empty(cls, longest: int, parts: Parts) -> "Chart":
        shape = (longest, max(parts.max_length, 1), parts.n_classes, parts.n_tags)
        edge = (longest, parts.n_classes)
        return cls(np.empty(edge), np.empty(shape), np.empty(edge))


@inner_kernel
def _join(left: float, right: float, summing: bool) -> float:
    best = max(left, right)
    if summing and min(left, right) > best - 30:
        best += np.log1p(np.exp(-abs(left - right)))
    return best


@inner_kernel
def fill_chart(scores: np.ndarray, parts: Parts, summing: bool, chart: Chart) -> float:
    """The best score of a sentence, or with `summing` the log of the sum over all structures."""
    n_classes, n_tags = parts.n_classes, parts.n_tags
    opened, inside, closed = chart
    for r in range(len(scores)):
        for c in range(n_classes):
            entry = -np.inf if r else 0.0
            for c0 in range(0 if c else 1, n_classes if r else 0):
                entry = _join(
                    entry, closed[r - 1, c0] + scores[r, parts.link + c0 * n_classes + c], summing
                )
            opened[r, c] = entry + scores[r, parts.start + c]
            limited, leaving = c > 0 and parts.max_length > 0, -np.inf
            for depth in range(parts.max_length if limited else 1):
                for p in range(n_tags):
                    inside[r, depth, c, p] = -np.inf if depth else opened[r, c]
                if r and (depth or not limited):
                    for p0 in range(n_tags):
                        so_far = inside[r - 1, depth - limited, c, p0]
                        at = parts.transition + (c * n_tags + p0) * n_tags
                        for p in range(n_tags):
                            arrived = so_far + scores[r, np.uint64(at + p)]
                            inside[r, depth, c, p] = _join(inside[r, depth, c, p], arrived, summing)
                for p in range(n_tags):
                    inside[r, depth, c, p] += scores[r, parts.node + c * n_tags + p]
                    leaving = _join(leaving, inside[r, depth, c, p], summing)
            closed[r, c] = leaving + scores[r, parts.end + c]
    total = -np.inf
    for c in range(n_classes):
        total = _join(total, closed[len(scores) - 1, c], summing)
    return total


@kernel
def best_structure(scores: np.ndarray, parts: Parts, chart: Chart, structure: np.ndarray) -> None:
    """Write a row per token: its chunk class, its tag, and whether it opens its chunk."""
    fill_chart(scores, parts, False, chart)
    n_classes, n_tags = parts.n_classes, parts.n_tags
    opened, inside, closed = chart
    r = len(scores) - 1
    c = closed[r].argmax()
    while r >= 0:
        limited = c > 0 and parts.max_length > 0
        top, depth, p = -np.inf, 0, 0
        for d in range(parts.max_length if limited else 1):
            for tag in range(n_tags):
                if inside[r, d, c, tag] > top:
                    top, depth, p = inside[r, d, c, tag], d, tag
        while p >= 0:
            top, previous = -np.inf if depth else opened[r, c], -1
            for p0 in range(n_tags if r and (depth or not limited) else 0):
                at = parts.transition + (c * n_tags + p0) * n_tags + p
                if inside[r - 1, depth - limited, c, p0] + scores[r, at] > top:
                    top, previous = inside[r - 1, depth - limited, c, p0] + scores[r, at], p0
            structure[r, 0], structure[r, 1], structure[r, 2] = c, p, previous < 0
            r, p, depth = r - 1, previous, depth - limited
        top, following = -np.inf, c
        for c0 in range(0 if following else 1, n_classes if r >= 0 else 0):
            score = closed[r, c0] + scores[r + 1, parts.link + c0 * n_classes + following]
            if score > top:
                top, c = score, c0


@allocating_kernel
def _mirror(scores: np.ndarray, parts: Parts) -> np.ndarray:
    """The scores of the sentence read from right to left."""
    n_classes, n_tags, last = parts.n_classes, parts.n_tags, len(scores) - 1
    mirrored = np.empty_like(scores)
    for r in range(last + 1):
        own, following, row = scores[r], scores[min(r + 1, last)], mirrored[last - r]
        for c in range(n_classes):
            row[parts.start + c], row[parts.end + c] = own[parts.end + c], own[parts.start + c]
            for c0 in range(n_classes):
                row[parts.link + c0 * n_classes + c] = following[parts.link + c * n_classes + c0]
            block = parts.transition + c * n_tags * n_tags
            for p in range(n_tags):
                row[parts.node + c * n_tags + p] = own[parts.node + c * n_tags + p]
                for p0 in range(n_tags):
                    row[block + p0 * n_tags + p] = following[block + p * n_tags + p0]
    return mirrored


@allocating_kernel
def chunk_probabilities(
    scores: np.ndarray, parts: Parts, chart: Chart, structure: np.ndarray, chances: np.ndarray
) -> None:
    """Write each chunk's marginal probability, whatever its tags, at its first token."""
    n_tags, last = parts.n_tags, len(scores) - 1
    fill_chart(_mirror(scores, parts), parts, True, chart)
    rest = chart.opened[: last + 1].copy()
    log_z = fill_chart(scores, parts, True, chart)
    inner, q = np.empty((2, n_tags)), 0
    for r in range(last + 1):
        c, q = structure[r, 0], r if structure[r, 2] else q
        for p in range(n_tags):
            arrived = chart.opened[r, c] if r == q else -np.inf
            for p0 in range(n_tags if r > q else 0):
                move = scores[r, parts.transition + (c * n_tags + p0) * n_tags + p]
                arrived = _join(arrived, inner[1 - r % 2, p0] + move, True)
            inner[r % 2, p] = arrived + scores[r, parts.node + c * n_tags + p]
        if r == last or structure[r + 1, 2]:
            total = -np.inf
            for p in range(n_tags):
                total = _join(total, inner[r % 2, p], True)
            chances[q] = min(np.exp(total + rest[last - r, c] - log_z), 1.0)
