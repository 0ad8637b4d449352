from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings

from spacy_chunkers import ChunkerError
from spacy_chunkers.arrays import offsets_of
from spacy_chunkers.gold.corpus import make_example
from spacy_chunkers.learners.papers.filter_rank import evaluation, layout
from spacy_chunkers.learners.papers.filter_rank.features import Structure, phrase_keys, word_keys
from spacy_chunkers.learners.papers.filter_rank.feedback import (
    GoldPhrases,
    Pupil,
    Rules,
    feedback_pass,
)
from spacy_chunkers.learners.papers.filter_rank.learner import FilterRank
from spacy_chunkers.learners.papers.filter_rank.search import recognize
from spacy_chunkers.learners.papers.filter_rank.vectors import Vectors
from spacy_chunkers.learners.settings import FilterRankSettings

from ...helpers import make_doc, random_data, seeds, spans_of, triples


def kernel_sum(vectors, features, function, degree=2):
    stored = np.split(vectors.features, vectors.offsets[1:-1])
    return sum(
        float(alpha) * (len(set(z.tolist()) & set(features)) + 1) ** degree
        for z, alpha, owner in zip(stored, vectors.alpha, vectors.function, strict=False)
        if owner == function
    )


@pytest.mark.parametrize("together", [True, False])
@pytest.mark.parametrize("degree", [1, 2])
@settings(max_examples=10)
@given(seed=seeds)
def test_values_equal_the_kernel_formula(degree, together, seed):
    random = np.random.default_rng(seed)
    sets = [
        1 + random.permutation(2500)[: random.integers(300)].astype(np.int32) for _ in range(41)
    ]
    sets[1] = sets[2] = sets[35] = sets[0]  # one record then serves several functions
    function, alpha = (
        random.integers(0, 18, 40).astype(np.int32),
        random.normal(size=40).astype(np.float32),
    )
    first = Vectors(
        function[:30],
        alpha[:30],
        np.zeros(30),
        offsets_of(list(map(len, sets[:30]))),
        np.concatenate(sets[:30]),
    )
    perceptrons = layout.lay_out(
        first, degree=degree, n_functions=18, n_features=2501, together=together, room=30
    )
    log, values, scratch = layout.new_log(30), np.zeros(18), evaluation.Scratch.of(perceptrons, 30)
    for v in range(30, 40):
        layout.add_vector(perceptrons, log, int(function[v]), sets[v], float(alpha[v]), 0.0)
    vectors = first.followed_by(layout.logged_vectors(log, 10))
    for features in (sets[40], sets[35]):
        evaluation.evaluate(perceptrons, features, np.ones(18, bool), scratch, values)
        expected = [kernel_sum(vectors, features.tolist(), f, degree) for f in range(18)]
        assert values == pytest.approx(expected, rel=1e-3, abs=0.5)
    evaluation.evaluate(perceptrons.compact(), sets[35], np.ones(18, bool), scratch, values)
    assert values == pytest.approx(expected, abs=0.001 * np.abs(expected).max() + 0.5)


def test_averaging_counts_each_weight_vector_by_its_correct_decisions():
    """Two mistakes on one vector, at clock 1 and 3. The last weights get a vote of their own."""
    signs = np.float32([1, -1])
    vectors = Vectors(
        np.zeros(2, np.int32), signs, signs * [1.0, 3.0], np.array([0, 1, 2]), np.int32([7, 7])
    )
    assert vectors.merged().averaged(np.array([4.0])).alpha == pytest.approx(
        [(0 * 1 + 1 * 2 + 0 * 2) / 5]
    )


class Setup:
    def __init__(self, seed, nested, shared=False, sure=np.inf):
        learner = FilterRank(FilterRankSettings(epochs=2, min_count=1, shared_filters=shared))
        learner.configure(nested=nested)
        learner.extend(["A", "B"])
        learner.fit(random_data(seed, 30))
        self.data, self.model = random_data(seed + 1, 1, 5), learner.solve_if_needed()
        self.n, self.tokens = (
            self.data.sentences.n_tokens,
            learner.representation.tokens(self.data.sentences),
        )
        self.structure = Structure.empty(
            self.n, self.model.filters.count, np.array([9, 9]), nested, sure
        )
        self.layers = [f.layer(n_keys=999, room=99) for f in self.model[:2]]
        self.found, self.at = np.zeros((99, 3), np.int64), [0, 0] if shared else [0, 2]
        count = recognize(*self.layers, self.tokens, self.structure, 0, self.found)
        self.guess = set(map(tuple, self.found[:count].tolist()))

    def learn(self, rules):
        """What feedback on the sentence adds to each layer, and the scorers' clocks."""
        phrases = [(s, e - 1, k) for s, e, k in triples(self.data.spans)]
        gold = GoldPhrases(np.array(phrases, np.int64).reshape(-1, 3), np.array([0, len(phrases)]))
        pupils = [Pupil(layer, layout.new_log(99), np.zeros(4)) for layer in self.layers]
        order = np.array([0])
        _, *sizes = feedback_pass(
            *pupils, self.tokens, self.structure, gold, order, rules, self.found
        )
        added = []
        for pupil, size in zip(pupils, sizes, strict=True):
            new = layout.logged_vectors(pupil.log, size)
            sets = [frozenset(z.tolist()) for z in np.split(new.features, new.offsets[1:-1])]
            added.append(
                Counter(zip(new.function.tolist(), sets, new.alpha.tolist(), strict=False))
            )
        return added, pupils[1].clocks

    def features(self, *place):
        keys, layer = np.zeros(999, np.uint64), len(place) - 1
        count = (word_keys, phrase_keys)[layer](self.tokens, self.structure, 0, *place, keys)
        return frozenset(self.model[layer].table.find(keys[:count]).tolist()) - {0}


@pytest.mark.parametrize("nested", [False, True])
@given(seed=seeds)
def test_the_search_finds_the_best_coherent_set(nested, seed):
    setup = Setup(seed, nested, shared=seed % 2 == 0)
    flags, (filters, scorers, _) = setup.structure.flags, setup.model
    for i, function in np.ndindex(flags.shape):
        value = kernel_sum(filters.vectors, setup.features(i), function)
        assert abs(value) < 0.01 or flags[i, function] == (value > 0)
    scores = {
        (s, e, k): kernel_sum(scorers.vectors, setup.features(s, e), k)
        for s, e, k in np.ndindex(setup.n, setup.n, 2)
        if s <= e and flags[s, setup.at[k]] and flags[e, setup.at[k] + 1]
    }

    def fit(a, b):
        inside = (a[0] - b[0]) * (a[1] - b[1]) <= 0
        return a[1] < b[0] or b[1] < a[0] or (nested and inside)

    def best(left):
        if not left:
            return 0
        return max(best(left[1:]), scores[left[0]] + best([b for b in left[1:] if fit(left[0], b)]))

    assert all(fit(a, b) for a, b in combinations(setup.guess, 2))
    expected = best([phrase for phrase, score in scores.items() if score > 0])
    assert sum(scores[phrase] for phrase in setup.guess) == pytest.approx(expected, abs=0.1)


@given(seeds)
def test_feedback_follows_figure_1(seed):
    setup = Setup(seed, nested=False, shared=seed % 2 == 0)
    gold = [(s, e - 1, k) for s, e, k in triples(setup.data.spans)]
    flags, at, expected = setup.structure.flags.copy(), setup.at, [Counter(), Counter()]
    for s, e, k in set(gold) - setup.guess:
        for side, word in enumerate((s, e)):
            expected[0][at[k] + side, setup.features(word), 1] += not flags[word, at[k] + side]
        expected[1][k, setup.features(s, e), 1] += bool(flags[s, at[k]] and flags[e, at[k] + 1])
    for s, e, k in setup.guess - set(gold):
        expected[1][k, setup.features(s, e), -1] += 1
        for side, word in enumerate((s, e)):
            is_gold = any(phrase[side] == word and at[phrase[2]] == at[k] for phrase in gold)
            expected[0][at[k] + side, setup.features(word), -1] += not is_gold
    added, clocks = setup.learn(Rules(by_recognition=True, margin=0.0, tight_filters=False))
    assert added == [+counts for counts in expected]
    assert clocks.sum() == len(setup.guess & set(gold))


@pytest.mark.parametrize("tight", [False, True])
def test_the_margin_adds_just_its_own_updates_to_figure_1(tight):
    """A passing gold boundary gets +1 up to the margin, and a false one -1 above it, if tight."""
    signs = set()
    for seed in range(25):
        setup, expected = Setup(seed, nested=False), Counter()
        values, flags = setup.structure.filter_values.copy(), setup.structure.flags.copy()
        margin = float(np.median(np.abs(values))) + 0.123
        starts = {(s, 2 * k) for s, _, k in triples(setup.data.spans)}
        boundaries = starts | {(e - 1, 2 * k + 1) for _, e, k in triples(setup.data.spans)}
        for word, function in np.argwhere(flags).tolist():
            is_gold, is_above = (word, function) in boundaries, values[word, function] > margin
            expected[function, setup.features(word), 1] += bool(is_gold and not is_above)
            expected[function, setup.features(word), -1] += bool(tight and is_above and not is_gold)
        plain, _ = Setup(seed, nested=False).learn(Rules(True, 0.0, tight))
        with_margin, _ = setup.learn(Rules(True, margin, tight))
        assert with_margin == [plain[0] + expected, plain[1]]
        signs |= {sign for _, _, sign in +expected}
    assert signs == ({1, -1} if tight else {1})


@pytest.mark.parametrize("feedback", ["recognition", "classification"])
def test_nested_clauses_are_learned_from_another_group(nlp, feedback):
    docs = []
    for who, verb in [("Ann", "left"), ("Bo", "won"), ("Cy", "sang")]:
        tags = ["PRP", "VBD", "IN", "NNP", "VBD", "."]
        clauses = [(0, 6, "S"), (2, 5, "S"), (3, 5, "S")]
        doc = make_doc(nlp, f"We heard that {who} {verb} .", *clauses, key="clauses", tags=tags)
        doc.spans["chunks"] = [doc.char_span(3, 8, "VP")]
        docs.append(doc)
    model = {"features": "clauses", "feedback": feedback}
    config = {"spans_key": "clauses", "nested": True, "model": model}
    chunker = nlp.add_pipe("filter_rank_chunker", config=config).fit(docs)
    doc = chunker(make_example(docs[0], ["TAG", "spans.chunks"]).predicted)
    assert spans_of(doc, "clauses") == clauses
    with pytest.raises(ChunkerError, match=r"doc.spans\['chunks'\]"):
        chunker(make_example(docs[0], ["TAG"]).predicted)


def test_no_flat_phrase_runs_across_a_sure_boundary():
    lengths = []
    for seed in range(20):
        setup = Setup(seed, nested=False, sure=0.0)
        flags = setup.structure.flags
        lengths += [e - s + 1 for s, e, _ in setup.guess]
        assert not any(
            flags[s + 1 : e + 1, ::2].any() or flags[s:e, 1::2].any() for s, e, _ in setup.guess
        )
    assert lengths


def test_crossing_gold_is_refused(nlp):
    doc = make_doc(nlp, "a b c", (0, 2, "S"), (1, 3, "S"), tags=["X"] * 3)
    with pytest.raises(ChunkerError, match="cross at 'b c'"):
        nlp.add_pipe("filter_rank_chunker", config={"nested": True}).fit([doc])
