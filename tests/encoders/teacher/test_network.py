"""On a tiny random teacher."""

import numpy as np
import pytest

from spacy_chunkers.encoders.network import interface
from spacy_chunkers.encoders.teacher import network as module
from spacy_chunkers.encoders.teacher.features import token_features
from spacy_chunkers.encoders.teacher.spelling import spelling_rows
from spacy_chunkers.pipeline.reading.extract import extract
from spacy_chunkers.threads import finished

from ...helpers import TEXTS

pytestmark = pytest.mark.slow


@pytest.fixture
def teacher(tiny_teacher):
    return tiny_teacher.get_pipe("transformer_chunker").learner.solve_if_needed().network


def scores_of(teacher, docs):
    sentences, _ = extract(list(docs), teacher.inputs, "test")
    return finished(teacher.running(sentences, np.zeros(sentences.n_tokens, bool)))[0]


def test_its_scores_are_the_mean_of_its_members_on_each_sentence_alone(teacher, nlp):
    import torch

    expected = []
    for doc in nlp.pipe(filter(str.strip, TEXTS)):
        sentences, _ = extract([doc], teacher.inputs, "test")
        features = token_features(teacher.load_transformer(), sentences).astype(np.float32)
        inputs = [torch.tensor(x)[:, None] for x in (features, spelling_rows(sentences.texts()))]
        first, second = (member(*inputs)[:, 0].detach().numpy() for member in teacher._members)
        expected.append((first + second) / 2)
    n_tags = 1 + 4 * teacher.n_labels
    found = scores_of(teacher, nlp.pipe(TEXTS))
    assert found[:, :n_tags] == pytest.approx(np.concatenate(expected)[:, :n_tags], abs=1e-4)


def test_a_long_sequence_is_read_in_windows_with_context(teacher, nlp, monkeypatch):
    words = [
        "we",
        "sell",
        "fresh",
        "plums",
        "at",
        "the",
        "old",
        "station",
        "near",
        "a",
        "tall",
        "tree",
    ]
    windows = [(words[:6], slice(4)), (words[2:10], slice(2, 6)), (words[6:], slice(2, 6))]
    expected = [scores_of(teacher, [nlp(" ".join(read))])[kept] for read, kept in windows]
    monkeypatch.setattr(module, "_WINDOW", 4)
    monkeypatch.setattr(module, "_SLAB", 5)
    monkeypatch.setattr(interface, "CONTEXT", 2)
    found = scores_of(teacher, [nlp(" ".join(words))])
    assert found == pytest.approx(np.concatenate(expected), abs=1e-4)
