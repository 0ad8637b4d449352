import csv
import io
import json
import shutil
from pathlib import Path

import lxml.html
import pyarrow.parquet as pq
import pytest

from spacy_chunkers import count_terms

from ..helpers import ROOT

KETTLES = ROOT / "sample" / "kettles.csv"


def rows(text):
    return list(csv.DictReader(io.StringIO(text.lstrip("\ufeff"))))


@pytest.mark.slow
def test_the_counts_are_those_of_count_terms_in_every_format(cli):
    reviews = rows(KETTLES.read_text("utf-8"))
    expected = count_terms([r["text"] for r in reviews], by=[r["stars"] for r in reviews])
    expected = [
        dict(zip(expected, row, strict=True)) for row in zip(*expected.values(), strict=True)
    ]
    command = ("terms", KETTLES, "--by", "stars")
    assert rows(cli(*command).out) == [{k: str(v) for k, v in row.items()} for row in expected]
    assert list(map(json.loads, cli(*command, "--format", "jsonl").out.splitlines())) == expected
    cli(*command, "--output", "a.parquet")
    assert pq.read_table("a.parquet").to_pylist() == expected


def test_a_terminal_gets_a_table_of_the_top_terms(cli, monkeypatch):
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    lines = cli("terms", KETTLES, "--by", "Stars", "--top", "1").out.splitlines()
    assert lines[0] == "Stars = 1 (16 records)"
    assert [line.split()[0] for line in lines if line[-1:].isdigit()] == ["lid", "beep", "problems"]


def test_the_page_has_a_chart_per_group_and_keeps_the_users_text_as_text(cli):
    text = 'The lid <script>alert("x")</script> broke & the lid fell.'
    records = [{"text": text, "shop": "<i>a</i>"}, {"text": "No lids came."}]
    Path("a<b>.jsonl").write_text("".join(json.dumps(record) + "\n" for record in records))
    cli("terms", "a<b>.jsonl", "--by", "shop", "--output", "a.html")
    page = lxml.html.parse("a.html").getroot()
    assert not page.xpath("//script | //i | //b | //*[@src or @href]")
    assert [h.text.strip() for h in page.xpath("//h2")] == ["shop = <i>a</i>", "shop = (none)"]
    examples = [p.text_content() for p in page.xpath("//p[mark='lid']")]
    assert examples == [f"{text} a<b>.jsonl, line 1"]


def test_groups_by_file_and_known_terms(cli):
    Path("notes").mkdir()
    Path("notes/a.md").write_text("Open **Things To Try** now.")
    Path("notes/b.txt").write_text("A cup of tea fell.")
    Path("known.txt").write_text("\ufeffThings To Try\r\n\r\n")
    out = cli("terms", "notes", "--by", "file", "--known-terms", "known.txt").out
    found = [(Path(row["group"]).name, row["term"]) for row in rows(out)]
    assert found == [("a.md", "Things To Try"), ("b.txt", "cup of tea")]


def test_a_bad_record_is_reported_and_the_rest_is_counted(cli):
    Path("a.jsonl").write_text('"A dog barked."\n{oops\n')
    done = cli("terms", "a.jsonl", fails=True)
    assert [row["key"] for row in rows(done.out)] == ["dog"] and "line 2" in done.err


@pytest.mark.parametrize(
    "arguments, message",
    [
        ([KETTLES, "--by", "rating"], "'stars'"),
        ([KETTLES, "--text-key", "body"], "nothing was written"),
        ([KETTLES, ROOT / "docs/images/terms.png"], "could not be read"),
        ([KETTLES, "--format", "conll"], "'table'"),
        (["A dog.", "--n-process", "2"], "Pass files or folders"),
    ],
)
def test_a_wrong_option_leaves_the_output_alone(cli, arguments, message):
    Path("out.csv").write_text("earlier")
    assert message in cli("terms", *arguments, "--output", "out.csv", fails=True).err
    assert Path("out.csv").read_text() == "earlier"


@pytest.mark.slow
def test_processes_and_a_cluster_give_the_same_page(cli):
    from distributed import LocalCluster

    files = [shutil.copy(KETTLES, Path(name).absolute()) for name in ("a.csv", "b.csv")]
    command = ("terms", *files, "--by", "stars", "--format", "html")
    expected = cli(*command).out
    assert cli(*command, "--n-process", "2").out == expected
    with LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None) as cluster:
        assert cli(*command, "--scheduler", cluster.scheduler_address).out == expected


def test_chunk_writes_terms_and_noun_chunks(cli):
    text = "Ann's dogs ate no cups of tea."
    found = [(row["key"], row["is_negated"]) for row in rows(cli("chunk", text, "--terms").out)]
    assert found == [("ann's dog", "false"), ("cup of tea", "true")]
    assert len(rows(cli("chunk", text, "--terms", "--parts").out)) == 4
    assert (
        cli("chunk", text, "--noun-chunks").out == "[NP Ann's dogs] ate [NP no cups] of [NP tea].\n"
    )
    line = json.loads(cli("chunk", text, "--noun-chunks", "--format", "jsonl").out)
    assert [span["head"] for span in line["noun_chunks"]] == ["dogs", "cups", "tea"]
    assert "different rows" in cli("chunk", text, "--terms", "--noun-chunks", fails=True).err
