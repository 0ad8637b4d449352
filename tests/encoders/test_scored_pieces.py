from itertools import combinations, pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_chunkers.arrays import offsets_of
from spacy_chunkers.encoders.network.embedding import MAX_PIECE_WEIGHT, PieceLayers
from spacy_chunkers.encoders.scored_pieces import WORD_START, ScoredPieces, letters_of, piece_key
from spacy_chunkers.errors import ChunkerError
from spacy_chunkers.kernels.integers import ONE

from ..helpers import seeds

WIDTH = 16
STRINGS = ["".join(letters) for size in (1, 2, 3) for letters in product("aßЯ", repeat=size)]
words = st.lists(st.text("aßЯ?", min_size=1, max_size=7).filter(lambda w: not w.isupper()))


def random_table(random):
    """No piece has a question mark."""
    known = [WORD_START, *(start + piece for start in ("", WORD_START) for piece in STRINGS)]
    pieces = [p for p in known if len(p) == 1 or random.random() < 0.5]
    return pieces, {
        "keys": np.array(list(map(piece_key, pieces)), np.uint64),
        "scores": random.uniform(-12, -2, len(pieces)).astype(np.float32),
        "weights": random.integers(-31, 32, (len(pieces), WIDTH)).astype(np.int8),
        "scales": random.uniform(0.02, 0.1, len(pieces)).astype(np.float32),
    }


def all_cuts(text):
    return [
        [text[start:end] for start, end in pairwise((0, *inner, len(text)))]
        for size in range(len(text))
        for inner in combinations(range(1, len(text)), size)
    ]


def total_score(cut, scores):
    return sum(scores.get(piece, -np.inf) for piece in cut)


def best_descriptions(word, pieces, state):
    """By trying every cut. Cuts that have the same pieces in another order tie."""
    text, scores = WORD_START + word, dict(zip(pieces, state["scores"].tolist(), strict=True))
    vectors = dict(zip(pieces, state["weights"] * state["scales"][:, None], strict=True))
    scores["?"], vectors["?"] = -100, np.zeros(WIDTH)
    cuts = all_cuts(text)
    totals = [total_score(cut, scores) for cut in cuts]
    for cut, total in zip(cuts, totals, strict=True):
        if total > max(totals) - 1e-6:
            rows = [vectors[piece] for piece in cut if piece != WORD_START]
            yield np.r_[rows[0], rows[-1], np.mean(rows, axis=0)]


@given(seeds, words)
def test_a_word_is_cut_as_brute_force_cuts_it(seed, words):
    pieces, state = random_table(np.random.default_rng(seed))
    described = ScoredPieces(state).describe(letters_of(words)) / ONE
    for word, row in zip(words, described, strict=True):
        assert any(
            abs(row - best).max() < 1 / ONE for best in best_descriptions(word, pieces, state)
        )


@given(seeds, st.lists(st.text("aßЯ", min_size=1, max_size=7), min_size=1))
def test_a_text_is_covered_by_the_pieces_that_brute_force_chooses(seed, runs):
    pieces, state = random_table(np.random.default_rng(seed))
    scores = dict(zip(pieces, state["scores"].tolist(), strict=True))
    text, offsets = "".join(runs), offsets_of(list(map(len, runs)))
    is_cut = np.isin(np.arange(len(text)), offsets)
    rows, starts = ScoredPieces(state).cover(np.array(list(map(ord, text))), is_cut)
    cut = [text[start:end] for start, end in pairwise([*np.unique(starts), len(text)])]
    assert set(offsets[:-1]) <= set(starts)
    assert [pieces[row - 1] for row in rows] == [piece for piece in cut for _ in piece]
    best = sum(max(total_score(one, scores) for one in all_cuts(run)) for run in runs)
    assert total_score(cut, scores) == pytest.approx(best)


def test_spellings_that_are_read_alike():
    assert (
        letters_of(["GRÜNE", "cafe\u0301", "—", "„"]) == letters_of(["grüne", "café", "-", '"'])
    ).all()
    assert (letters_of(["Sie", "é"]) != letters_of(["sie", "e"])).any(axis=1).all()


def random_layers(random, largest=MAX_PIECE_WEIGHT):
    def layer(n_outputs, n_inputs):
        return {
            "weights": random.integers(-largest, largest + 1, (n_outputs, n_inputs), np.int16),
            "scales": np.full(n_outputs, 0.2 / largest, np.float32),
            "biases": random.normal(size=n_outputs).astype(np.float32),
        }

    table = random_table(random)[1]
    return {"table": table, "hidden": layer(256, 3 * WIDTH), "output": layer(128, 256)}


@given(seeds, words)
def test_the_layers_compute_what_floats_do(seed, words):
    state = random_layers(np.random.default_rng(seed))

    def affine(name, inputs):
        layer = state[name]
        return inputs @ layer["weights"].T * layer["scales"] + layer["biases"]

    layers = PieceLayers(state)
    described = layers.pieces.describe(letters_of(words)) / ONE
    expected = affine("output", np.maximum(affine("hidden", described), 0))
    assert layers.vectors(words, np.zeros(len(words), np.int64))[: len(words)] == pytest.approx(
        expected, abs=0.02
    )


def test_weights_whose_sums_could_overflow_are_refused():
    with pytest.raises(ChunkerError, match="invalid weights"):
        PieceLayers(random_layers(np.random.default_rng(0), 2 * MAX_PIECE_WEIGHT))
