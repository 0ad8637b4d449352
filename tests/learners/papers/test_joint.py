from collections import Counter
from itertools import product

import numpy as np
import pytest
from hypothesis import given

from spacy_chunkers.features.weights import grown
from spacy_chunkers.learners.papers.joint.chart import (
    Chart,
    Parts,
    best_structure,
    chunk_probabilities,
)
from spacy_chunkers.learners.papers.joint.learner import Joint
from spacy_chunkers.learners.papers.joint.store import score_tokens
from spacy_chunkers.learners.settings import JointSettings

from ...helpers import examples, gold, random_data, seeds, train


def segmentations(start, n, parts, previous=None):
    if start == n:
        yield []
    for end, c in product(range(start + 1, n + 1), range(parts.n_classes)):
        if not (c == previous == 0 or (c and 0 < parts.max_length < end - start)):
            for rest in segmentations(end, n, parts, c):
                yield [(start, end, c), *rest]


def parts_of(segments, tags, parts):
    """(token, kind of part, output) for every part of a structure."""
    for index, (start, end, c) in enumerate(segments):
        for r in range(start, end):
            yield r, 0, parts.node + c * parts.n_tags + tags[r]
            if r > start:
                yield (
                    r,
                    1,
                    parts.transition + (c * parts.n_tags + tags[r - 1]) * parts.n_tags + tags[r],
                )
        yield start, 2, parts.start + c
        yield end - 1, 3, parts.end + c
        if index:
            yield start, 4, parts.link + segments[index - 1][2] * parts.n_classes + c


def unpack(structure):
    starts = [*np.flatnonzero(structure[:, 2]).tolist(), len(structure)]
    segments = [(s, e, int(structure[s, 0])) for s, e in zip(starts, starts[1:], strict=False)]
    return segments, tuple(structure[:, 1].tolist())


@pytest.mark.parametrize("max_length", [0, 1, 2])
@given(seed=seeds)
def test_decoding_and_marginals_equal_exhaustive_search(max_length, seed):
    random, parts = np.random.default_rng(seed), Parts.of(3, 2, max_length)
    n = int(random.integers(1, 5))
    scores = random.normal(size=(n, parts.size)).astype(np.float32)
    every = list(product(segmentations(0, n, parts), product(range(2), repeat=n)))
    masses = np.exp([sum(float(scores[r, o]) for r, _, o in parts_of(*y, parts)) for y in every])
    chart, structure, chances = (
        Chart.empty(n, parts),
        np.empty((n, 3), np.int32),
        np.zeros(n, np.float32),
    )
    best_structure(scores, parts, chart, structure)
    assert unpack(structure) == every[masses.argmax()]
    chunk_probabilities(scores, parts, chart, structure, chances)
    for segment in unpack(structure)[0]:
        expected = masses[[segment in segments for segments, _ in every]].sum() / masses.sum()
        assert chances[segment[0]] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("objective", ["perceptron", "max_margin"])
@given(seed=seeds)
def test_updates_follow_algorithms_4_1_to_4_3(objective, seed):
    learner = Joint(JointSettings(objective=objective, tag_templates=["word[0]"]))
    learner.extend(["A", "B"], ["X", "Y"])
    corpus = learner.prepare(random_data(seed, 3, n_tags=2))
    parts, weights, history = (
        learner.parts,
        np.zeros((len(learner.table) + 1, learner.parts.size)),
        [],
    )

    def dense(store):
        out = np.empty(weights.shape, np.float32)
        score_tokens(
            store._replace(extent=grown(store.extent, len(out), 3)),
            np.arange(len(out), dtype=np.int32)[:, None],
            out,
        )
        return out

    for visit, sentence in enumerate([0, 1, 2, 0, 1, 2]):
        tokens = slice(*corpus.offsets[sentence : sentence + 2])
        rows, right = corpus.rows[tokens], corpus.gold[tokens]
        scores, guess = np.empty((len(rows), parts.size), np.float32), np.empty_like(right)
        score_tokens(learner.store, rows, scores)
        best_structure(scores, parts, Chart.empty(len(rows), parts), guess)
        change = np.zeros_like(weights)
        for sign, structure in ((1, right), (-1, guess)):
            for r, kind, output in parts_of(*unpack(structure), parts):
                own = rows[r, corpus.bounds[kind] : corpus.bounds[kind + 1]]
                change[own[:1] if visit < 3 else own, output] += (
                    sign  # lexical weights wait an epoch
                )
        labels = [y[:, 0] * (1 + 10 * y[:, 2]) for y in (right, guess)]
        loss, step = (right[:, 1] != guess[:, 1]).sum() + (labels[0] != labels[1]).sum(), 1
        if objective == "max_margin" and change.any():
            step = np.clip((loss - (weights * change).sum()) / (change**2).sum(), 0, 1)
        weights = weights + step * change
        history.append(weights)
        corpus.lexical[:] = visit >= 3
        assert learner.train_pass(corpus, np.array([sentence]), None) == loss
    assert np.allclose(dense(learner.store), weights, atol=1e-4)
    table, mean = learner.freeze()
    assert np.allclose(
        dense(mean)[table.find(learner.table.keys)], np.mean(history, axis=0), atol=1e-4
    )


def test_the_defaults_are_noun_phrases_and_five_tags():
    nlp = train("joint_chunker")
    doc = nlp("The old baker opens her shop at dawn.")
    assert Counter(span.label_ for span in doc.spans["chunks"]) == {"NP": 3}
    assert [token.tag_ for token in doc[:4]] == ["OTHER", "JADJ", "NOUN", "VERB"]
    assert nlp(gold(nlp)[0])[0].tag_ == "DT"


def test_settings_allow_all_tags_all_types_and_a_length_limit():
    model = {"collapse_tags": False, "max_chunk_length": 2}
    nlp = train("joint_chunker", labels=None, overwrite=True, model=model)
    docs = list(nlp.pipe(example.predicted for example in examples(nlp)))
    assert docs[0][0].tag_ == "DT"
    assert {"NP", "VP", "PP"} <= {span.label_ for doc in docs for span in doc.spans["chunks"]}
    assert max(len(span) for doc in docs for span in doc.spans["chunks"]) == 2
