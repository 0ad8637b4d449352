"""Tagging with one system, token by token, in a beam (section 3.2)."""

import numpy as np

from ....arrays import Sentences
from ....features.hashing import Templates, add_history
from ....features.table import find_rows
from ....kernels.jit import allocating_kernel, inner_kernel, kernel
from ....kernels.simd import LANES, add, load, multiply, prefetch, splat, store
from .expansion import expand_token
from .machine import Machine, Tables


@kernel
def decide(
    tables: Tables, keys: np.ndarray, expanded: np.ndarray, rows: np.ndarray, decisions: np.ndarray
) -> None:
    """Every pair's decision value for one token's feature keys."""
    extent, pairs, values, dense = tables.extent, tables.pairs, tables.values, tables.dense
    width = len(decisions)
    expand_token(keys, expanded)
    find_rows(tables.slots, expanded, rows)
    for row in rows:
        prefetch(extent, 2 * row)
    for row in rows:
        if extent[row, 1] < 0:
            for lane in range(0, width, 2 * LANES):
                prefetch(dense, extent[row, 0] * width + lane)
        else:
            for at in range(extent[row, 0], extent[row, 1], LANES):
                prefetch(pairs, at)
                prefetch(values, at)
    decisions[:] = 0
    for column, row in enumerate(rows):
        if extent[row, 1] < 0:
            factor = splat(tables.factors[column] * tables.scale)
            for lane in range(0, width, LANES):
                part = multiply(factor, load(dense, extent[row, 0] * width + lane))
                store(decisions, lane, add(load(decisions, lane), part))
    for column, row in enumerate(rows):
        for at in range(extent[row, 0], extent[row, 1]):
            decisions[pairs[np.uint64(at)]] += tables.factors[column] * values[np.uint64(at)]


@inner_kernel
def _count_votes(decisions: np.ndarray, votes: np.ndarray) -> None:
    votes[:], pair = 0, 0
    for first in range(len(votes)):
        wins = 0
        for second in range(first + 1, len(votes)):
            won = decisions[np.uint64(pair)] >= 0
            wins += won
            votes[np.uint64(second)] += 1 - won
            pair += 1
        votes[first] += wins


@allocating_kernel
def _decode(
    tables: Tables,
    classes: np.ndarray,
    keys: np.ndarray,
    history: np.ndarray,
    offsets: np.ndarray,
    step: int,
    chosen: np.ndarray,
    parents: np.ndarray,
    tags: np.ndarray,
) -> None:
    """Keep the paths with the most pairwise votes. Ties go to the commoner class."""
    beam = chosen.shape[1]
    earlier, complete = np.empty(history.max() + 1, np.int64), np.empty(len(history), np.uint64)
    expanded = np.empty(len(tables.factors), np.uint64)
    rows = np.empty(len(tables.factors), np.int32)
    decisions = np.empty(tables.dense.shape[1], np.float32)
    votes = np.empty((beam, len(classes)), np.int64)
    totals = np.zeros(beam, np.int64)
    for sentence in range(len(offsets) - 1):
        length = offsets[sentence + 1] - offsets[sentence]
        origin = offsets[sentence] if step == 1 else offsets[sentence + 1] - 1
        alive = 1
        for done in range(length):
            for path in range(alive):
                at = path
                for back in range(1, len(earlier)):
                    earlier[back] = -1
                    if back <= done:
                        earlier[back], at = chosen[done - back, at], parents[done - back, at]
                add_history(keys[origin + step * done], history, earlier, complete)
                decide(tables, complete, expanded, rows, decisions)
                _count_votes(decisions, votes[path])
                for index in range(len(classes)):
                    votes[path, index] += totals[path]
            survivors = min(beam, alive * len(classes))
            for rank in range(survivors):
                path, index = divmod(int(votes[:alive].argmax()), len(classes))
                chosen[done, rank], parents[done, rank] = classes[index], path
                totals[rank], votes[path, index] = votes[path, index], -1
            alive = survivors
        at = 0
        for done in range(length - 1, -1, -1):
            tags[origin + step * done], at = chosen[done, at], parents[done, at]


def decode(
    machine: Machine,
    templates: Templates,
    sentences: Sentences,
    keys: np.ndarray,
    step: int,
    beam_width: int = 1,
) -> np.ndarray:
    """A tag per token. `keys` is `templates.keys(sentences)`, which all systems share."""
    assert keys.shape == (sentences.n_tokens, len(templates))
    assert machine.keys.shape[1] == len(templates)
    tags = np.empty(sentences.n_tokens, np.int32)
    chosen, parents = np.empty((2, sentences.longest, beam_width), np.int32)
    history, offsets = templates.history, sentences.offsets
    _decode(machine.tables, machine.classes, keys, history, offsets, step, chosen, parents, tags)
    return tags
