from itertools import combinations, product

import numpy as np
import pytest
import spacy
from hypothesis import given, settings
from sklearn.svm import SVC

from spacy_chunkers import ChunkerError, Sentences
from spacy_chunkers.learners.papers.svm.decoder import decide, decode
from spacy_chunkers.learners.papers.svm.learner import SVM
from spacy_chunkers.learners.papers.svm.machine import Machine
from spacy_chunkers.learners.papers.svm.solver import Problem, Solution
from spacy_chunkers.learners.papers.svm.voting import bound_weights, vote
from spacy_chunkers.learners.settings import VOTE_SCHEMES, WEIGHTINGS, SVMSettings
from spacy_chunkers.schemes import Scheme

from ...helpers import HELD_OUT, examples, gold, random_data, random_spans, seeds


def decisions(machine, keys):
    tables = machine.tables
    out, size = np.zeros((len(keys), tables.dense.shape[1]), np.float32), len(tables.factors)
    for own, row in zip(keys, out, strict=True):
        decide(tables, own, np.empty(size, np.uint64), np.empty(size, np.int32), row)
    return out[:, : machine.n_pairs]


def polynomial(left, right):
    return (((left[:, None] == right) & (right != 0)).sum(axis=2) + 1.0) ** 2


@settings(max_examples=10)
@given(seeds)
def test_decision_values_equal_scikit_learns(seed):
    """SVC has a free bias and we have none. Mirroring each point through the origin of the
    kernel's space, with the other label and half the cost, makes its bias 0."""
    random = np.random.default_rng(seed)
    keys = (random.integers(1, 5, (80, 4)) + 10 * np.arange(4)).astype(np.uint64) << np.uint64(40)
    keys[random.random(keys.shape) < 0.1] = 0
    train, labels = keys[:60], np.arange(60) % 3
    members = [np.flatnonzero(labels == label) for label in range(3)]
    solutions = [Problem(train).solve(*pair, 1.0, 1e-5, seed) for pair in combinations(members, 2)]
    ours = decisions(Machine.gather(np.arange(3, dtype=np.int32), train, solutions), keys)
    for column, (positive, negative) in enumerate(combinations(members, 2)):
        points, y = train[[*positive, *negative]], np.repeat([1, -1], 20)
        gram, cross = polynomial(points, points), polynomial(keys, points)
        svc = SVC(C=0.5, kernel="precomputed", tol=1e-7)
        svc.fit(np.block([[gram, -gram], [-gram, gram]]), [*y, *-y])
        assert np.allclose(
            ours[:, column], svc.decision_function(np.hstack([cross, -cross])), atol=0.01
        )
        solution = solutions[column]
        kernel = polynomial(train[solution.tokens], train[solution.tokens])
        squared_norm = solution.coefficients @ kernel @ solution.coefficients
        assert solution.squared_norm == pytest.approx(squared_norm, rel=0.01)


@pytest.mark.parametrize(("name", "step"), [("IOB2-F", 1), ("IOE2-B", -1)])
@settings(max_examples=10)
@given(seed=seeds)
def test_a_wide_beam_finds_the_most_votes_and_width_one_is_greedy(name, step, seed):
    learner = SVM(SVMSettings(systems=[name]))
    learner.extend(["A"])
    learner.fit(random_data(seed, 30, n_labels=1))
    machine, templates = learner.solve_if_needed()[name].machine, learner.templates
    sentence, classes = random_data(seed + 1, 1).sentences, machine.classes.tolist()

    def votes(path):
        counts = np.zeros((len(path), len(classes)))
        values = decisions(machine, templates.keys_given(sentence, np.array(path, np.int32), step))
        for column, (first, second) in enumerate(combinations(range(len(classes)), 2)):
            counts[np.arange(len(path)), np.where(values[:, column] >= 0, first, second)] += 1
        return counts

    def total(path):
        return sum(row[classes.index(tag)] for row, tag in zip(votes(path), path, strict=True))

    greedy, wide = (
        decode(machine, templates, sentence, templates.keys(sentence), step, n) for n in (1, 81)
    )
    assert greedy.tolist() == [classes[index] for index in votes(greedy).argmax(axis=1)]
    assert total(wide) == max(map(total, product(classes, repeat=sentence.n_tokens)))


@pytest.mark.parametrize("name", VOTE_SCHEMES)
@given(seed=seeds)
def test_the_vote_is_the_best_well_formed_sequence(name, seed):
    random, scheme, offsets = np.random.default_rng(seed), Scheme(name, 1), np.array([0, 4])
    ballots, weights = (
        [random_spans(random, offsets, 1) for _ in range(4)],
        random.uniform(0.1, 1, 4),
    )

    ballots[1 : seed % 4] = [ballots[0]] * len(ballots[1 : seed % 4])  # often an early majority

    def support(spans):
        own = scheme.encode(spans, offsets)
        return weights @ [(scheme.encode(ballot, offsets) == own).sum() for ballot in ballots]

    best = max(
        support(scheme.decode(np.array(tags), offsets)) for tags in product(range(3), repeat=4)
    )
    voters = [lambda _, ballot=ballot: ballot for ballot in ballots]
    sentence = Sentences(("word",), np.ones((1, 4)), offsets)
    assert support(vote(voters, weights, scheme, sentence)) == pytest.approx(best, abs=1e-4)


def test_bounds_follow_the_theorems():
    weights = bound_weights([Solution(np.arange(500), np.ones(500), 10_000, 100, 4.0)], 99.0, 10**6)
    assert weights["leave_one_out"] == 0.95
    h = 100  # D²/M² + 1, with M = 2 / 2
    assert weights["vc_bound"] == pytest.approx(
        1 - 0.01 - np.sqrt((h * (np.log(20_000 / h) + 1) - np.log(0.05 / 4)) / 10_000)
    )


def fit(**model):
    nlp = spacy.blank("en")
    return nlp.add_pipe("svm_chunker", config={"model": model}).fit(gold(nlp))


def test_any_thread_count_gives_the_same_model():
    assert fit(threads=1, folds=3).to_bytes() == fit(threads=4, folds=3).to_bytes()


def test_the_vote_changes_without_retraining():
    saved = fit(folds=3).to_bytes()
    changes = [
        {"weighting": w, "vote_scheme": s} for w, s in zip(WEIGHTINGS, VOTE_SCHEMES, strict=True)
    ]
    for model in [*changes, {"voters": ["IOB1-B"], "beam_width": 3}]:
        nlp = spacy.blank("en")
        nlp.add_pipe("svm_chunker", config={"model": model}).from_bytes(saved)
        assert nlp.evaluate(examples(nlp, HELD_OUT))["spans_chunks_f"] > 0.8


def test_cross_validation_weights_must_have_been_computed(nlp):
    chunker = nlp.add_pipe("svm_chunker", config={"model": {"weighting": "cross_validation"}})
    with pytest.raises(ChunkerError, match="folds"):
        chunker.from_bytes(fit(folds=0).to_bytes())
