import numpy as np
import pytest
from hypothesis import given

from spacy_chunkers import ChunkerError
from spacy_chunkers.learners.papers.winnow.learner import Winnow
from spacy_chunkers.learners.settings import WinnowSettings

from ...helpers import gold, random_data, seeds


def make(**settings):
    learner = Winnow(WinnowSettings(**settings))
    learner.extend(["A", "B"])
    return learner


@pytest.mark.parametrize("regularized", [True, False])
@given(seed=seeds)
def test_updates_follow_equations_4_and_10(regularized, seed):
    c, prior, rate = 0.1, 0.1, 0.07  # a small c, so that the box binds
    learner = make(regularization=1 / c, learn_rate=rate, regularized=regularized, templates="kudo")
    prepared = learner.prepare(random_data(seed))
    rows, tags = prepared[:2]
    noise = np.random.default_rng(seed).normal(0, 0.1, (len(learner.table) + 1, 5))  # against ties
    weights, alphas = prior * np.exp([noise, -noise]), np.zeros((len(tags), 5))
    learner.positive[: len(noise), :5], learner.net[: len(noise), :5] = (
        weights[0],
        weights[0] - weights[1],
    )
    for _ in range(3):
        learner.train_pass(prepared, np.arange(4), None)
        for i, own in enumerate(rows):
            y = np.where(np.arange(5) == tags[i], 1, -1)
            margin = y * (weights[0, own] - weights[1, own]).sum(axis=0)
            if regularized:
                change = (
                    np.clip(alphas[i] + rate * (1 - alphas[i] / c - margin), 0, 2 * c) - alphas[i]
                )
                alphas[i] += change
            else:
                change = rate * (margin <= 0)
            weights[0, own] *= np.exp(change * y)
            weights[1, own] *= np.exp(-change * y)
    assert np.allclose(learner.net[: weights.shape[1], :5], weights[0] - weights[1], atol=1e-4)


@given(seeds)
def test_decoding_follows_section_5_3(seed):
    learner = make(epochs=3)
    learner.fit(random_data(seed, 20))
    sentence, legal = random_data(seed + 1, 1, 6).sentences, learner.scheme.legal
    barred, totals, truncated = np.where(legal, 0, -np.inf), [], []

    def trace(last):
        tags = [last]
        for earlier in reversed(totals[:-1]):
            tags.insert(0, np.argmax(earlier + barred[:5, tags[0]]))
        return tags

    for i in range(sentence.n_tokens):
        history = np.zeros(sentence.n_tokens, np.int32)
        history[:i] = trace(np.argmax(totals[-1])) if i else []
        keys = learner.templates.keys_given(sentence, history)[i]
        truncated.append(
            np.clip(learner.freeze_if_needed().weights.of(keys).sum(axis=0)[:5], -1, 1)
        )
        before = (totals[-1][:, None] + barred[:5]).max(axis=0) if i else barred[5]
        totals.append(before + truncated[-1])
    expected = trace(np.argmax(totals[-1]))
    tags, chances = learner.freeze_if_needed().tags(sentence)
    assert tags.tolist() == expected
    assert chances == pytest.approx(
        [(1 + truncated[i][t]) / 2 for i, t in enumerate(expected)], abs=1e-4
    )


def test_each_sentence_keeps_its_duals_across_batches():
    learner, data = make(), random_data(1, 6)
    for _ in range(3):
        learner.update(data.select(np.array([4, 0, 2])))
        learner.update(data.select(np.array([5, 3, 1])))
    rows, tags, offsets, starts = learner.prepare(data)
    duals = np.vstack(
        [learner.duals[s : s + n, :5] for s, n in zip(starts, np.diff(offsets), strict=True)]
    )
    exponents = np.zeros((len(learner.table) + 1, 5))
    np.add.at(exponents, rows, (duals * np.where(np.arange(5) == tags[:, None], 1, -1))[:, None])
    assert np.allclose(
        learner.positive[: len(exponents), :5], 0.1 * np.exp(exponents), atol=1e-5
    )  # eq. 9


def test_divergence_is_an_error_and_leaves_no_model(nlp):
    chunker = nlp.add_pipe("winnow_chunker", config={"model": {"learn_rate": 1.0}})
    with pytest.raises(ChunkerError, match="diverged.*Lower learn_rate"):
        chunker.fit(gold(nlp))
    with pytest.raises(ChunkerError, match="not been trained"):
        chunker(gold(nlp)[0])


def test_divergence_in_an_update_leaves_no_model_either(nlp):
    chunker = nlp.add_pipe("winnow_chunker", config={"model": {"learn_rate": 1.0}})
    with pytest.raises(ChunkerError, match="diverged"):
        for _ in range(30):
            chunker.update(gold(nlp))
    assert not chunker.learner.is_trained


def test_enhanced_features_read_the_parse(nlp):
    chunker = nlp.add_pipe("winnow_chunker", config={"model": {"templates": "winnow_enhanced"}})
    with pytest.raises(ChunkerError, match="read DEP"):
        chunker.fit(gold(nlp))
