import gzip
import json
from pathlib import Path

import pytest
from spacy.tokens import DocBin

from spacy_chunkers import read_conll
from spacy_chunkers.corpus.writers import FORMATS

from ..helpers import make_doc, phrases, spans_of

TEXT = "She has been reading a long book."
CHUNKED = "[NP She] [VP has been reading] [NP a long book].\n"


def test_text_comes_from_arguments_files_or_standard_input(cli):
    Path("a.txt.gz").write_bytes(gzip.compress(f"{TEXT}\r\n \r\n{TEXT}".encode("utf-16")))
    assert cli("chunk", TEXT).out == CHUNKED
    assert cli("chunk", stdin=TEXT.encode("utf-8-sig")).out == CHUNKED
    assert cli("chunk", "a.txt.gz", "-", stdin=TEXT.encode()).out == CHUNKED * 3


def test_a_paragraph_is_one_text_unless_lines_are_asked_for(cli):
    wrapped = TEXT.replace("long ", "long\n").encode()
    assert cli("chunk", stdin=wrapped).out == CHUNKED.replace("long ", "long\n")
    assert len(cli("chunk", "--lines", "--format", "jsonl", stdin=wrapped).out.splitlines()) == 2


def test_jsonl_has_offsets_scores_and_the_other_fields(cli):
    Path("a.jsonl").write_text(json.dumps({"id": 7, "body": TEXT}))
    record = json.loads(cli("chunk", "a.jsonl", "--text-key", "body", "--format", "jsonl").out)
    assert record["id"] == 7
    assert [TEXT[s["start"] : s["end"]] for s in record["chunks"]] == [
        "She",
        "has been reading",
        "a long book",
    ]
    assert all(0.5 < span["score"] <= 1 for span in record["chunks"])


def test_conll_and_docbin_read_back(cli, english):
    cli("chunk", TEXT, "--format", "conll", "--output", "out.conll")
    cli("chunk", TEXT, "--format", "docbin", "--output", "out.spacy")
    docs = [
        *read_conll("out.conll", english.vocab),
        *DocBin().from_disk("out.spacy").get_docs(english.vocab),
    ]
    assert [phrases(doc) for doc in docs] == [phrases(english(TEXT))] * 2
    assert cli("chunk", "out.spacy").out == CHUNKED


@pytest.mark.parametrize("spans", [[(0, 1, "<i>")], [(0, 2, "<i>"), (0, 1, "S")]])
def test_html_escapes_text_and_labels(nlp, spans):
    doc = make_doc(nlp, "<script> &", *spans)
    page = b"".join(FORMATS["html"][1]([(doc, {})], "chunks")).decode()
    assert "&lt;script&gt;" in page and "&lt;i&gt;" in page
    assert "<script>" not in page and "<i>" not in page


def test_nested_spans_are_written_as_brackets(nlp, tmp_path):
    doc = make_doc(nlp, "a b c", (0, 3, "S"), (0, 1, "T"), (1, 3, "U"))
    assert b"".join(FORMATS["brackets"][1]([(doc, {})], "chunks")) == b"[S [T a] [U b c]] \n"
    (tmp_path / "out").write_bytes(b"".join(FORMATS["conll"][1]([(doc, {})], "chunks")))
    assert spans_of(next(read_conll(tmp_path / "out", nlp.vocab))) == spans_of(doc)


def test_bad_records_are_reported_and_the_rest_kept(cli):
    good, huge = json.dumps({"text": TEXT}), json.dumps({"text": "a " * 600_000})
    lines = [good, "{oops", '{"text": 3}', '{"text": "caf\xe9"}', '{"text": "\\ud800"}', huge, good]
    Path("a.jsonl").write_text("\n".join(lines), "cp1252")
    done = cli("chunk", "a.jsonl", fails=True)
    assert done.out == CHUNKED * 2
    assert all(f"a.jsonl, line {number}:" in done.err for number in range(2, 7))
    assert "--encoding" in done.err and "5 bad record" in done.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["notes.txt"], "does not exist"),
        ([TEXT, "--model", "nowhere"], "not a spaCy pipeline"),
        ([TEXT, "--format", "xml"], "brackets"),
        ([TEXT, "--spans-key", "other"], "['chunks']"),
        ([TEXT, "--n-process", "2"], "--output"),
    ],
)
def test_wrong_arguments(cli, arguments, message):
    assert message in cli("chunk", *arguments, fails=True).err
