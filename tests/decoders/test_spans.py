"""The constrained decoder against brute force."""

import numpy as np
import pytest
from hypothesis import given, settings

from spacy_chunkers import ChunkerError, Sentences, Spans
from spacy_chunkers.decoders.spans.decoder import decoding
from spacy_chunkers.features.marks import Mark, mark_of
from spacy_chunkers.features.punctuation import find_constraints
from spacy_chunkers.schemes import Scheme
from spacy_chunkers.threads import finished

from ..helpers import seeds, triples

SCHEME = Scheme("IOBES", 2)
WORDS = ["a", "a", "a", "(", ")", "(", ")", '"', "-", "😀", "•", "f(x"]


def sentence(words, spacing=None, in_entity=None):
    rows = [list(map(mark_of, words)), spacing or [4] * len(words), in_entity or [0] * len(words)]
    return Sentences(("mark", "spacing", "in_entity"), np.array(rows), np.array([0, len(words)]))


def chunkings(start, size):
    if start == size:
        yield []
        return
    yield from chunkings(start + 1, size)
    for end in range(start + 1, size + 1):
        for rest in chunkings(end, size):
            yield from ([(start, end, label), *rest] for label in range(2))


def is_allowed(chunk, constraints):
    start, end, _ = chunk
    edges = [(start, 8)] if end == start + 1 else [(start, 2), (end - 1, 4)]
    holds_whole_pairs = all(start <= i + constraints.partner[i] < end for i in range(start, end))
    return holds_whole_pairs and not any(constraints.barred[token] & bit for token, bit in edges)


@settings(max_examples=150)
@given(seeds)
def test_the_best_chunking_and_its_probabilities(seed):
    random = np.random.default_rng(seed)
    size = random.integers(1, 7)
    sentences = sentence(random.choice(WORDS, size), in_entity=list(random.random(size) < 0.1))
    constraints, offsets = find_constraints(sentences), sentences.offsets
    scores = np.full((size, 16), -1e4, np.float32)
    scores[:, : len(SCHEME)] = random.normal(0, 2, (size, len(SCHEME)))
    totals = {}
    for chunks in chunkings(0, size):
        if all(is_allowed(chunk, constraints) for chunk in chunks):
            tags = SCHEME.encode(Spans(*np.array(chunks, int).reshape(-1, 3).T), offsets)
            totals[tuple(chunks)] = np.exp(scores[np.arange(size), tags].sum(dtype=float))
    spans = finished(decoding(scores, offsets, constraints, 2, calibration=(1, 0)))
    assert totals[tuple(triples(spans))] == pytest.approx(max(totals.values()))
    expected = [
        sum(total for chunks, total in totals.items() if chunk in chunks) / sum(totals.values())
        for chunk in triples(spans)
    ]
    assert spans.score == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("words", "spacing", "partners"),
    [
        ("( a [ b ] )", None, [5, 0, 2, 0, -2, -5]),
        ("a ) ( b", None, [0, 0, 0, 0]),
        ('" a " b "', None, [2, 0, -2, 0, 0]),
        ('a " " b "', [1, 2, 1, 0, 2], [0, 0, 2, 0, -2]),
        ("boys ' ' a '", [1, 2, 1, 0, 2], [0, 0, 2, 0, -2]),
        ('( " a ) "', None, [3, 0, 0, -3, 0]),
        ("f(x )", None, [1, -1]),
    ],
)
def test_pairs(words, spacing, partners):
    assert find_constraints(sentence(words.split(), spacing)).partner.tolist() == partners


@pytest.mark.parametrize(
    ("word", "mark"),
    [(":)", Mark.EMOJI), ("👍🏽", Mark.EMOJI), ("8)", Mark.CLOSING_WORD), ("$", Mark.WORD)],
)
def test_marks(word, mark):
    assert mark_of(word) == mark


def test_scores_that_do_not_fit_are_refused():
    sentences = sentence(["a", "a"])
    scores, constraints = np.zeros((1, 16), np.float32), find_constraints(sentences)
    with pytest.raises(ChunkerError, match="do not fit"):
        finished(decoding(scores, sentences.offsets, constraints, 2, calibration=None))
