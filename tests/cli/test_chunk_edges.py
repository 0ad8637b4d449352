import json
from pathlib import Path

import lxml.html
import pytest

from spacy_chunkers import ChunkerError, extract

SOURCES = {
    "a.txt": "Notes\n\n  We do not sell\n figs.\n",
    "b.md": "Bees visit clover.\n\n# The *old*  mill\n\nIt rained. Ann bought it.\n\n## Later\n\n"
    "The roof was repaired by Bob.\n",
    "c.html": "<h1>\n <img src=a>Tea &amp; cake</h1><h2></h2><p>Ann sells <b>tea</b>.</p>",
}


@pytest.fixture
def folder(cli):
    Path("in").mkdir()
    for name, source in SOURCES.items():
        Path("in", name).write_text(source)
    return "in"


def test_a_row_has_its_heading_its_keys_and_its_offsets(cli, folder):
    lines = cli("chunk", folder, "--edges", "--format", "jsonl").out.splitlines()
    sell, _, bought, repaired, _ = rows = list(map(json.loads, lines))
    assert [row["heading"] for row in rows] == [None, None, "The old mill", "Later", "Tea & cake"]
    assert (sell["is_negated"], sell["relation_key"]) == (True, "not sell")
    assert (bought["subject_is_pronoun"], bought["object_is_pronoun"]) == (False, True)
    assert [repaired[f"{part}_key"] for part in ("source", "relation", "target")] == [
        *("bob", "repair", "roof")
    ]
    assert repaired["is_reversed"] and repaired["subject"] == "The roof"
    for row in rows:
        source = Path(row["file"]).read_text()
        for part in ("subject", "object"):
            assert source[row[f"{part}_start"] : row[f"{part}_end"]] == row[part]


def test_aliases_in_the_command_and_in_extract(cli):
    text = "We send you the bill."
    printed = cli("chunk", text, "--edges", "--alias", "we=Acme, Inc.").out
    assert ',"Acme, Inc.",send you,the bill,' in printed
    rows = extract([text], "edges", aliases={"we": "Acme"})
    assert (rows["subject"], rows["subject_is_pronoun"]) == (["Acme"], [False])
    with pytest.raises(ChunkerError, match="is for edges"):
        extract([text], "facts", aliases={"we": "Acme"})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--edges", "--facts"], "--facts and --edges write different rows"),
        (["--edges", "--format", "conll"], "--format with --edges"),
        (["--triples", "--format", "html"], "--format with --triples"),
        (["--alias", "we=Acme"], "Add --edges"),
        (["--edges", "--alias", "Acme"], "as in we=Acme"),
    ],
)
def test_options_that_do_not_go_together(cli, options, message):
    assert message in cli("chunk", "Bees hum.", *options, fails=True).err


@pytest.mark.parametrize("flag", ["--facts", "--edges"])
def test_a_page_shows_each_sentence_with_its_rows(cli, folder, flag):
    Path("in/d.txt").write_text("If it rains, we do not sell <b>figs.")
    cli("chunk", folder, flag, "--format", "html", "--output", "page.html")
    page = lxml.html.parse("page.html").getroot()
    shown = {
        section.findtext("p"): [[cell.text for cell in row] for row in section.iter("tr")]
        for section in page.iter("section")
    }
    assert shown["Notes"] == []
    assert [row[:3] for row in shown["Ann bought it."]] == [["Ann", "bought", "it"]]
    assert shown["If it rains, we do not sell <b>figs."][-1][3:5] == ["negated", "If it rains"]
    assert len(page.findall(".//h2")) == 4 and page.find(".//b") is None
