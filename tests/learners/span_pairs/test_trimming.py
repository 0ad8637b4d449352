import numpy as np

from spacy_chunkers import Spans
from spacy_chunkers.features.marks import Mark
from spacy_chunkers.learners.span_pairs.trimming import trimmed

from ...helpers import triples


def test_a_first_bullet_and_emoji_are_taken_off_and_a_later_sign_stays():
    marks = np.array([Mark.BULLET, Mark.WORD, Mark.BULLET, Mark.EMOJI, Mark.EMOJI], np.uint64)
    rows = np.array([(0, 5, 0), (0, 4, 1), (0, 1, 1), (1, 3, 1), (3, 5, 2)])
    phrases = Spans(*rows.T, np.array([0.9, 0.8, 0.7, 0.6, 0.5]))
    found = trimmed(phrases, marks, sentence_starts=np.array([0]))
    assert triples(found) == [(1, 3, 0), (1, 3, 1)]
    assert found.score.tolist() == [0.9, 0.8]
