import numpy as np

from spacy_chunkers import Spans
from spacy_chunkers.features.marks import Mark
from spacy_chunkers.learners.english_phrases.cleanup import join_hyphenated, trimmed
from spacy_chunkers.learners.english_phrases.forward import Verbs
from spacy_chunkers.learners.english_phrases.outputs import VerbPart

from ...helpers import triples


def test_a_first_bullet_and_emoji_are_taken_off_and_a_later_sign_stays():
    marks = np.array([Mark.BULLET, Mark.WORD, Mark.BULLET, Mark.EMOJI, Mark.EMOJI], np.uint64)
    rows = np.array([(0, 5, 0), (0, 4, 1), (0, 1, 1), (1, 3, 1), (3, 5, 2)])
    phrases = Spans(*rows.T, np.array([0.9, 0.8, 0.7, 0.6, 0.5]))
    found = trimmed(phrases, marks, sentence_starts=np.array([0]))
    assert triples(found) == [(1, 3, 0), (1, 3, 1)]
    assert found.score.tolist() == [0.9, 0.8]


NONE, MAIN, BEFORE, AFTER = VerbPart


def joined(text, parts, arguments, offsets=None):
    words = text.split()
    verbs = Verbs(
        parts=np.array(parts, np.uint8),
        arguments=np.zeros((len(words), 2), np.int64),
        margins=np.arange(2 * len(words), dtype=np.float32).reshape(-1, 2),
    )
    for verb, distances in arguments.items():
        verbs.arguments[verb] = distances
    joins = np.array([word == "-" for word in words])
    join_hyphenated(verbs, joins, np.array(offsets or [0, len(words)]))
    return verbs


def test_the_last_part_takes_over_the_arguments():
    verbs = joined("we re - ran it", [NONE, MAIN, AFTER, NONE, NONE], {1: (-1, 0)})
    assert verbs.parts.tolist() == [NONE, BEFORE, BEFORE, MAIN, NONE]
    assert verbs.arguments[3].tolist() == [-3, 0]
    assert verbs.margins[3].tolist() == [2, 3]


def test_of_two_main_verbs_in_a_word_the_later_one_counts():
    verbs = joined("we co - wrote it", [NONE, MAIN, NONE, MAIN, NONE], {1: (-1, 0), 3: (-3, 1)})
    assert verbs.parts.tolist() == [NONE, BEFORE, BEFORE, MAIN, NONE]
    assert verbs.arguments[3].tolist() == [-3, 1]


def test_other_words_stay_as_they_are():
    parts = [MAIN, NONE, NONE, NONE]
    assert joined("wash t - shirts", parts, {0: (0, 3)}).parts.tolist() == parts


def test_a_word_ends_with_its_sentence():
    parts = [MAIN, NONE, NONE]
    assert joined("re - ran", parts, {}, offsets=[0, 1, 3]).parts.tolist() == parts
