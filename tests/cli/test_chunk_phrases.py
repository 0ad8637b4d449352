import csv
import io
import json
import re
from pathlib import Path

import pytest
from spacy.tokens import DocBin

from spacy_chunkers import read_conll, triples

from ..helpers import phrases, train

TEXT = "The owner of the shop sold a clock."
NESTED = "[CLAUSE [NP The owner [PP of [NP the shop]]] [VP sold [NP a clock]].]"


def rows_of(output):
    return list(csv.DictReader(io.StringIO(output.removeprefix("\ufeff"))))


def test_brackets_nest(cli):
    assert cli("chunk", TEXT, "--phrases").out == f"{NESTED}\n"
    assert cli("chunk", TEXT, "--phrases", "--set", 'labels=["PP"]').out.count("[") == 1


def test_tables_and_json_have_each_phrase_with_its_head(cli, whole):
    doc = whole(TEXT)
    expected = [(span.text, span.label_, span.root.text) for span in doc.spans["phrases"]]
    for rows in (
        rows_of(cli("chunk", TEXT, "--phrases", "--format", "csv").out),
        json.loads(cli("chunk", TEXT, "--phrases", "--format", "jsonl").out)["phrases"],
    ):
        assert [(row["text"], row["label"], row["head"]) for row in rows] == expected


def test_conll_and_docbin_read_back(cli, whole):
    texts = [TEXT, "Fresh bread"]  # the second has no nesting, and still gets brackets
    cli("chunk", *texts, "--phrases", "--format", "conll", "--output", "out.conll")
    cli("chunk", *texts, "--phrases", "--format", "docbin", "--output", "out.spacy")
    expected = [phrases(doc, "phrases") for doc in whole.pipe(texts)]
    saved = list(DocBin().from_disk("out.spacy").get_docs(whole.vocab))
    assert [phrases(doc, "phrases") for doc in saved] == expected
    assert next(triples(saved[0])).object.text == "a clock"
    read = [phrases(doc) for doc in read_conll("out.conll", whole.vocab)]
    assert [[label for _, label in found] for found in read] == [
        [label for _, label in found] for found in expected
    ]


def test_the_page_nests_its_elements_as_the_phrases_nest(cli):
    page = cli("chunk", TEXT, "We <b>left.", "--phrases", "--format", "html").out
    as_brackets = re.sub(r"<span[^>]*><b[^>]*>(\w+)</b>", r"[\1 ", page).replace("</span>", "]")
    assert NESTED in as_brackets
    assert "<b>" not in page


def test_triples_are_rows_with_their_places_in_the_source_and_the_records_fields(cli):
    source = "We fed the **old** dog. It slept."
    Path("a.jsonl").write_text(json.dumps({"id": 7, "verb": "x", "text": source}))
    command = ("chunk", "a.jsonl", "--triples", "--markup", "markdown")
    rows = [json.loads(line) for line in cli(*command, "--format", "jsonl").out.splitlines()]
    assert [(row["subject"], row["verb"], row["object"]) for row in rows] == [
        ("We", "fed", "the old dog"),
        ("It", "slept", None),
    ]
    first = rows[0]
    assert source[first["object_start"] : first["object_end"]] == "the **old** dog"
    assert (first["object_head"], first["id"], first["input_verb"]) == ("dog", 7, "x")
    as_cells = [{key: str("" if v is None else v) for key, v in row.items()} for row in rows]
    assert rows_of(cli(*command).out) == as_cells


def test_a_folder_gives_a_table_per_file(cli):
    Path("in").mkdir()
    Path("in/a.txt").write_text(TEXT)
    cli("chunk", "in", "--triples", "--output", "out/")
    assert [row["verb"] for row in rows_of(Path("out/a.txt.csv").read_text("utf-8"))] == ["sold"]


@pytest.mark.parametrize("factory", ["english_phrases", "joint_chunker"])
def test_a_saved_pipeline_has_its_own_phrases_or_gets_them(cli, factory):
    train(factory).to_disk("saved")
    assert cli("chunk", TEXT, "--phrases", "--model", "saved").out == f"{NESTED}\n"


def test_evaluate_scores_gold_under_the_key_of_the_phrases(cli, whole):
    whole.to_disk("saved")
    cli("chunk", TEXT, "--phrases", "--format", "conll", "--output", "gold.conll")
    assert "['phrases']" in cli("evaluate", "saved", "gold.conll", fails=True).err
    table = cli("evaluate", "saved", "gold.conll", "--columns", "word,_,phrases").out
    assert re.search(r"all +100.00 +100.00 +100.00 +6", table)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--phrases", "--triples"], "Pass one of them"),
        (["--triples", "--format", "html"], "'csv', 'jsonl'"),
        (["--phrases", "--spans-key", "chunks"], "Remove --spans-key"),
        (["--phrases", "--set", "possessives=join"], "english_phrases does not take"),
    ],
)
def test_wrong_options_name_their_advice(cli, options, message):
    assert message in cli("chunk", TEXT, *options, fails=True).err


@pytest.mark.parametrize("format", ["csv", "jsonl"])
def test_a_folder_of_one_kind_of_result_is_not_taken_for_another(cli, tmp_path, format):
    (tmp_path / "in.txt").write_text("The dog bit a man.")
    kinds = {"chunks": [], "phrases": ["--phrases"], "triples": ["--triples"]}
    for held, flags in kinds.items():
        command = ("chunk", "in.txt", "--format", format, "--output", f"{held}/")
        cli(*command, *flags)
        written = (tmp_path / held / f"in.txt.{format}").read_bytes()
        assert "1 were already done" in cli(*command, *flags).err
        for wanted in kinds.keys() - {held}:
            assert f"holds {held}, not {wanted}" in cli(*command, *kinds[wanted], fails=True).err
        assert (tmp_path / held / f"in.txt.{format}").read_bytes() == written
