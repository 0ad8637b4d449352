from types import SimpleNamespace

import numpy as np
import pytest
import spacy

from spacy_chunkers.encoders.teacher.features import INPUTS, token_features
from spacy_chunkers.pipeline.reading.extract import extract


def features(lang, text):
    """The text that is read, and the features if each piece is two characters with its number."""
    read = []

    def piece_states(texts):
        [text] = texts
        read.append(text.text)
        starts = np.arange(1, len(text.text), 2)
        states = np.arange(len(starts), dtype=np.float16)[:, None]
        return [(text, np.column_stack([starts, starts + 2]), states)]

    sentences, _ = extract([spacy.blank(lang)(text)], INPUTS, "test")
    rows = token_features(SimpleNamespace(width=1, piece_states=piece_states), sentences)
    return read[0], rows.tolist()


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("A well-known plum—or two", " A well-known plum - or two"),
        ("“FRESH PLUMS” at the BBC’s\n shop", ' "fresh plums" at the BBC\'s shop'),
        ("See " + "x" * 500, " See " + "x" * 40),
    ],
)
def test_the_encoder_reads_plain_text(text, read):
    assert features("en", text)[0] == read


def test_a_token_has_the_mean_of_its_pieces_and_knows_where_they_start_and_end():
    assert features("zh", "血糖高")[1] == [[0, 1, 0], [0, 0, 1], [1, 1, 1]]
    assert features("en", "plum")[1] == [[0.5, 1, 1]]
