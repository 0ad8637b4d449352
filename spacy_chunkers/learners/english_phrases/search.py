"""Choosing the phrases of one sentence, from the rows of outputs of its tokens.

Only a likely first word is paired with a likely last one, as in Carreras & Màrquez (2003). The
pairs that are phrases with a chance above one half are then taken by falling score, without any
that crosses one already taken.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inner_kernel
from .outputs import (
    AS_FIRST,
    AS_LAST,
    CLOSES,
    LEAST_EDGE_SCORE,
    LONGEST,
    N_LABELS,
    OPENS,
    PAIR_WIDTH,
)
from .weights import PairScorer, pair_score, pair_up

#: Spans that do not cross are fewer than two for each token, and each may have every label.
MOST_PHRASES_PER_TOKEN = 2 * N_LABELS
#: The columns of a candidate. Its scores for the labels follow its best one.
_FIRST, _LAST, _BEST, _SCORES = range(4)


class Room(NamedTuple):
    pair: np.ndarray
    lasts: np.ndarray
    candidates: np.ndarray

    @classmethod
    def of(cls, longest: int) -> "Room":
        assert longest <= LONGEST
        return cls(
            pair=np.empty(PAIR_WIDTH, np.float32),
            lasts=np.empty(longest, np.int64),
            candidates=np.empty((longest * (longest + 1) // 2, _SCORES + N_LABELS), np.float32),
        )


@inner_kernel
def _is_likely(rows: np.ndarray, token: int, edge: int) -> bool:
    is_likely = False
    for label in range(N_LABELS):
        is_likely |= rows[token, edge + label] > LEAST_EDGE_SCORE
    return is_likely


@inner_kernel
def _score_candidates(scorer: PairScorer, rows: np.ndarray, is_edge: np.ndarray, room: Room) -> int:
    pair, lasts, candidates = room
    width, n_lasts, count = rows.shape[1], 0, 0
    for first in range(len(rows) - 1, -1, -1):
        if is_edge[first + 1] and _is_likely(rows, first, CLOSES):
            lasts[n_lasts] = first
            n_lasts += 1
        if not is_edge[first] or not _is_likely(rows, first, OPENS):
            continue
        for last in lasts[:n_lasts]:
            as_first, as_last = first * width + AS_FIRST, last * width + AS_LAST
            pair_up(scorer, rows, as_first, as_last, last - first, pair)
            best = np.float32(0)
            for label in range(N_LABELS):
                edges = rows[first, OPENS + label] + rows[last, CLOSES + label]
                candidates[count, _SCORES + label] = pair_score(scorer, pair, label) + edges
                best = max(best, candidates[count, _SCORES + label])
            if best > 0:
                candidates[count, _FIRST] = first
                candidates[count, _LAST] = last
                candidates[count, _BEST] = best
                count += 1
    return count


@inner_kernel
def _without_crossing(candidates: np.ndarray, count: int, chosen: int) -> int:
    """Drop a candidate and those that cross it. Returns how many are left."""
    first, last, kept = candidates[chosen, _FIRST], candidates[chosen, _LAST], 0
    for other in range(count):
        its_first, its_last = candidates[other, _FIRST], candidates[other, _LAST]
        crosses = its_first < first <= its_last < last or first < its_first <= last < its_last
        if other != chosen and not crosses:
            for column in range(candidates.shape[1]):
                candidates[kept, column] = candidates[other, column]
            kept += 1
    return kept


@inner_kernel
def find_phrases(
    scorer: PairScorer,
    rows: np.ndarray,
    is_edge: np.ndarray,
    room: Room,
    found: np.ndarray,
    chances: np.ndarray,
) -> int:
    """Fill the first rows of `found` with start, end and label, and return their number.

    `is_edge` says whether a phrase may start or end before each token, and after the last.
    """
    candidates, n_found = room.candidates, 0
    count = _score_candidates(scorer, rows, is_edge, room)
    while count:
        chosen = int(candidates[:count, _BEST].argmax())
        for label in range(N_LABELS):
            score = candidates[chosen, _SCORES + label]
            if score > 0:
                found[n_found, 0] = candidates[chosen, _FIRST]
                found[n_found, 1] = candidates[chosen, _LAST] + 1
                found[n_found, 2] = label
                chances[n_found] = 1 / (1 + np.exp(-score))
                n_found += 1
        count = _without_crossing(candidates, count, chosen)
    return n_found
