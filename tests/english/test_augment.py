from random import Random

import pytest

from spacy_chunkers.english import augment, build

from ..helpers import gold, phrases


class Middling(Random):
    def random(self):
        return 0.6

    def choice(self, options):
        return options[0]


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        (augment.lower_case, "the/B train/I will/B stop/I at/B every/B small/I station/I ./O"),
        (augment.headline, "Train/B Will/B Stop/I at/B every/B Small/I Station/I"),
        (augment.command, "Stop/B at/B every/B small/I station/I"),
        (
            augment.inverted_question,
            "Will/O the/B train/I stop/B at/B every/B small/I station/I ?/O",
        ),
        (augment.personal_question, "Can/O you/B stop/B at/B every/B small/I station/I ?/O"),
    ],
)
def test_rules_keep_the_gold_right(nlp, rule, expected):
    words = rule(augment._from_doc(gold(nlp)[14]), Middling())
    assert " ".join(f"{word.text}/{word.chunk[0]}" for word in words) == expected


def test_the_build_recipe_runs_on_the_sample(nlp):
    build.train(gold(nlp), nlp)
    assert phrases(nlp("the old baker opens her shop"))[0] == ("the old baker", "NP")
