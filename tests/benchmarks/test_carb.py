from collections import Counter

import pytest
from spacy.vocab import Vocab

from benchmarks.english.carb import Extraction, Sentence, match, read_gold, score


def bags(relation, subject, rest=""):
    return Extraction(*(Counter(part.split()) for part in (relation, subject, rest)))


@pytest.mark.parametrize(
    ("gold", "found", "expected"),
    [
        (bags("drove to", "Ann", "Leeds"), bags("drove", "Ann", "to Leeds today"), (3 / 5, 3 / 4)),
        (bags("drove", "Ann", "home"), bags("went", "Ann", "home"), (0, 0)),
        (bags("drove", "Ann", "home"), bags("drove", "Ann"), (0, 0)),
        (bags("left", "Ann"), bags("left", "Ann", "at noon"), (1, 1)),
        (bags("said", "it rains", "Ann"), bags("said", "Ann", "it rains"), (1, 1)),
    ],
)
def test_two_tuples_are_compared_part_by_part(gold, found, expected):
    assert match(gold, found) == pytest.approx(expected)


def test_a_prediction_is_paired_once_for_precision_but_serves_any_gold_for_recall():
    left = bags("left", "Ann")
    assert score([([left, left], [left])]) == [100, 100, 100]
    assert score([([left], [left, left])])[:2] == [50, 100]


def test_contexts_are_left_out_and_strings_return_to_the_corpuss_tokens(tmp_path):
    tokens = "Ann 's dog did n't eat -LRB- much -RRB- ."
    (tmp_path / "dev.tsv").write_text(
        f"{tokens}\tdid n't eat\tAnn 's dog\t-LRB- much -RRB-\tC: Bob said\n"
    )
    [[gold]] = read_gold(tmp_path / "dev.tsv").values()
    assert Sentence(tokens, Vocab()).extraction("Ann's dog", "didn't eat", "(much)") == gold
