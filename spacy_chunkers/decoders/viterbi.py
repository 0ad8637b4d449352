"""Viterbi decoding of first and second order.

`scores[i, b]` is the score of tag `b` at token `i`. `moves[a, b]` is the score of `b` after
`a`; its last two rows score each tag as a sentence's first and as its last. Illegal moves
and the padding of each row are minus infinity. `triples[a * (n + 1) + b, c]` scores `c`
after `a` and `b`, where tag `n` is the start of the sentence; it is empty for first order.
"""

import numpy as np

from ..errors import ChunkerError
from ..kernels.jit import inner_kernel, kernel
from ..kernels.simd import LANES, add, largest, load, maximum, padded, splat, store, subtract

#: The most floats that the table for one sentence may hold: 4 GB.
MAX_LATTICE = 2**30


def legal_moves(legal: np.ndarray) -> np.ndarray:
    """`moves` that score 0 where they are legal."""
    moves = np.full((len(legal), padded(legal.shape[1])), -np.inf, np.float32)
    moves[:, : legal.shape[1]][legal] = 0
    return moves


@kernel
def first_order_path(
    scores: np.ndarray, moves: np.ndarray, lattice: np.ndarray, path: np.ndarray
) -> None:
    """Keep only best scores on the way forward, and find the tags again on the way back."""
    n_tags, width = len(moves) - 2, moves.shape[1]
    for lane in range(0, width, LANES):
        store(lattice, lane, add(load(scores, lane), load(moves, n_tags * width + lane)))
    peak = splat(0.0)
    for token in range(1, len(scores)):
        best_of_all = splat(-np.inf)
        for lane in range(0, width, LANES):
            # Two running maxima hide the latency of each. With an odd number of tags, the
            # extra one is padding, whose score is minus infinity.
            even = odd = splat(-np.inf)
            for tag in range(0, n_tags, 2):
                at = tag * width + lane
                even = maximum(even, add(splat(lattice[token - 1, tag]), load(moves, at)))
                odd = maximum(odd, add(splat(lattice[token - 1, tag + 1]), load(moves, at + width)))
            # Subtracting the last peak keeps floats exact enough on a very long sentence.
            best = add(subtract(maximum(even, odd), peak), load(scores, token * width + lane))
            store(lattice, token * width + lane, best)
            best_of_all = maximum(best_of_all, best)
        peak = splat(largest(best_of_all))
    following = -1
    for token in range(len(scores) - 1, -1, -1):
        top, chosen = np.float32(-np.inf), 0
        for tag in range(n_tags):
            move = moves[n_tags + 1, tag] if following < 0 else moves[tag, following]
            if lattice[token, tag] + move > top:
                top, chosen = lattice[token, tag] + move, tag
        path[token] = following = chosen


@inner_kernel
def second_order_path(
    scores: np.ndarray,
    moves: np.ndarray,
    triples: np.ndarray,
    lattice: np.ndarray,
    path: np.ndarray,
) -> None:
    """`lattice[i * (n + 1) + b, c]` is the best score with `b` at token `i - 1` and `c` at `i`."""
    n_tags, width, last = len(moves) - 2, moves.shape[1], len(scores) - 1
    states = n_tags + 1
    peak = splat(0.0)
    for token in range(last + 1):
        best_of_all = splat(-np.inf)
        for middle in range(states):
            for lane in range(0, width, LANES):
                best = splat(-np.inf)
                if token == 0 and middle == n_tags:
                    best = load(triples, (n_tags * states + n_tags) * width + lane)
                elif token > 0 and middle < n_tags:
                    for first in range(states):
                        so_far = lattice[(token - 1) * states + first, middle]
                        if so_far > -np.inf:
                            triple = load(triples, (first * states + middle) * width + lane)
                            best = maximum(best, add(splat(so_far), triple))
                best = add(subtract(best, peak), load(moves, middle * width + lane))
                best = add(best, load(scores, token * width + lane))
                store(lattice, (token * states + middle) * width + lane, best)
                best_of_all = maximum(best_of_all, best)
        peak = splat(largest(best_of_all))
    top, previous, current = np.float32(-np.inf), 0, 0
    for middle in range(states):
        for tag in range(n_tags):
            score = lattice[last * states + middle, tag] + moves[n_tags + 1, tag]
            if score > top:
                top, previous, current = score, middle, tag
    path[last] = current
    for token in range(last - 1, -1, -1):
        path[token] = previous
        top, chosen = np.float32(-np.inf), 0
        for first in range(states):
            score = lattice[token * states + first, previous]
            score += triples[first * states + previous, current]
            if score > top:
                top, chosen = score, first
        previous, current = chosen, previous


@kernel
def _first_order_paths(
    scores: np.ndarray,
    offsets: np.ndarray,
    moves: np.ndarray,
    lattice: np.ndarray,
    tags: np.ndarray,
) -> None:
    for sentence in range(len(offsets) - 1):
        start, end = offsets[sentence], offsets[sentence + 1]
        first_order_path(scores[start:end], moves, lattice, tags[start:end])


@kernel
def _second_order_paths(
    scores: np.ndarray,
    offsets: np.ndarray,
    moves: np.ndarray,
    triples: np.ndarray,
    lattice: np.ndarray,
    tags: np.ndarray,
) -> None:
    for sentence in range(len(offsets) - 1):
        start, end = offsets[sentence], offsets[sentence + 1]
        second_order_path(scores[start:end], moves, triples, lattice, tags[start:end])


def make_lattice(longest: int, moves: np.ndarray, order: int) -> np.ndarray:
    per_token = len(moves) - 1 if order == 2 else 1
    limit = MAX_LATTICE // (per_token * moves.shape[1])
    if longest > limit:
        raise ChunkerError(
            f"A sentence has {longest:,} tokens, and this model takes at most {limit:,}. "
            "Set sentence boundaries first, with nlp.add_pipe('sentencizer', first=True)."
        )
    return np.empty((longest * per_token, moves.shape[1]), np.float32)


def check_chain(scores: np.ndarray, offsets: np.ndarray, moves: np.ndarray) -> int:
    """Check the arrays of a chain, and return the length of its longest sentence."""
    lengths = offsets[1:] - offsets[:-1]
    if (
        scores.shape != (offsets[-1], padded(len(moves) - 2))
        or moves.shape[1] != scores.shape[1]
        or offsets[0] != 0
        or (lengths < 1).any()
    ):
        raise ChunkerError("The scores do not fit the sentences and tags. Pass a padded row each.")
    return int(lengths.max(initial=0))


def viterbi(
    scores: np.ndarray, offsets: np.ndarray, moves: np.ndarray, triples: np.ndarray | None = None
) -> np.ndarray:
    """The best tags for each sentence."""
    longest = check_chain(scores, offsets, moves)
    tags = np.empty(len(scores), np.int32)
    if triples is None or not len(triples):
        _first_order_paths(scores, offsets, moves, make_lattice(longest, moves, 1), tags)
    elif triples.shape != ((len(moves) - 1) ** 2, moves.shape[1]):
        raise ChunkerError("The trigram scores do not fit the tags. Pass a row per pair of tags.")
    else:
        _second_order_paths(scores, offsets, moves, triples, make_lattice(longest, moves, 2), tags)
    return tags
