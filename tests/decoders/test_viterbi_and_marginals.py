from itertools import product

import numpy as np
import pytest
from hypothesis import given

from spacy_chunkers import ChunkerError
from spacy_chunkers.decoders.marginals import span_probabilities
from spacy_chunkers.decoders.viterbi import legal_moves, make_lattice, viterbi
from spacy_chunkers.schemes import SCHEMES, Scheme, all_legal

from ..helpers import seeds, triples


def random_chain(seed, legal, longest=4):
    random, moves = np.random.default_rng(seed), legal_moves(legal)

    def noise(rows):
        return random.normal(size=(rows, moves.shape[1])).astype(np.float32)

    return (
        noise(random.integers(1, longest + 1)),
        moves + noise(len(moves)),
        noise((len(moves) - 1) ** 2),
    )


def path_score(path, scores, moves, trigrams=None):
    n = len(moves) - 2
    padded = [n, n, *path]
    total = moves[n + 1, path[-1]]
    for i, tag in enumerate(path):
        total += scores[i, tag] + moves[padded[i + 1], tag]
        total += 0 if trigrams is None else trigrams[padded[i] * (n + 1) + padded[i + 1], tag]
    return float(total)


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("name", [*SCHEMES, 1, 16, 17])
@given(seed=seeds)
def test_viterbi_equals_brute_force(name, order, seed):
    legal = Scheme(name, 1).legal if name in SCHEMES else all_legal(name)
    scores, moves, trigrams = random_chain(seed, legal, 4 if name in SCHEMES else 2)
    trigrams = trigrams if order == 2 else None
    paths = product(range(legal.shape[1]), repeat=len(scores))
    best = max(paths, key=lambda path: path_score(path, scores, moves, trigrams))
    offsets = np.array([0, len(scores), 2 * len(scores)])
    assert viterbi(np.vstack([scores, scores]), offsets, moves, trigrams).tolist() == [*best, *best]


@given(seeds)
def test_span_probabilities_equal_enumeration(seed):
    scheme = Scheme("IOBES", 1)
    scores, moves, _ = random_chain(seed, scheme.legal)
    offsets, paths = np.array([0, len(scores)]), list(product(range(5), repeat=len(scores)))
    masses = np.exp([path_score(path, scores, moves) for path in paths])
    readings = [
        (triples(scheme.decode(np.array(p), offsets)), m)
        for p, m in zip(paths, masses, strict=True)
        if m
    ]
    tags = viterbi(scores, offsets, moves)
    spans = scheme.decode(tags, offsets)
    expected = [
        sum(m for found, m in readings if span in found) / masses.sum() for span in triples(spans)
    ]
    assert span_probabilities(scores, offsets, moves, tags, spans) == pytest.approx(
        expected, abs=1e-4
    )


@given(seeds)
def test_extreme_scores_still_give_probabilities(seed):
    scheme = Scheme("IOBES", 3)
    scores, moves, _ = random_chain(seed, scheme.legal, 40)
    scores, moves, offsets = scores * 500, moves * 500, np.array([0, len(scores)])
    tags = viterbi(scores, offsets, moves)
    chances = span_probabilities(scores, offsets, moves, tags, scheme.decode(tags, offsets))
    assert ((chances >= 0) & (chances <= 1)).all()


def test_wrong_shapes_and_sizes_never_reach_a_kernel():
    moves = legal_moves(all_legal(3))
    with pytest.raises(ChunkerError, match="do not fit"):
        viterbi(np.zeros((2, 16), np.float32), np.array([0, 3]), moves)
    with pytest.raises(ChunkerError, match="sentencizer"):
        make_lattice(10**9, moves, 1)
