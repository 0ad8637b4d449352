import numpy as np
from hypothesis import given

from spacy_chunkers.arrays import offsets_of
from spacy_chunkers.learners.english_phrases.outputs import LONGEST
from spacy_chunkers.learners.english_phrases.starts import cut_into_pieces

from ...helpers import seeds


@given(seeds)
def test_only_long_sentences_are_cut_and_no_piece_is_long(seed):
    random = np.random.default_rng(seed)
    offsets = offsets_of(random.choice([1, 30, LONGEST, LONGEST + 1, 5 * LONGEST], 4))
    pieces = cut_into_pieces(offsets, random.standard_normal(offsets[-1]))
    assert np.isin(offsets, pieces).all() and pieces[-1] == offsets[-1]
    assert 0 < np.diff(pieces).min() <= np.diff(pieces).max() <= LONGEST
    was_cut = np.diff(pieces.searchsorted(offsets)) > 1
    assert was_cut.tolist() == (np.diff(offsets) > LONGEST).tolist()


def test_a_cut_falls_where_a_start_is_likeliest():
    scores = np.full(LONGEST + 50, -9.0)
    scores[200] = -1
    assert cut_into_pieces(np.array([0, len(scores)]), scores).tolist() == [0, 200, len(scores)]
