import pytest

from spacy_chunkers.documents.document import read_prose
from spacy_chunkers.documents.page_breaks import joined_pages

from .helpers import words_in_place

FORM = "Name\nStreet\nTown\nCountry\nPhone\nSigned by %s\nDate\nPlace\nStamp\nFee\n"
KEPT = [
    "We put it in a\n\n2\n\n\fAnnual Report\ndrawer.",
    "We went with\n\nPage 2 of 9\n\n\fAnn to the old town.",
    "We put it in a\n\nAcme Ltd\n\n\f3\n\ndrawer.",
    "It ended.\n\n2\n\n\fChapter Two\n\nWe left.",
    "ripe figs\n\n\fChapter Two\nWe left town.",
    "We counted\n\n2\n\nsheep.",
    "We counted\n\n1\n",
    "Thank you\n\fThank you\n\fThank you\n",
    "Sales\nUp 1%\n\fCosts\nUp 2%\n\fRents\nUp 3%\n",
    "Results 2019\nGood.\n\fResults 2020\nBad.\n\fResults 2021\nFair.\n",
    "Did he go?\nYes.\n\fDid she?\nYes.\n",
    f"{FORM % 'Ann'}\f{FORM % 'Bob'}",
]
CHANGED = {
    "We spoke with\nAnn Lee\n\n\fand left.": "We spoke with\nAnn Lee\nand left.",
    "It fell.\n\fThe Herald\nWe left.\n\fThe Herald\nIt rose.": "It fell.\n\fWe left.\n\fIt rose.",
    "Herald\nIt is in a\n\n7\n\n\fHerald\ndrawer.\n\n8\n": "Herald\nIt is in a\ndrawer.\n\n",
    "We went with\nvi\n\fAnn to town.\nvii\n": "We went with\nAnn to town.\n",
    "我们买了\n\n第1页\n\f一辆车。\n\n第2页\n": "我们买了\n一辆车。\n\n",
    "One.\n\f12 Ann\nTwo.\n\fBees 13\nThree.\n\f14 Ann\nFour.\n\fLast.\n\f16 Ann\nEnd.": (
        "One.\n\fTwo.\n\fBees 13\nThree.\n\fFour.\n\fLast.\n\fEnd."
    ),
}


@pytest.mark.parametrize("source", [*KEPT, *CHANGED])
def test_a_line_is_removed_only_on_evidence_from_other_pages(source):
    prose = read_prose(source)
    assert prose.text == CHANGED.get(source, source)
    assert words_in_place(prose)
    assert read_prose(source, repairs=False).text == source


@pytest.mark.xfail(reason="no other page shows that these lines are margins")
@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("We put it in a\n\n2\n\n\fAnnual Report\ndrawer.", "We put it in a\ndrawer."),
        (
            "We went with\n\nPage 2 of 9\n\n\fAnn to the old town.",
            "We went with\nAnn to the old town.",
        ),
        ("We put it in a\n\nAcme Ltd\n\n\f3\n\ndrawer.", "We put it in a\ndrawer."),
        ("It ended.\n\n2\n\n\fChapter Two\n\nWe left.", "It ended.\n\n\n\fChapter Two\n\nWe left."),
    ],
)
def test_the_margins_at_a_single_page_break_are_removed(source, expected):
    assert read_prose(source).text == expected


@pytest.mark.xfail(reason="a whole page is read before its margins are known")
def test_a_finished_paragraph_is_not_held_back():
    lines = iter(["We left.", "", "It"])
    kept = joined_pages(lines, frozenset())
    assert [next(kept).text, next(kept).text, next(lines, None)] == ["We left.", "", "It"]


def test_text_without_pages_is_not_held_in_memory():
    lines = iter(["We left."] * 10_000)
    assert next(joined_pages(lines, frozenset())).text == "We left."
    assert len(list(lines)) > 9000
