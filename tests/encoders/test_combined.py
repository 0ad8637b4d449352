import numpy as np
import pytest
import spacy

from spacy_chunkers.encoders.combined import Encoders
from spacy_chunkers.encoders.network.states import NetworkStates
from spacy_chunkers.encoders.pieces import WordPieces, piece_key
from spacy_chunkers.pipeline.reading.extract import extract

from ..helpers import ENGLISH

NLP = spacy.blank("xx")
PIECES = ["un", "##able", "##ab", "##le", "able", "cafe", "-", "##s", "s"]
TABLE = WordPieces(
    lambda: {
        "keys": np.array(list(map(piece_key, PIECES)), np.uint64),
        "weights": np.eye(len(PIECES), 16, dtype=np.int8),
        "scales": np.ones(len(PIECES), np.float32),
    }
)


def sentences(*texts):
    docs = [spacy.tokens.Doc(NLP.vocab, text.split()) for text in texts]
    return extract(docs, (*NetworkStates.inputs, *WordPieces.inputs), "test")[0]


@pytest.mark.parametrize(
    ("word", "pieces"),
    [
        ("Unable", ["un", "##able"]),
        ("CAFÉS", ["cafe", "##s"]),
        ("un-able", ["un", "able", "-"]),
        ("unxable", ["un", "##able"]),
        ("猫", []),
        ("s" * 50, ["##s", "s"]),
    ],
)
def test_words_are_cut_by_longest_match(word, pieces):
    assert [PIECES[i] for i in TABLE.word_vectors(sentences(word))[0].nonzero()[0]] == pieces


def test_a_token_has_its_unit_vector_and_the_decayed_sums_of_its_sentence():
    batch = sentences("unable cafe 猫 able", "cafes un")
    vectors = TABLE.word_vectors(batch)
    units = vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
    distance = np.subtract.outer(np.arange(6), np.arange(6))
    is_same = np.equal.outer(*[np.arange(6) < 4] * 2)
    before = 0.5 * 0.6 ** (distance - 1.0) * (distance > 0) * is_same
    expected = np.hstack([units, before @ units, before.T @ units])
    assert TABLE.encode(batch) / 127 == pytest.approx(expected, abs=0.005)


def test_each_layers_states_have_unit_length_in_any_batch():
    features, long = (
        Encoders({"network": NetworkStates(ENGLISH.network_state)}),
        "the old dog slept . " * 90,
    )
    rows = features.rows(sentences("We left", long))
    assert np.linalg.norm(rows.reshape(-1, 128) / 127, axis=1) == pytest.approx(1, abs=0.02)
    assert (rows[2:] == features.rows(sentences(long))).all()
