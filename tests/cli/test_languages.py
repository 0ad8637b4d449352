import csv
import io
import json
import sys
from pathlib import Path

import pytest

from spacy_chunkers.cli import languages

from ..helpers import ROOT

GERMAN = "Der alte Bäcker hat gestern frisches Brot verkauft."
ENGLISH = "The old baker sold fresh bread at the market."
THAI = "เมื่อวานฉันซื้อจักรยานคันใหม่ที่ตลาด"
CHINESE = "医生测量了血糖水平。"


def write_records(*records):
    lines = [json.dumps({"text": text, "language": lang}) + "\n" for text, lang in records]
    Path("in.jsonl").write_text("".join(lines))


def rows_in(output):
    return list(csv.DictReader(io.StringIO(output.removeprefix("\ufeff"))))


@pytest.mark.parametrize("options", [["--lang", "auto"], ["--lang-key", "language"]])
def test_rows_have_their_language_and_keep_their_order(cli, options):
    write_records((GERMAN, "de-AT"), (ENGLISH, "en"), (CHINESE, None), (GERMAN, "de"))
    done = cli("chunk", "in.jsonl", *options, "--noun-chunks", "--format", "csv")
    firsts = [row for row in rows_in(done.out) if row["start"] == "0"]
    assert [(row["record"], row["lang"], row["text"]) for row in firsts] == [
        ("1", "de", "Der alte Bäcker"),
        ("2", "en", "The old baker"),
        ("3", "zh", "医生"),
        ("4", "de", "Der alte Bäcker"),
    ]
    lines = cli("chunk", "in.jsonl", *options).out.splitlines()
    assert [line[:7] for line in lines if line] == ["[NP Der", "[NP The", "[NP 医生]", "[NP Der"]
    records = map(
        json.loads, cli("chunk", "in.jsonl", *options, "--format", "jsonl").out.splitlines()
    )
    assert [record["chunks"][0]["lang"] for record in records] == ["de", "en", "zh", "de"]


def test_a_record_in_a_language_that_we_lack_is_reported(cli):
    write_records((THAI, None), (GERMAN, None))
    done = cli("terms", "in.jsonl", "--lang", "auto", "--format", "csv", fails=True)
    assert "line 1 seems to be in the language 'Thai'" in done.err
    assert {row["lang"] for row in rows_in(done.out)} == {"de"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--lang-key", "tongue"], "has no field 'tongue'"),
        (["--lang-key", "language", "--lang", "de"], "Remove one"),
        (["--lang", "auto", "--model", "english_chunker"], "reads one language"),
    ],
)
def test_options_that_do_not_fit(cli, options, message):
    write_records((GERMAN, "de"))
    assert message in cli("chunk", "in.jsonl", *options, fails=True).err


@pytest.mark.parametrize("command", ["chunk", "terms"])
def test_text_in_another_language_gets_one_warning(cli, command):
    write_records(*[(GERMAN, None)] * 30)
    assert cli(command, "in.jsonl").err.count("pass --lang de") == 1


def test_train_warns_of_another_language(cli):
    options = ["--factory", "perceptron_tagger", "--output", "out"]
    assert "--lang es" in cli("train", ROOT / "sample" / "spanish.conllu", *options).err


@pytest.mark.parametrize(("lang", "text"), [("en", ENGLISH), ("de", GERMAN), ("zh", CHINESE * 2)])
def test_the_detector_is_not_asked_about_text_in_the_right_language(cli, monkeypatch, lang, text):
    monkeypatch.setattr(languages, "detect", None)
    assert cli("chunk", text, "--lang", lang).err == ""


def test_the_error_names_the_packages_that_japanese_needs(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "sudachipy", None)
    error = cli("chunk", "雨が降る。", "--lang", "ja", fails=True).err
    assert "pip install sudachipy sudachidict_core" in error


@pytest.mark.parametrize(
    ("lang", "text", "shown"),
    [("ko", "의사가 왔다.", "[NP 의사가]"), ("vi", "Tôi mua hai vé.", "[NP Tôi]")],
)
def test_korean_and_vietnamese_need_no_other_package(cli, monkeypatch, lang, text, shown):
    for package in ("natto", "pyvi"):
        monkeypatch.setitem(sys.modules, package, None)
    assert cli("chunk", text, "--lang", lang).out.startswith(shown)


def test_html_runs_from_right_to_left(cli):
    assert (
        "direction: rtl" in cli("chunk", "האופה מכר לחם.", "--lang", "he", "--format", "html").out
    )
