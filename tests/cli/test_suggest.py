import json
from pathlib import Path

import pytest
import spacy
import srsly

from spacy_chunkers import read_gold

from ..helpers import phrases

TEXT = "A 😀 for the Onion soup!"
SPAN = {"start": 12, "end": 22}


@pytest.fixture
def suggest(cli):
    Path("terms.txt").write_text("onion soup\tDISH\ntea\n")
    return lambda *options, **how: cli("suggest", "--terms", "terms.txt", *options, **how)


def test_label_studios_tasks_have_predictions(suggest):
    [task] = json.loads(suggest(TEXT, "--format", "label-studio").out)
    [region] = task["predictions"][0]["result"]
    assert task["data"] == {"text": TEXT}
    assert (region["from_name"], region["to_name"], region["type"]) == ("label", "text", "labels")
    assert region["value"] == SPAN | {"text": "Onion soup", "labels": ["DISH"]}
    srsly.write_json("export.json", [task | {"annotations": task["predictions"]}])
    assert phrases(next(read_gold("export.json", spacy.blank("en")))) == [("Onion soup", "DISH")]


def test_prodigys_spans_name_their_first_and_last_token(suggest):
    task = json.loads(suggest(TEXT, "--format", "prodigy").out)
    assert task["spans"] == [SPAN | {"label": "DISH", "token_start": 4, "token_end": 5}]
    assert "".join(token["text"] + " " * token["ws"] for token in task["tokens"]) == TEXT


@pytest.mark.filterwarnings("ignore:.*UTF-16")
def test_doccano_counts_as_javascript_does(suggest):
    suggest(TEXT, "--format", "doccano", "--output", "a.jsonl")
    task = {"text": TEXT, "label": [[13, 23, "DISH"]], "offset_unit": "utf-16"}
    assert list(srsly.read_jsonl("a.jsonl")) == [task]
    assert phrases(next(read_gold("a.jsonl", spacy.blank("en")))) == [("Onion soup", "DISH")]


def test_markup_gives_a_text_per_block_and_a_table_keeps_its_fields(suggest):
    Path("a.md").write_text("# Menu\n\nWe brew **tea** daily.\n")
    Path("b.csv").write_text("id,text\n7,No onion soup today\n")
    found = [json.loads(line) for line in suggest("a.md", "b.csv", "--label", "X").out.splitlines()]
    assert {task["text"]: [span["label"] for span in task["chunks"]] for task in found} == {
        "Menu": [],
        "We brew tea daily.": ["X"],
        "No onion soup today": ["DISH"],
    }
    assert [task["id"] for task in found if "id" in task] == ["7"]


def test_a_text_that_was_ignored_is_not_suggested_again(suggest):
    srsly.write_jsonl("done.jsonl", [{"text": TEXT, "answer": "ignore"}])
    assert "Nothing to suggest" in suggest(TEXT, "--exclude", "done.jsonl", fails=True).err
    options = ["--exclude", "done.jsonl", "--output", "done.jsonl"]
    assert "also an input" in suggest("More tea", *options, fails=True).err


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("t.csv", 'term,label\n"onion soup",DISH\n'),
        ("t.jsonl", '{"label": "DISH", "pattern": [{"lower": "onion"}, {"LOWER": "soup"}]}'),
        ("t.json", '[["onion soup", {"entities": [[0, 10, "DISH"]]}]]'),
        ("t.conll", "onion B-DISH\nsoup I-DISH\n"),
    ],
)
def test_terms_come_in_several_forms(cli, name, content):
    Path(name).write_text(content)
    assert "[DISH Onion soup]" in cli("suggest", TEXT, "--terms", name, "--format", "brackets").out


def test_chinese_with_an_emoji_survives_the_round_trip_through_doccano(cli):
    Path("terms.txt").write_text("烤鸭\tDISH\n", "utf-8")
    options = ["--lang", "zh", "--terms", "terms.txt", "--format", "doccano"]
    task = json.loads(cli("suggest", "我😀喜欢烤鸭和米饭", *options).out)
    exported = {"id": 1, "text": task["text"], "label": task["label"]}
    made_in_python = {"text": task["text"], "label": [[4, 6, "DISH"]]}
    Path("gold.jsonl").write_text("\n".join(map(json.dumps, [task, exported, made_in_python])))
    with pytest.warns(UserWarning, match="2 record.*UTF-16"):
        docs = list(read_gold("gold.jsonl", spacy.blank("zh")))
    assert [doc.spans["chunks"][0].text for doc in docs] == ["烤鸭"] * 3
