"""The best chunking of one sentence that its constraints allow.

A chunking scores the sum of its tokens' IOBES scores. The search runs over the boundaries
between tokens. At each, the state is either closed, or inside a chunk with some label. Three
kinds of step lead to a boundary:

- Any token can be outside every chunk.
- A token can be in a chunk, unless it is one of a pair of quotes or brackets.
- A chunk can hold a whole pair, if its marks are at most `LONGEST_PAIR` apart.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inner_kernel
from .punctuation import BEGIN, END, LONGEST_PAIR, SINGLE

#: Where a label's tags are in a row of scores: tag 0 is O, and label k's tags are 4k + these.
I_TAG, B_TAG, E_TAG, S_TAG = 1, 2, 3, 4
#: The column of the closed state. Label k's is 1 + k.
CLOSED = 0
NO_LABEL = -1
_IMPOSSIBLE = -1e30


class Paths(NamedTuple):
    """The best path to each state, with a row per boundary."""

    values: np.ndarray
    #: Where the state's chunk starts. For the closed state, the last chunk or outside token.
    starts: np.ndarray
    #: The label of that last chunk.
    labels: np.ndarray


@inner_kernel
def _cost(barred: int, prefix: int) -> float:
    return _IMPOSSIBLE if barred & prefix else 0.0


@inner_kernel
def _close_if_better(paths: Paths, end: int, value: float, start: int, label: int) -> None:
    if value > paths.values[end, CLOSED]:
        paths.values[end, CLOSED] = value
        paths.starts[end, CLOSED] = start
        paths.labels[end] = label


@inner_kernel
def _leave_outside(scores: np.ndarray, token: int, paths: Paths) -> None:
    paths.values[token + 1, CLOSED] = paths.values[token, CLOSED] + scores[token, 0]
    paths.starts[token + 1, CLOSED] = token
    paths.labels[token + 1] = NO_LABEL
    for state in range(1, paths.values.shape[1]):
        paths.values[token + 1, state] = _IMPOSSIBLE


@inner_kernel
def _take_token(scores: np.ndarray, barred: np.ndarray, token: int, paths: Paths) -> None:
    values, starts, bars = paths.values, paths.starts, barred[token]
    for label in range(values.shape[1] - 1):
        tag, state = 4 * label, 1 + label
        inside, closed = values[token, state], values[token, CLOSED]
        ended = inside + scores[token, tag + E_TAG] + _cost(bars, END)
        _close_if_better(paths, token + 1, ended, starts[token, state], label)
        alone = closed + scores[token, tag + S_TAG] + _cost(bars, SINGLE)
        _close_if_better(paths, token + 1, alone, token, label)
        begun = closed + scores[token, tag + B_TAG] + _cost(bars, BEGIN)
        going_on = inside + scores[token, tag + I_TAG]
        values[token + 1, state] = begun if begun > going_on else going_on
        starts[token + 1, state] = token if begun > going_on else starts[token, state]


@inner_kernel
def _take_whole_pair(
    scores: np.ndarray, barred: np.ndarray, first: int, last: int, paths: Paths
) -> None:
    values, starts = paths.values, paths.starts
    for label in range(values.shape[1] - 1):
        tag, state = 4 * label, 1 + label
        begun = values[first, CLOSED] + scores[first, tag + B_TAG] + _cost(barred[first], BEGIN)
        inside, start = values[first, state] + scores[first, tag + I_TAG], starts[first, state]
        if begun > inside:
            inside, start = begun, first
        for token in range(first + 1, last):
            inside += scores[token, tag + I_TAG]
        ended = inside + scores[last, tag + E_TAG] + _cost(barred[last], END)
        _close_if_better(paths, last + 1, ended, start, label)
        values[last + 1, state] = inside + scores[last, tag + I_TAG]
        starts[last + 1, state] = start


@inner_kernel
def search(scores: np.ndarray, barred: np.ndarray, partner: np.ndarray, paths: Paths) -> None:
    for state in range(paths.values.shape[1]):
        paths.values[0, state] = 0.0 if state == CLOSED else _IMPOSSIBLE
    for token in range(len(scores)):
        _leave_outside(scores, token, paths)
        if partner[token] == 0:
            _take_token(scores, barred, token, paths)
        elif -LONGEST_PAIR <= partner[token] < 0:
            _take_whole_pair(scores, barred, token + partner[token], token, paths)
