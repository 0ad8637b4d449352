"""The integer kernels against the same network in plain NumPy floats."""

import platform

import numpy as np
import pytest
from hypothesis import given, settings

from spacy_chunkers import Sentences
from spacy_chunkers.arrays import offsets_of
from spacy_chunkers.encoders.network import interface, word_vectors
from spacy_chunkers.encoders.network import network as module
from spacy_chunkers.encoders.network.network import INPUTS, Network
from spacy_chunkers.encoders.network.spelling import LEXICON_FORM, lexicon_rows, spelling_rows
from spacy_chunkers.threads import finished

from ...helpers import ENGLISH, python, seeds

SAVED = ENGLISH.chunker_state()
STATE = SAVED["weights"]["network"]
LEXICON = STATE["embedding"]["lexicon"]


def run(network, sentences, joins):
    return finished(network.running(sentences, joins))


def load():
    return Network(STATE, len(SAVED["tags"]))


NETWORK = load()


def affine(layer, inputs):
    weights = layer["weights"] * layer["scales"][:, None].astype(float)
    return inputs @ weights.T + layer["biases"]


def lstm(inputs, part):
    layers = STATE["body"][f"lstm_{part}"]
    hidden, cell, outputs = np.zeros(64), np.zeros(64), []
    for gates in affine(layers["from_input"], inputs):
        gates = gates + affine(layers["from_hidden"], hidden)
        opening, keeping, _, showing = np.split(1 / (1 + np.exp(-gates)), 4)
        cell = keeping * cell + opening * np.tanh(gates[128:192])
        hidden = showing * np.tanh(cell)
        outputs.append(hidden)
    return np.array(outputs)


def plain_outputs(sentences, tokens, joins):
    embedding, table = STATE["embedding"], STATE["embedding"]["rows"]
    n_hashed = len(table["scales"]) - len(LEXICON) - 1
    hashed = spelling_rows(sentences, tokens, joins[tokens], n_hashed) + len(LEXICON) + 1
    rows = np.column_stack([lexicon_rows(LEXICON, sentences.column(LEXICON_FORM)[tokens]), hashed])
    summed = (table["weights"][rows] * table["scales"][rows][..., None].astype(float)).sum(axis=1)
    centred = summed - summed.mean(axis=1, keepdims=True)
    words = centred / np.sqrt(centred.var(axis=1, keepdims=True) + 1e-5)
    words = words * embedding["norm"][0] + embedding["norm"][1]
    before, own, after = np.hsplit(np.pad(affine(embedding["window"], words), ((1, 1), (0, 0))), 3)
    states = words + np.maximum(before[:-2] + own[1:-1] + after[2:], 0)
    for part in (0, 2):
        states = states + np.hstack([lstm(states, part), lstm(states[::-1], part + 1)[::-1]])
    states = states + np.maximum(affine(STATE["body"]["dense"], states), 0)
    return affine(STATE["body"]["output"], states)


def random_sentences(seed, longest=12):
    """Twenty word types, half of them known."""
    random = np.random.default_rng(seed)
    offsets = offsets_of(random.integers(1, longest + 1, random.integers(1, 8)))
    types = random.integers(2**63, size=(len(INPUTS) + 1, 20), dtype=np.uint64)
    types[1, :10] = random.choice(LEXICON, 10)
    values = types[:, random.integers(20, size=offsets[-1])]
    return Sentences(("word", *INPUTS), values, offsets), random.random(offsets[-1]) < 0.1


@settings(max_examples=15)
@given(seeds)
def test_scores_and_classes_are_those_of_the_plain_network(seed):
    sentences, joins = random_sentences(seed)
    scores, classes = run(NETWORK, sentences, joins)
    tokens = np.split(np.arange(sentences.n_tokens), sentences.offsets[1:-1])
    expected = np.vstack([plain_outputs(sentences, own, joins) for own in tokens])
    assert scores == pytest.approx(expected[:, : NETWORK.width], abs=0.15)
    class_scores = expected[:, NETWORK.width :]
    assert (class_scores[np.arange(len(classes)), classes] > class_scores.max(axis=1) - 0.3).all()


@given(seeds)
def test_a_sentence_scores_exactly_the_same_alone(seed):
    sentences, joins = random_sentences(seed)
    last = np.array([len(sentences) - 1])
    alone, _ = run(NETWORK, sentences.select(last), joins[sentences.tokens_of(last)])
    assert (run(NETWORK, sentences, joins)[0][sentences.tokens_of(last)] == alone).all()


def test_a_long_sequence_is_read_in_windows_with_context(monkeypatch):
    for name, value in {"WINDOW": 8, "_SLAB": 20}.items():
        monkeypatch.setattr(module, name, value)
    monkeypatch.setattr(interface, "CONTEXT", 3)
    sentences, joins = random_sentences(1, longest=60)
    windows, (scores, _) = interface.windows_of(sentences, 8), run(NETWORK, sentences, joins)
    assert windows[:, 2].tolist() == [0, *windows[:-1, 3]] and windows[-1, 3] == len(joins)
    for start, end, kept_start, kept_end in windows:
        expected = plain_outputs(sentences, np.arange(start, end), joins)[:, : NETWORK.width]
        kept = expected[kept_start - start : kept_end - start]
        assert scores[kept_start:kept_end] == pytest.approx(kept, abs=0.15)


def test_a_full_cache_starts_again(monkeypatch):
    monkeypatch.setattr(word_vectors, "CAPACITY", 90)
    small = load()
    for seed in range(20):
        batch = random_sentences(seed)
        assert (run(small, *batch)[0] == run(NETWORK, *batch)[0]).all()


@pytest.mark.slow
@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="names x86 processors")
@pytest.mark.parametrize(("name", "features"), [("haswell", "+avx2,+fma"), ("x86-64", "+sse2")])
def test_it_runs_without_avx_512(english, tmp_path, name, features):
    from llvmlite.binding import get_host_cpu_features

    if name == "haswell" and not get_host_cpu_features().get("avx2"):
        pytest.skip("this processor has no AVX2")
    text = "The old dog has slept under a well-known tree."
    code = (
        "import spacy; nlp = spacy.blank('en'); nlp.add_pipe('english_chunker');"
        f"doc = nlp({text!r}); print(*doc.spans['chunks'].attrs['scores'])"
    )
    env = {"NUMBA_CPU_NAME": name, "NUMBA_CPU_FEATURES": features, "NUMBA_CACHE_DIR": str(tmp_path)}
    scores = list(map(float, python("-c", code, env=env).stdout.split()))
    doc = english(text)
    assert scores == pytest.approx(doc.spans["chunks"].attrs["scores"].tolist(), abs=0.002)
