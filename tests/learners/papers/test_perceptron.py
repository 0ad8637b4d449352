"""The chain's training against slow, plain versions of the equations."""

from collections import Counter
from itertools import product

import numpy as np
import pytest
from hypothesis import given

from spacy_chunkers.features.hashing import Templates
from spacy_chunkers.learners.papers.perceptron import passes
from spacy_chunkers.learners.papers.perceptron.model import transition_keys
from spacy_chunkers.learners.papers.perceptron.trainer import ChainTrainer, Objective
from spacy_chunkers.schemes import all_legal

from ...helpers import random_data, seeds

N_TAGS = 3


class Setup:
    """A trainer with random weights, so that no two paths tie."""

    def __init__(self, seed, order, n_sentences):
        data = random_data(seed, n_sentences, n_tags=N_TAGS)
        self.trainer = trainer = ChainTrainer(
            Templates.parse(["word[0]", "tag[-1] word[1]"]), order
        )
        self.corpus = passes.Corpus(trainer.rows(data.sentences), data.tags, data.sentences.offsets)
        self.moves, self.triples = map(trainer.table.add, transition_keys(N_TAGS, order))
        self.random = np.random.default_rng(seed)
        trainer.weights = np.zeros((len(trainer.table) + 1, 16), np.float32)
        trainer.weights[1:, :N_TAGS] = self.random.normal(size=(len(trainer.table), N_TAGS))
        trainer.row_of = np.arange(len(trainer.weights), dtype=np.int32)
        trainer.n_rows[0] = len(trainer.weights)
        self.weights = trainer.weights.astype(float)

    def paths(self, sentence):
        """The gold path, and Φ for every path."""
        start, end = self.corpus.offsets[sentence : sentence + 2]
        features = {}
        for path in product(range(N_TAGS), repeat=end - start):
            phi, padded = np.zeros_like(self.weights), [N_TAGS, N_TAGS, *path]
            for i, tag in enumerate(path):
                phi[[*self.corpus.rows[start + i], self.moves[padded[i + 1]]], tag] += 1
                if len(self.triples):
                    phi[self.triples[padded[i] * (N_TAGS + 1) + padded[i + 1]], tag] += 1
            phi[self.moves[N_TAGS + 1], path[-1]] += 1
            features[path] = phi
        return tuple(self.corpus.gold[start:end]), features

    def run(self, objective):
        order = np.arange(len(self.corpus.offsets) - 1)
        return self.trainer.train_pass(
            self.corpus, all_legal(N_TAGS), order, self.random, objective
        )


@pytest.mark.parametrize(
    ("order", "name", "margin"),
    [(1, "perceptron", 0), (2, "perceptron", 0), (1, "perceptron", 1.5), (2, "max_margin", 0)],
)
@given(seed=seeds)
def test_updates_and_averaging_follow_figure_1(order, name, margin, seed):
    setup, history = Setup(seed, order, 3), []
    weights = setup.weights
    for sentence in range(3):
        gold, phi = setup.paths(sentence)
        wrong = {path: np.not_equal(path, gold).sum() for path in phi}
        score = {path: (phi[path] * weights).sum() for path in phi}
        second, guess = sorted(phi, key=lambda path: score[path] + margin * wrong[path])[-2:]
        if score[guess] + margin * wrong[guess] - score[second] - margin * wrong[second] < 1e-4:
            return  # two paths with the same features
        change, step = phi[gold] - phi[guess], 1
        if name == "max_margin" and change.any():
            step = np.clip((wrong[guess] - score[gold] + score[guess]) / (change**2).sum(), 0, 1)
        weights = weights + step * change
        history.append(weights)
    setup.run(Objective(name, margin))
    assert np.allclose(setup.trainer.result(average=False).weights, weights, atol=1e-4)
    assert np.allclose(setup.trainer.result().weights, np.mean(history, axis=0), atol=1e-4)


@given(seeds)
def test_the_crf_follows_the_gradient_of_the_likelihood(seed):
    setup = Setup(seed, 1, 1)
    gold, phi = setup.paths(0)
    masses = {path: np.exp((phi[path] * setup.weights).sum()) for path in phi}
    z = sum(masses.values())
    gradient = phi[gold] - sum(phi[path] * mass / z for path, mass in masses.items())
    # A large past gradient makes AdaGrad's step a constant: 100 / sqrt(10^6).
    setup.trainer.energy = np.full((len(setup.weights), 1), 1e6, np.float32)
    loss = setup.run(Objective("crf", learn_rate=100))
    assert loss == pytest.approx(-np.log(masses[gold] / z), abs=1e-3)
    moved = (setup.trainer.result(average=False).weights - setup.weights) / 0.1
    assert np.allclose(moved, gradient, atol=2 * passes.NEGLIGIBLE_GRADIENT)


@given(seeds)
def test_the_cut_off_drops_rare_features(seed):
    sentences, templates = random_data(seed, 8).sentences, Templates.parse("collins")
    keys = templates.keys(sentences)
    counts = Counter(keys.ravel().tolist())
    kept = ChainTrainer(templates).rows(sentences, min_count=3) > 0
    assert kept.ravel().tolist() == [counts[key] >= 3 for key in keys.ravel().tolist()]
