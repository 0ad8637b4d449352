import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_chunkers import bundles
from spacy_chunkers.documents import repairs
from spacy_chunkers.documents.repairs import repaired
from spacy_chunkers.documents.text_map import Prose

from ..helpers import ENGLISH


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("an exam-\nple of gov-\r\n  ern-\nment", "an example of government"),
        ("a well-\nknown state-of-\nthe-art fix", "a well-known state-of-the-art fix"),
        ("COVID-\n19, anti-\nEuropean, can-\nnot", "COVID-19, anti-European, cannot"),
        ("rhodo-\ndendrons are unbear-\nable", "rhododendrons are unbearable"),
        (
            "co\u00adop\u00ader\u00ad\nate, ex\u200bam\u200bple, the\u200bdog",
            "cooperate, example, the dog",
        ),
        ("the oﬃce cafe\u0301 is ｆｕｌｌ", "the office café is full"),
        ("in May.[3] Later,[4][5] it ended.[6, 7]Then", "in May. Later, it ended. Then"),
        ("Smith[1] left the town[2] in 1990[citation needed].", "Smith left the town in 1990."),
        ("It ended.² Then cells³ grew.12 Next. [4] So", "It ended. Then cells grew. Next. So"),
        (
            "It ended.Then it began.Police ate figs,pears",
            "It ended. Then it began. Police ate figs, pears",
        ),
        ("the results(see below)are good", "the results (see below) are good"),
    ],
)
def test_what_is_repaired(text, fixed):
    assert repaired(Prose.of(text), ENGLISH.lexicon).text == fixed


@pytest.mark.parametrize(
    "text",
    [
        "a[3] items[1] rows[0] f(x)[2] x = total[1] self.cache[2] table[1].name",
        "f(x) max(a, b) print(value) item(s) (re)write df.apply(my function)",
        "main.py report.Pdf README.md System.Console os.path.Join my_file.The",
        "https://example.org/a.The,b[1] www.Example.com ann@mail.The",
        "see [3] and 5 m² or 1,000 in Fig.3 Above, the U.S.Army",
        "pre-\nand post-war, a dash -\nhere",
        "👩\u200d💻 ไป\u200bไหน",
    ],
)
def test_what_stays(text):
    assert repaired(Prose.of(text), ENGLISH.lexicon).text == text


@given(st.lists(st.sampled_from([*"-()[].,;!?1 \n\f", "the", "Dog", "house", "USA", "12"])))
def test_the_quick_checks_skip_no_repair(pieces):
    prose, lexicon = Prose.of("".join(pieces)), bundles.for_language("en").lexicon
    quick = repairs.repaired(prose, lexicon).text
    with pytest.MonkeyPatch.context() as patch:
        for name in ("_MAY_NEED_REPAIR", "_MAY_HAVE_A_NOTE"):
            patch.setattr(repairs, name, re.compile(""))
        assert quick == repairs.repaired(prose, lexicon).text
