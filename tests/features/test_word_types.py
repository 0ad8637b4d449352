import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from spacy.lang.lex_attrs import word_shape
from spacy.strings import hash_string

from spacy_chunkers.features import word_types
from spacy_chunkers.features.attributes import WORD_TYPE_ATTRIBUTES


def test_the_cache_is_bounded_and_right_across_resets(monkeypatch):
    monkeypatch.setattr(word_types, "MAX_WORD_TYPES", 1500)
    cache = word_types.WordTypes(("suffix2",))
    for first in range(0, 5000, 400):
        words = np.arange(first, first + 600, dtype=np.uint64)
        assert cache.columns(words, str)[0].tolist() == [hash_string(str(w)[-2:]) for w in words]
        assert len(cache) <= 1500


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("Cat", "CAPITAL"),
        ("A", "CAP_ONE"),
        ("UN", "CAP_ALL"),
        ("McKay", "CAP_MIX"),
        ("3rd", "NUMBER"),
    ],
)
def test_shape_classes(word, expected):
    assert WORD_TYPE_ATTRIBUTES["case_class"](word) == expected


def test_ortho_tags():
    words = ["Ann", "paid", "3", "for", '"', "!"]
    assert "".join(map(WORD_TYPE_ATTRIBUTES["ortho_tag"], words)) == "ClxF'."


@given(st.lists(st.text("aBжЖßǅʼ中کℂ1-", min_size=1, max_size=8), min_size=20))
def test_the_short_cuts_give_the_shapes_of_spacy(words):
    assert list(map(WORD_TYPE_ATTRIBUTES["form_shape"], words)) == list(map(word_shape, words))
