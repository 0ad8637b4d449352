import pytest

from spacy_chunkers.documents.document import read_prose
from spacy_chunkers.documents.page_breaks import without_furniture

from .helpers import words_in_place

CASES = {
    "We put it in a\n\n2\n\n\fAnnual Report\ndrawer.": "We put it in a\ndrawer.",
    "We went with\n\nPage 2 of 9\n\n\fAnn to the old town.": "We went with\nAnn to the old town.",
    "We put it in a\n\nAcme Ltd\n\n\f3\n\ndrawer.": "We put it in a\ndrawer.",
    "We spoke with\nAnn Lee\n\n\fand left.": "We spoke with\nAnn Lee\nand left.",
    "It ended.\n\n2\n\n\fChapter Two\n\nWe left.": "It ended.\n\n\n\fChapter Two\n\nWe left.",
    "ripe figs\n\n\fChapter Two\nWe left town.": "ripe figs\n\n\fChapter Two\nWe left town.",
    "It fell.\n\fThe Herald\nWe left.\n\fThe Herald\nIt rose.": (
        "It fell.\n\fThe Herald\nWe left.\nIt rose."
    ),
    "We counted\n\n2\n\nsheep.": "We counted\n\n2\n\nsheep.",
}


@pytest.mark.parametrize("source", CASES)
def test_furniture_goes_and_text_stays(source):
    prose = read_prose(source)
    assert prose.text == CASES[source]
    assert words_in_place(prose)
    assert read_prose(source, repairs=False).text == source


def test_a_finished_paragraph_is_not_held_back():
    lines = iter(["We left.", "", "It"])
    kept = without_furniture(lines)
    assert [next(kept).text, next(kept).text, next(lines)] == ["We left.", "", "It"]
