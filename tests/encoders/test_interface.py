"""An encoder of the user's own."""

import pickle

import numpy as np
import pytest
import spacy

from spacy_chunkers import ChunkerError, Encoder
from spacy_chunkers.gold.corpus import make_example

from ..helpers import make_doc, phrases

NAME = "tests.Lengths.v1"


class Lengths(Encoder):
    """Whether a word is long, which no template here can tell."""

    inputs, width, shortest = ("text",), 2, 7

    def encode(self, sentences):
        is_long = np.char.str_len(sentences.texts()) >= self.shortest
        return np.column_stack([is_long, ~is_long]) * 40.0

    def get_state(self):
        return {"shortest": self.shortest}

    def set_state(self, state):
        self.shortest = state["shortest"]


spacy.registry.misc.register(NAME, func=lambda vocab: Lengths())


def pipeline(**model):
    nlp = spacy.blank("xx")
    model = {"encoders": [NAME], "templates": ["bias"], **model}
    return nlp, nlp.add_pipe("phrase_chunker", config={"model": model})


def long_words():
    """In a vocabulary that is not the pipeline's."""
    other = spacy.blank("xx")
    docs = [make_doc(other, f"a {'x' * size} or b", (1, 2, "LONG")) for size in range(7, 17)]
    return docs + [make_doc(other, f"{'y' * size} c d", (0, 1, "LONG")) for size in range(7, 17)]


def found(nlp):
    return phrases(nlp("we met a rhinoceros"))


@pytest.mark.parametrize("pretrained", [False, True])
def test_it_reads_the_text_and_is_saved_with_its_state(tmp_path, monkeypatch, pretrained):
    nlp, chunker = pipeline(pretrained=pretrained)
    chunker.fit(long_words())
    assert found(nlp) == [("rhinoceros", "LONG")] == found(pickle.loads(pickle.dumps(nlp)))
    assert chunker.to_bytes()[8] == 4
    nlp.to_disk(tmp_path)
    monkeypatch.setattr(Lengths, "shortest", 1)
    assert found(spacy.load(tmp_path)) == [("rhinoceros", "LONG")]
    with pytest.raises(ChunkerError, match="other settings for: encoders"):
        pipeline(encoders=[])[1].from_bytes(chunker.to_bytes())


def test_the_text_of_every_minibatch_is_kept():
    (nlp, chunker), examples = pipeline(), list(map(make_example, long_words()))
    nlp.initialize(lambda: examples)
    for batch in spacy.util.minibatch(examples, 3):
        nlp.update(batch)
    assert chunker.to_bytes() == pipeline()[1].fit(long_words()).to_bytes()


@pytest.mark.parametrize(
    ("member", "value", "message"),
    [
        ("width", 3, "shape"),
        ("inputs", (), 'Add "text"'),
        ("inputs", ("txet",), "unknown inputs"),
        ("encode", lambda _, sentences: np.full((sentences.n_tokens, 2), np.nan), "NaN"),
    ],
)
def test_its_mistakes_are_named(monkeypatch, member, value, message):
    monkeypatch.setattr(Lengths, member, value)
    with pytest.raises(ChunkerError, match=message):
        pipeline()[1].fit(long_words())
