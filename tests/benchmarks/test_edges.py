from types import SimpleNamespace

import pytest

from benchmarks.english.edges import Sentence, read_dev, scores, wording_pattern

SENTENCE = Sentence(
    "Ann, a cook, sold the old boat.", [wording_pattern("{0/2} | 3 | [5] 6 // 0 | is | 2")]
)


@pytest.mark.parametrize(
    ("texts", "number"),
    [
        (("Ann", "sold", "the old boat"), 0),
        (("a cook", "sold", "boat"), 0),
        (("Ann", "is", "a cook"), 0),
        (("Ann, a cook", "sold", "the boat"), None),
        (("Ann", "sold the", "old"), None),
    ],
)
def test_an_edge_matches_one_wording_exactly(texts, number):
    assert SENTENCE.number_of(SimpleNamespace(as_text=lambda: texts)) == number


@pytest.mark.slow
def test_the_dev_set_is_read_and_higher_scores_are_more_often_right(data):
    assert len(list(read_dev(data))) == 100
    result = scores(SimpleNamespace(data=data))
    precisions = [precision for _, precision in result["by_score"]]
    assert result["scores"][-1] > 77 and precisions == sorted(precisions)
