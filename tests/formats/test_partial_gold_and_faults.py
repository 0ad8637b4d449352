"""Gold that is not complete, bad spans, overlaps, and the small files of `inputs`."""

import json
from pathlib import Path

import pytest
import srsly
from spacy.tokens import Doc, DocBin

from spacy_chunkers import ChunkerError, read_gold
from spacy_chunkers.pipeline.reading.partial_gold import unknown_ranges

from ..helpers import phrases

INPUTS = Path(__file__).with_name("inputs")
TEXT = "Ann sold a Kindle and a Roomba."
pytestmark = pytest.mark.filterwarnings(
    "ignore::spacy_chunkers.formats.annotations.reading.GoldWarning"
)


def unknown(doc):
    return [doc[start:end].text for start, end, _ in unknown_ranges(doc, "chunks")]


def read(nlp, tmp_path, name, content, **options):
    text = content if isinstance(content, str) else "\n".join(map(json.dumps, content))
    (tmp_path / name).write_bytes(text.encode())
    return list(read_gold(tmp_path / name, nlp, **options))


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("ls.csv", {}, [[("soup", "DISH")]]),
        ("gliner.json", {}, [[("lamb curry", "DISH")]]),
        ("doccano-old.jsonl", {"tag_names": {18: "DISH"}}, [[("soup", "DISH")]]),
        ("doccano-old.jsonl", {"tag_names": '[{"id": 18, "text": "DISH"}]'}, [[("soup", "DISH")]]),
        ("space-token.csv", {}, [[("Ann", "PER")], [("Bob", "PER")]]),
        ("teach.jsonl", {}, [[("Kindle", "PRODUCT"), ("Roomba", "PRODUCT")]]),
        ("overlap.jsonl", {"overlaps": "longest"}, [[("Bank of England", "ORG")]] * 12),
    ],
)
def test_each_is_read(nlp, name, options, expected):
    assert list(map(phrases, read_gold(INPUTS / name, nlp, **options))) == expected


@pytest.mark.parametrize("name", ["pubtator.txt", "nlu.yml", "dataturks.json"])
def test_an_unknown_format_is_not_blamed_on_columns(nlp, name):
    with pytest.raises(ChunkerError, match=r"Not recognized.*brat, conll.*webanno\.$"):
        list(read_gold(INPUTS / name, nlp))


def test_nor_is_prose(nlp, tmp_path):
    with pytest.raises(ChunkerError, match="Not recognized"):
        read(nlp, tmp_path, "a.txt", "So I left early.\nThen, as I said, we met.\n")


def test_a_labels_number_shows_how_to_name_it(nlp):
    with pytest.raises(ChunkerError, match="""--tag-names '{"18": "NAME"}'"""):
        list(read_gold(INPUTS / "doccano-old.jsonl", nlp, tag_names="DISH"))


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_label_studios_table_keeps_the_line_ends_of_a_cell(nlp, tmp_path, line_end):
    region = '"[{""start"":8,""end"":12,""labels"":[""DISH""]}]"'
    rows = ["id,label,text,annotation_id", f'1,{region},"Good.\r\n\nsoup",4', "2,,No dish.,5", ""]
    docs = read(nlp, tmp_path, "a.csv", line_end.join(rows))
    assert list(map(phrases, docs)) == [[("soup", "DISH")], []]


def test_label_studios_table_as_a_spreadsheet_saves_it(nlp, tmp_path):
    content = (INPUTS / "ls.csv").read_text().replace("\n", "\r").replace('"text"\r', '"Text"\r')
    assert phrases(*read(nlp, tmp_path, "a.csv", content)) == [("soup", "DISH")]


def test_a_whitespace_token_between_tabs_is_skipped(nlp, tmp_path):
    [doc] = read(nlp, tmp_path, "a.conll", "New\tB-LOC\n \tI-LOC\nYork\tI-LOC\nslept\tO\n")
    assert phrases(doc) == [("New York", "LOC")]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.conll", "Ann B-PER\nsold -\na -\nKindle O\n"),
        ("a.iob", "Ann|B-PER sold|- a|- Kindle|O"),
        ("a.csv", "sentence,word,tag\n1,Ann,B-PER\n1,sold,-\n1,a,-\n1,Kindle,O\n"),
        ("a.jsonl", [{"tokens": ["Ann", "sold", "a", "Kindle"], "tags": ["U-PER", "-", "-", "O"]}]),
        ("a.jsonl", [["Ann sold a Kindle", {"entities": ["U-PER", "-", None, "O"]}]]),
        ("a.jsonl", [["Ann sold a Kindle", {"entities": [[0, 3, "PER"], [4, 10, "-"]]}]]),
    ],
)
def test_a_hyphen_is_unknown(nlp, tmp_path, name, content):
    [doc] = read(nlp, tmp_path, name, content)
    assert (phrases(doc), unknown(doc)) == ([("Ann", "PER")], ["sold a"])


def test_missing_entity_annotation_is_unknown_also_after_convert(nlp, cli):
    doc = Doc(nlp.vocab, words=["Ann", "sold", "a", "Kindle"], ents=["B-PER", None, None, "O"])
    DocBin(docs=[doc]).to_disk("a.spacy")
    cli("convert", "a.spacy", "b.spacy", "--spans-key", "names")
    for [doc] in (read_gold("a.spacy", nlp), read_gold("b.spacy", nlp, gold_key="names")):
        assert (phrases(doc), unknown(doc)) == ([("Ann", "PER")], ["sold a"])


@pytest.mark.parametrize("view", [{"_view_id": "ner"}, {}])
def test_prodigys_yes_and_no_are_merged_by_text(nlp, tmp_path, view):
    answers = [(0, 3, "accept"), (11, 17, "accept"), (24, 30, "ignore"), (0, 3, "reject")]
    tasks = [
        {"text": TEXT, "spans": [{"start": start, "end": end, "label": "P"}], "answer": answer}
        | view
        for start, end, answer in answers
    ]
    [doc] = read(nlp, tmp_path, "a.jsonl", tasks)
    assert (phrases(doc), phrases(doc, "chunks_rejected")) == ([("Kindle", "P")], [("Ann", "P")])
    assert unknown(doc) == ["Ann sold a", "and a Roomba."]


def test_a_bad_span_costs_only_itself(nlp):
    with pytest.warns(UserWarning) as caught:
        first, second = read_gold(INPUTS / "brat", nlp, skip_bad=True)
    assert phrases(first) == [("foot pain", "SIGN"), ("cough", "SIGN")]
    assert phrases(second) == [("dry cough", "SIGN"), ("fever", "SIGN")]
    assert (unknown(first), unknown(second)) == (["hand and"], [])
    assert [str(warning.message).partition(". ")[0] for warning in caught] == [
        "Skipped 1 of 6 span(s), in 1 text(s), that are discontinuous",
        "Skipped 1 of 6 span(s), in 1 text(s), that overlap a longer one",
    ]


@pytest.mark.parametrize(
    ("bad", "expected"),
    [
        ({"start": 11, "end": 17}, ["Kindle"]),
        ({"start": 9, "end": 15, "label": "P", "text": "Kindle"}, ["Kindle"]),
        ({"start": 90, "end": 95, "label": "P"}, ["sold a Kindle and a Roomba."]),
    ],
)
def test_its_words_are_unknown_wherever_they_may_be(nlp, tmp_path, bad, expected):
    record = {"text": TEXT, "spans": [{"start": 0, "end": 3, "label": "P"}, bad]}
    [doc] = read(nlp, tmp_path, "a.jsonl", [record], skip_bad=True)
    assert (phrases(doc), unknown(doc)) == ([("Ann", "P")], expected)


def test_bad_records_are_counted_by_cause(nlp, tmp_path):
    records = [{"text": TEXT, "spans": []}, {"spans": []}, {"spans": [], "id": 2}, [1]]
    with pytest.warns(UserWarning) as caught:
        read(nlp, tmp_path, "a.jsonl", records, skip_bad=True)
    assert [str(warning.message)[:9] for warning in caught] == ["Skipped 2", "Skipped 1"]


def test_spans_that_cross_are_bad_for_a_nested_chunker(nlp, tmp_path):
    def tagged(doc):
        doc[0].tag_ = "X"
        return doc

    config = {"nested": True}
    chunker = nlp.add_pipe("filter_rank_chunker", config=config)
    srsly.write_jsonl(
        tmp_path / "a.jsonl", [{"text": TEXT, "label": [[0, 10, "A"], [4, 8, "B"], [9, 17, "C"]]}]
    )
    with pytest.raises(ChunkerError, match="cross.*--overlaps longest"):
        chunker.fit(map(tagged, read_gold(tmp_path / "a.jsonl", nlp)))
    [doc] = read_gold(tmp_path / "a.jsonl", nlp, overlaps="longest")
    assert phrases(doc) == [("Ann sold a", "A"), ("sold", "B")]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.jsonl", '{"text": "good but slow", "label": [[0, 4, "+"], [9, 13, "-"]]}'),
        ("a.jsonl", '{"tokens": ["good", "but", "slow"], "tags": ["B-+", "O", "B--"]}'),
        ("a.json", '[{"tokenized_text": ["good", "slow"], "ner": [[0, 0, "+"], [1, 1, "-"]]}]'),
        ("a.conll", "good B-+\nbut O\nvery B--\nslow I--\nperhaps -\n"),
    ],
)
def test_a_dash_as_a_label_gets_a_warning(nlp, tmp_path, name, content):
    (tmp_path / name).write_text(content)
    with pytest.warns(UserWarning, match="1 span.* label '-'.*rename"):
        [doc] = read_gold(tmp_path / name, nlp)
    assert [span.label_ for span in doc.spans["chunks"]] == ["+"]
