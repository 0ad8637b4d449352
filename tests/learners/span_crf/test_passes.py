"""Training against a plain NumPy version that keeps each part of a weight, and sums all paths."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given

from spacy_chunkers import Spans
from spacy_chunkers.features.hashing import Templates
from spacy_chunkers.learners.papers.perceptron.passes import NEGLIGIBLE_GRADIENT
from spacy_chunkers.learners.span_crf.calibration import fit_calibration
from spacy_chunkers.learners.span_crf.passes import Recipe
from spacy_chunkers.learners.span_crf.products import add_dense_scores
from spacy_chunkers.learners.span_crf.trainer import SpanTrainer
from spacy_chunkers.schemes import Scheme

from ...helpers import random_data, seeds

SCHEME = Scheme("IOBES", 2)
N_TAGS, N_DENSE, PENALTY = len(SCHEME), 32, 0.7
#: A tag's weights are those of the parts times this: its own, its label's and its position's.
SHARES = np.vstack(
    [
        0.6 * np.eye(N_TAGS),
        0.8 * (SCHEME.label == np.arange(2)[:, None]),
        0.8 * (SCHEME.prefix == np.array(list("IBES"))[:, None]),
    ]
)


def marginals(scores):
    """And log Z."""
    tokens, legal, expected = np.arange(len(scores)), SCHEME.legal, np.zeros_like(scores)
    for path in product(range(N_TAGS), repeat=len(scores)):
        if legal[[N_TAGS, *path[:-1]], path].all() and legal[-1, path[-1]]:
            expected[tokens, path] += np.exp(scores[tokens, path].sum())
    return expected / expected[0].sum(), np.log(expected[0].sum())


def loss_and_gradient(scores, targets, recipe):
    """Of the softmax-margin loss, by the tags' scores. The targets count as fixed."""
    costed = scores - recipe.margin * targets
    costed[:, 0] += recipe.miss_margin * (1 - targets[:, 0])
    expected, log_z = marginals(costed)
    return log_z - (targets * (scores - recipe.margin * targets)).sum(), expected - targets


def targets_of(scores, gold, data):
    """The marginals of the paths that agree with the gold. A rejected span is one token here."""
    is_open = np.isin(np.arange(len(gold)), data.unknown) & (gold == 0)
    agreeing = np.where(is_open[:, None] | np.eye(N_TAGS, dtype=bool)[gold], scores, -np.inf)
    agreeing[is_open, 1:] -= PENALTY
    agreeing[data.rejected.start, 4 * data.rejected.label + 4] = -np.inf
    return marginals(agreeing)[0]


@pytest.mark.parametrize("has_gaps", [False, True])
@given(seeds)
def test_a_step_follows_the_gradient_of_each_part(has_gaps, seed):
    data = random_data(seed, 1, longest=3 if has_gaps else 4)
    random = np.random.default_rng(seed)
    if has_gaps:
        unknown = np.flatnonzero(random.random(data.sentences.n_tokens) < 0.7)
        wrong = np.setdiff1d(unknown, data.spans.tokens())[:1]
        data = replace(data, unknown=unknown, rejected=Spans(wrong, wrong + 1, wrong % 2))
    size = data.sentences.n_tokens
    rows = random.integers(-60, 60, (size, N_DENSE)).astype(np.int8)
    prior = random.normal(size=(size, 16)).astype(np.float32)
    trainer = SpanTrainer(data, rows, Templates.parse(["word[0]", "tag[-1]"]), 2, prior=prior)
    recipe = Recipe(sparse_rate=100.0, sparse_dropout=0.0, dense_dropout=0.0)
    dense, n_rows = trainer.start_dense(recipe, random), len(trainer.table) + 1
    dense.weights[:, :N_TAGS] = random.normal(0, 0.3, (N_DENSE, N_TAGS))
    trainer.weights = np.zeros((n_rows, 16), np.float32)
    trainer.weights[1:, :N_TAGS] = random.normal(0, 0.5, (n_rows - 1, N_TAGS))
    trainer.row_of, trainer.n_rows[0] = np.arange(n_rows, dtype=np.int32), n_rows
    # A large past gradient makes AdaGrad's sparse step a constant: 100 / sqrt(10^6).
    trainer.energy = np.full((n_rows, 1), 1e6, np.float32)

    sparse, weights = (
        trainer.weights[:, :N_TAGS].astype(float),
        dense.weights[:, :N_TAGS].astype(float),
    )
    features, gold, energy = trainer.corpus.rows, trainer.corpus.gold, dense.energy.astype(float)
    scores = sparse[features].sum(axis=1) + rows / 127 @ weights + prior[:, :N_TAGS]
    targets = targets_of(scores, gold, data)
    loss, gradient = loss_and_gradient(scores, targets, recipe)
    for token in np.flatnonzero(np.abs(gradient).sum(axis=1) / 2 > NEGLIGIBLE_GRADIENT):
        of_parts = SHARES @ gradient[token]
        sparse[features[token]] -= 0.1 * of_parts @ SHARES
        energy += of_parts**2
        step = recipe.dense_rate * of_parts / np.sqrt(energy)
        weights -= np.outer(rows[token] / 127, step @ SHARES)

    found_loss, n_expected = trainer.dense_pass(dense, np.array([0]), recipe, random, PENALTY)
    assert n_expected == pytest.approx(targets[gold == 0][:, SCHEME.opens].sum(), abs=1e-3)
    assert found_loss == pytest.approx(loss, abs=1e-3)
    assert dense.weights[:, :N_TAGS] == pytest.approx(weights, abs=1e-3)
    assert trainer.weights[:, :N_TAGS] == pytest.approx(sparse, abs=1e-3)
    assert not dense.weights[:, N_TAGS:].any() and not trainer.weights[:, N_TAGS:].any()


@given(seeds)
def test_dense_scores_are_a_matrix_product(seed):
    random = np.random.default_rng(seed)
    rows = random.integers(-127, 128, (random.integers(1, 11), 48)).astype(np.int8)
    weights = random.normal(size=(48, 32)).astype(np.float32)
    scores = np.ones((len(rows), 32), np.float32)
    add_dense_scores(rows, weights, scores)
    assert scores == pytest.approx(1 + rows / 127 @ weights, abs=1e-4)


def test_calibration_finds_the_slope_and_the_shift():
    random = np.random.default_rng(0)
    logits = random.normal(1, 3, 20_000)
    is_right = random.random(len(logits)) < 1 / (1 + np.exp(-(0.8 * logits + 0.3)))
    assert fit_calibration(1 / (1 + np.exp(-logits)), is_right) == pytest.approx(
        (0.8, 0.3), abs=0.05
    )
