"""What needs no PyTorch."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc

from spacy_chunkers import ChunkerError
from spacy_chunkers.encoders.transformer import files
from spacy_chunkers.encoders.transformer.text import Text, texts_of, windows_of, word_means
from spacy_chunkers.features.text_rules import PARAGRAPHS
from spacy_chunkers.pipeline.reading.extract import extract


def test_the_text_is_spaced_as_it_was_written_or_as_it_would_be(nlp):
    docs = [
        nlp("A well-fed \t cat (😀)!\n\nIt purrs ."),
        Doc(nlp.vocab, words=["``", "Do", "n't", "''", "-LRB-", "$", "5", "-RRB-", "."]),
    ]
    texts = texts_of(extract(docs, ("text", "spacing"), "", PARAGRAPHS)[0])
    assert [one.text for one in texts] == ["A well-fed cat (😀)!", "It purrs .", '"Don\'t" ($5).']
    text, starts, ends = texts[0]
    assert [text[a:b] for a, b in zip(starts, ends, strict=True)] == [
        *["A", "well", "-", "fed", "cat", "(", "😀", ")", "!"]
    ]  # noqa: SIM905


@given(st.integers(1, 2000), st.integers(8, 256))
def test_windows_keep_each_piece_once_and_fit(n_pieces, longest):
    windows, pieces = windows_of(n_pieces, longest), range(n_pieces)
    assert [piece for _, kept in windows for piece in pieces[kept]] == list(pieces)
    assert all(set(pieces[kept]) <= set(pieces[read]) for read, kept in windows)
    assert max(len(pieces[read]) for read, _ in windows) <= longest


def test_a_word_has_the_mean_of_the_pieces_that_touch_it():
    text = Text("don't x y", starts=(0, 2, 6, 8), ends=(2, 5, 7, 9))
    places, states = np.array([[0, 3], [3, 5], [8, 9]]), np.array([[1.0], [3.0], [7.0]])
    assert word_means(text, places, states).ravel().tolist() == [1, 2, 7, 7]


def test_without_the_extra_the_error_gives_the_command(nlp, monkeypatch):
    monkeypatch.setattr(files, "find_spec", lambda name: None)
    with pytest.raises(ChunkerError, match=r'pip install "spacy-chunkers\[transformers\]"'):
        nlp.add_pipe("phrase_chunker", config={"model": {"encoder": "any"}})
