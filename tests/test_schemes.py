from itertools import product

import numpy as np
import pytest
from hypothesis import given

from spacy_chunkers import Spans
from spacy_chunkers.schemes import SCHEMES, Scheme

from .helpers import random_data, seeds, triples


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("IOB1", "OIIOIIIBO"),
        ("IOB2", "OBIOBIIBO"),
        ("IOE1", "OIIOIIEIO"),
        ("IOE2", "OIEOIIEEO"),
        ("IOBES", "OBEOBIESO"),
    ],
)
def test_tags_follow_kudo_and_matsumotos_table(name, expected):
    scheme, spans = (
        Scheme(name, 1),
        Spans(np.array([1, 4, 7]), np.array([3, 7, 8]), np.zeros(3, int)),
    )
    assert "".join(scheme.prefix[scheme.encode(spans, np.array([0, 9]))]) == expected


@pytest.mark.parametrize("name", SCHEMES)
@given(seed=seeds)
def test_spans_survive_a_round_trip(name, seed):
    data, scheme = random_data(seed, longest=7), Scheme(name, 2)
    offsets = data.sentences.offsets
    assert triples(scheme.decode(scheme.encode(data.spans, offsets), offsets)) == triples(
        data.spans
    )


@pytest.mark.parametrize("name", SCHEMES)
def test_legal_sequences_are_exactly_the_encodings(name):
    scheme, offsets = Scheme(name, 2), np.array([0, 3])
    legal = scheme.legal
    for a, b, c in product(range(len(scheme)), repeat=3):
        again = scheme.encode(scheme.decode(np.array([a, b, c]), offsets), offsets)
        allowed = legal[-2, a] and legal[a, b] and legal[b, c] and legal[-1, c]
        assert allowed == (again.tolist() == [a, b, c])
