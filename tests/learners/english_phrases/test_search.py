"""The choice of phrases against brute force."""

from itertools import combinations, product

import numpy as np
from hypothesis import given

from spacy_chunkers.kernels.jit import kernel
from spacy_chunkers.learners.english_phrases import outputs
from spacy_chunkers.learners.english_phrases.outputs import (
    N_DISTANCES,
    N_LABELS,
    N_OUTPUTS,
    PAIR_WIDTH,
)
from spacy_chunkers.learners.english_phrases.search import (
    MOST_PHRASES_PER_TOKEN,
    Room,
    find_phrases,
)
from spacy_chunkers.learners.english_phrases.weights import PairScorer

from ...helpers import seeds
from .helpers import pair_scores


@kernel
def search(scorer, rows, is_edge, room, found, chances):
    return find_phrases(scorer, rows, is_edge, room, found, chances)


def cross(one, other):
    return one[0] < other[0] < one[1] < other[1] or other[0] < one[0] < other[1] < one[1]


def brute_force(scorer, rows, is_edge):
    """Of all sets of extents that do not cross, the one whose best extents score highest."""
    opens, closes = (rows[:, at : at + N_LABELS] for at in (outputs.OPENS, outputs.CLOSES))
    scores = pair_scores(scorer, rows, outputs.AS_FIRST, outputs.AS_LAST) + opens[:, None] + closes
    extents = {
        (start, end): scores[start, end - 1]
        for start, end in combinations(np.flatnonzero(is_edge).tolist(), 2)
        if min(opens[start].max(), closes[end - 1].max()) > outputs.LEAST_EDGE_SCORE
        and scores[start, end - 1].max() > 0
    }
    ranked = sorted(extents, key=lambda extent: -extents[extent].max())
    for flags in product([True, False], repeat=len(ranked)):
        chosen = [extent for extent, is_taken in zip(ranked, flags, strict=True) if is_taken]
        if not any(cross(*pair) for pair in combinations(chosen, 2)):
            return {
                (*extent, label): 1 / (1 + np.exp(-score))
                for extent in chosen
                for label, score in enumerate(extents[extent])
                if score > 0
            }


@given(seeds)
def test_the_search_finds_what_brute_force_does(seed):
    random = np.random.default_rng(seed)
    n_tokens = int(random.integers(1, 6))

    def draw(*shape):
        return random.standard_normal(shape, np.float32)

    scorer = {
        "distances": draw(N_DISTANCES, PAIR_WIDTH),
        "weights": draw(N_LABELS, PAIR_WIDTH) / 3,
        "biases": draw(N_LABELS),
    }
    rows, is_edge = draw(n_tokens, N_OUTPUTS), random.random(n_tokens + 1) < 0.9
    rows[:, outputs.OPENS : outputs.VERB_PARTS] -= 6 * (random.random((n_tokens, 1)) < 0.15)
    found = np.empty((MOST_PHRASES_PER_TOKEN * n_tokens, 3), np.int64)
    chances = np.empty(len(found), np.float32)
    count = search(PairScorer(**scorer), rows, is_edge, Room.of(n_tokens), found, chances)
    expected = brute_force(scorer, rows, is_edge)
    assert sorted(map(tuple, found[:count].tolist())) == sorted(expected)
    assert np.allclose(chances[:count], [expected[tuple(row)] for row in found[:count]], atol=1e-4)
