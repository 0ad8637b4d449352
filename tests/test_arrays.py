import numpy as np
import pytest
from hypothesis import given

from spacy_chunkers import ChunkerError, Sentences
from spacy_chunkers.arrays import concatenate

from .helpers import random_data, seeds, triples


@given(seeds)
def test_canonical_order_ignores_the_order_given(seed):
    data = random_data(seed, 6)
    left, right = (
        data.canonical(),
        data.select(np.random.default_rng(seed).permutation(6)).canonical(),
    )
    assert np.array_equal(left.sentences.values, right.sentences.values)
    assert triples(left.spans) == triples(right.spans)


@given(seeds)
def test_parts_join_into_the_whole(seed):
    data = random_data(seed, 5)
    joined = concatenate([data.select(np.arange(2)), data.select(np.arange(2, 5))])
    assert np.array_equal(joined.fingerprints(), data.fingerprints())
    assert triples(joined.spans) == triples(data.spans)


def test_copies_of_a_sentence_have_identities_of_their_own():
    data = random_data(0).select(np.array([1, 1, 1]))
    assert len(set(data.fingerprints())) == 1
    assert len(set(data.identities())) == 3


@pytest.mark.parametrize("offsets", [[0, 4], [1, 3], [0, 0, 3], [0, 5, 3]])
def test_offsets_are_checked(offsets):
    with pytest.raises(ChunkerError, match="offsets"):
        Sentences(("word",), np.zeros((1, 3)), np.array(offsets))
