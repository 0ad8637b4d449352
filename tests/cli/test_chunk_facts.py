import csv
import json
from pathlib import Path

import pytest

PARTS = ("subject", "verb", "object", "context", "sentence")


def rows_of(name):
    with open(name, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def folder(cli):
    Path("in").mkdir()
    Path("in/a.txt").write_text("Notes\n\n  Bees hum.  \n  If it rains, we do not sell\n figs.\n")
    Path("in/b.md").write_text("# Notes\n\n!!! note\n    Ann drove to the depot.\n")
    return "in"


def test_a_row_has_its_file_its_sentence_and_its_offsets_there(cli, folder):
    lines = cli("chunk", folder, "--facts", "--format", "jsonl").out.splitlines()
    *_, sell, drove = rows = list(map(json.loads, lines))
    assert (sell["relation"], sell["is_negated"], sell["context"]) == (
        "do not sell",
        True,
        "If it rains",
    )
    assert (drove["file"], drove["sentence"]) == (str(Path("in/b.md")), "Ann drove to the depot.")
    assert drove["complements"] == [
        {"role": "prepositional phrase", "text": "to the depot", "start": 32, "end": 44}
    ]
    for row in rows:
        source = Path(row["file"]).read_text()
        for part in filter(row.get, PARTS):
            assert source[row[f"{part}_start"] : row[f"{part}_end"]].split() == row[part].split()


@pytest.mark.parametrize(
    "source",
    [
        "Annual Report\n\nThe clerk put it in a\n\n2\n\n\fAnnual Report\ndrawer and left.\n\n3\n",
        pytest.param(
            "The clerk put it in a\n\n2\n\n\fAnnual Report\ndrawer and left.\n",
            marks=pytest.mark.xfail(reason="no other page shows that these lines are margins"),
        ),
    ],
)
def test_offsets_hold_across_a_page_break(cli, source):
    Path("a.txt").write_text(source)
    put, left = map(
        json.loads, cli("chunk", "a.txt", "--facts", "--format", "jsonl").out.splitlines()
    )
    assert put["sentence"] == "The clerk put it in a drawer and left."
    assert left["verb_start"] == source.index("left")


def test_lists_are_split_when_asked(cli):
    assert (
        len(cli("chunk", "--facts", "--split-lists", "We sell figs and plums.").out.splitlines())
        == 3
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--facts", "--triples"], "--triples and --facts write different rows"),
        (["--facts", "--format", "conll"], "--format with --facts"),
        (["--split-lists"], "Add --facts"),
        (["--facts", "--lang", "de"], "are for English"),
    ],
)
def test_options_that_do_not_go_together(cli, options, message):
    assert message in cli("chunk", "Bees hum.", *options, fails=True).err


@pytest.mark.parametrize("options", [["--format", "csv"], ["--triples"], ["--facts"]])
def test_a_folder_goes_into_one_table_that_names_the_files(cli, folder, options):
    for _ in range(2):
        cli("chunk", folder, *options, "--output", "all.csv")
    assert {Path(row["file"]).name for row in rows_of("all.csv")} == {"a.txt", "b.md"}
    assert "inside the input" in cli("chunk", folder, "--output", "in/all.csv", fails=True).err


def test_an_existing_folder_of_that_name_gets_shards_of_one_kind(cli, folder):
    Path("all.csv").mkdir()
    cli("chunk", folder, "--facts", "--output", "all.csv")
    assert rows_of("all.csv/b.md.csv")[0]["rest"] == "to the depot"
    done = cli("chunk", folder, "--triples", "--output", "all.csv", fails=True)
    assert "holds facts, not triples" in done.err


def test_a_name_with_another_formats_suffix_is_a_folder(cli, folder):
    cli("chunk", folder, "--format", "jsonl", "--output", "out.txt")
    assert Path("out.txt/a.txt.jsonl").is_file()
