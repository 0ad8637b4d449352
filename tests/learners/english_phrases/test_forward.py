"""The kernels of the phrase layers against the same layers in plain NumPy floats."""

import numpy as np
import pytest
from hypothesis import given, settings

from spacy_chunkers import ChunkerError
from spacy_chunkers.arrays import Sentences, offsets_of
from spacy_chunkers.encoders.network.network import BYTE_STEPS
from spacy_chunkers.features.attributes import MARK, SPACING
from spacy_chunkers.features.marks import Mark
from spacy_chunkers.learners.english_phrases import outputs
from spacy_chunkers.learners.english_phrases.features import N_FEATURES
from spacy_chunkers.learners.english_phrases.forward import BONUS_FOR_NONE, running_layers
from spacy_chunkers.learners.english_phrases.outputs import LONGEST, N_LABELS, PAIR_WIDTH, VerbPart
from spacy_chunkers.learners.english_phrases.starts import StartLayer, start_scores
from spacy_chunkers.learners.english_phrases.weights import N_LAYERS, WIDTH, Layers
from spacy_chunkers.threads import finished

from ...encoders.network.test_network import affine
from ...helpers import ENGLISH, seeds, triples
from .helpers import features_of, pair_scores

STATE = ENGLISH.phrase_layers_state()["layers"]
LAYERS = Layers.load(STATE)
#: Rounding to integers moves a score by less than this.
TOLERANCE = 0.1
TEXTS = [
    "The owner of the shop said that she sold a clock to a tourist.",
    "Rain",
    "Which of the two keys did you leave under the mat?",
    "We washed and dried the cups, but the plates were left in the sink.",
    "Bees visit clover.",
    "Close the gate.",
]


def lstm(inputs, part):
    layers = STATE[f"lstm_{part}"]
    hidden, cell, states = np.zeros(WIDTH // 2), np.zeros(WIDTH // 2), []
    for gates in affine(layers["from_input"], inputs):
        gates = gates + affine(layers["from_hidden"], hidden)
        opening, keeping, _, showing = np.split(1 / (1 + np.exp(-gates)), 4)
        cell = keeping * cell + opening * np.tanh(np.split(gates, 4)[2])
        hidden = showing * np.tanh(cell)
        states.append(hidden)
    return np.array(states)


def plain_rows(features):
    states = affine(STATE["input"], features / BYTE_STEPS)
    for part in range(0, 2 * N_LAYERS, 2):
        states = states + np.hstack([lstm(states, part), lstm(states[::-1], part + 1)[::-1]])
    return affine(STATE["output"], states)


def run(features):
    offsets = offsets_of(list(map(len, features)))
    return finished(
        running_layers(LAYERS, np.concatenate(features), offsets, np.ones(offsets[-1] + 1, bool))
    )


@pytest.mark.parametrize("text", TEXTS)
def test_the_phrases_have_the_scores_of_the_plain_layers(whole, text):
    features = features_of(whole, text)
    rows, (found, _) = plain_rows(features), run([features])
    scores = pair_scores(STATE["phrases"], rows, outputs.AS_FIRST, outputs.AS_LAST)
    scores += rows[:, None, outputs.OPENS :][..., :N_LABELS]
    scores += rows[None, :, outputs.CLOSES :][..., :N_LABELS]
    expected = scores[found.start, found.end - 1, found.label]
    assert len(found)
    assert found.score == pytest.approx(1 / (1 + np.exp(-expected)), abs=TOLERANCE / 4)


@pytest.mark.parametrize("text", TEXTS)
def test_the_verbs_and_their_arguments_are_the_plain_layers_best(whole, text):
    features = features_of(whole, text)
    rows, (_, verbs) = plain_rows(features), run([features])
    parts = rows[:, outputs.VERB_PARTS :]
    assert parts[np.arange(len(rows)), verbs.parts] == pytest.approx(parts.max(1), abs=TOLERANCE)
    scores = pair_scores(STATE["arguments"], rows, outputs.AS_VERB, outputs.AS_ARGUMENT)
    for verb in np.flatnonzero(verbs.parts == VerbPart.MAIN):
        scores[verb, verb] += BONUS_FOR_NONE
        chosen = scores[verb, verb + verbs.arguments[verb], [0, 1]]
        assert chosen == pytest.approx(scores[verb].max(axis=0), abs=TOLERANCE)


def test_a_sentence_gets_the_same_bits_in_any_batch(whole):
    features = [features_of(whole, text) for text in TEXTS]
    together, verbs = run(features)
    alone = [run([own]) for own in features]
    shifts = offsets_of(list(map(len, features)))
    assert triples(together) == [
        (start + shift, end + shift, label)
        for (found, _), shift in zip(alone, shifts, strict=False)
        for start, end, label in triples(found)
    ]
    assert together.score.tolist() == [score for found, _ in alone for score in found.score]
    assert (verbs.arguments == np.concatenate([own.arguments for _, own in alone])).all()


@settings(max_examples=10)
@given(seeds)
def test_start_scores_are_those_of_the_plain_layer(seed):
    random, state = np.random.default_rng(seed), STATE["starts"]
    features = random.integers(-30, 30, (random.integers(1, 80), N_FEATURES), np.int8)
    is_open = random.random(len(features)) < 0.8
    spelt = np.stack([random.integers(size, size=len(features)) for size in (len(Mark), 5)])
    sentences = Sentences((MARK, SPACING), spelt.astype(np.uint64), offsets_of([len(features)]))
    scores = start_scores(StartLayer.load(state), sentences, features, is_open)
    hidden = affine(state["hidden"], np.hstack([features[:-1], features[1:]]) / BYTE_STEPS)
    for back, table in enumerate(state["marks"]):
        marks, spacing = spelt[:, np.maximum(np.arange(1, len(features)) - back, 0)]
        hidden += table[5 * marks + spacing]
    expected = np.maximum(hidden, 0) @ state["weights"] + state["bias"]
    assert scores[1:][is_open[1:]] == pytest.approx(expected[is_open[1:]], abs=TOLERANCE)
    assert scores[0] < -1000 and (scores[~is_open] < -1000).all()


def test_any_features_give_phrases_inside_their_sentences():
    features = np.random.default_rng(0).integers(-127, 128, (5, LONGEST, N_FEATURES), np.int8)
    found, verbs = run(list(features))
    assert (found.start // LONGEST == (found.end - 1) // LONGEST).all()
    tokens = np.arange(5 * LONGEST)[:, None]
    assert ((tokens + verbs.arguments) // LONGEST == tokens // LONGEST).all()


@pytest.mark.parametrize("shape", [(LONGEST + 1, N_FEATURES), (3, PAIR_WIDTH), (0, N_FEATURES)])
def test_features_that_do_not_fit_never_reach_a_kernel(shape):
    with pytest.raises(ChunkerError, match="a row of features per token"):
        run([np.zeros(shape, np.int8)])
