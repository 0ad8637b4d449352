"""`english_chunker` and `english_phrases` share one run of the network."""

import pickle

import pytest
import spacy

from spacy_chunkers.encoders.network import relay
from spacy_chunkers.encoders.network.network import Network

from ...helpers import FOR_ENGLISH, TEXTS, gold, result, spans_of


@pytest.fixture
def runs(monkeypatch):
    calls, run = [], Network.running
    monkeypatch.setattr(Network, "running", lambda *given: calls.append(1) or run(*given))
    return calls


@pytest.fixture
def both(nlp):
    for factory in FOR_ENGLISH:
        nlp.add_pipe(factory)
    return nlp


def phrases_and_scores(nlp):
    return [[found["phrases"] for found in result(doc)[:2]] for doc in nlp.pipe(TEXTS)]


def test_the_network_runs_once_and_each_finds_what_it_does_alone(both, whole, english, runs):
    for nlp in (both, pickle.loads(pickle.dumps(both))):
        runs.clear()
        docs = list(nlp.pipe(TEXTS))
        assert len(runs) == 1
        assert list(map(spans_of, docs)) == list(map(spans_of, english.pipe(TEXTS)))
        assert phrases_and_scores(nlp) == phrases_and_scores(whole)


def test_a_saved_pipeline_shares_it_too(both, runs, tmp_path):
    both.to_disk(tmp_path)
    spacy.load(tmp_path)(TEXTS[0])
    assert len(runs) == 1


def test_a_chunker_that_was_trained_further_shares_it_too(both, whole, runs):
    both.get_pipe("english_chunker").fit(gold(both))
    runs.clear()
    found = phrases_and_scores(both)
    assert len(runs) == 1 and found == phrases_and_scores(whole)


def test_it_runs_again_if_the_sentences_change_in_between(both, whole, runs):
    both.add_pipe("sentencizer", before="english_phrases")
    doc = both(TEXTS[2])
    assert len(runs) == 2
    expected = whole(both.get_pipe("sentencizer")(whole.make_doc(TEXTS[2])))
    assert spans_of(doc, "phrases") == spans_of(expected, "phrases")


def test_it_runs_again_past_the_relays_capacity(both, whole, runs, monkeypatch):
    monkeypatch.setattr(relay, "CAPACITY", 5)
    found = phrases_and_scores(both)
    assert len(runs) == 2 and found == phrases_and_scores(whole)
