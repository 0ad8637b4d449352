import csv
import gzip
import io
import json
from pathlib import Path

import pytest
from spacy.tokens import DocBin

from spacy_chunkers import Document, formats, read_conll
from spacy_chunkers.formats.inputs import files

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
    page = b"".join(formats.table()["html"].write([(Document.of(doc), {})], "chunks")).decode()
    assert "&lt;script&gt;" in page and "&lt;i&gt;" in page
    assert "<script>" not in page and "<i>" not in page


def test_nested_spans_are_written_as_brackets(nlp, tmp_path):
    doc = make_doc(nlp, "a b c", (0, 3, "S"), (0, 1, "T"), (1, 3, "U"))
    assert (
        b"".join(formats.table()["brackets"].write([(Document.of(doc), {})], "chunks"))
        == b"[S [T a] [U b c]] \n"
    )
    (tmp_path / "out").write_bytes(
        b"".join(formats.table()["conll"].write([(Document.of(doc), {})], "chunks"))
    )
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
        ([TEXT, "--set", "colour=red"], "Check the --set"),
        ([TEXT, "--from", "pdf"], "csv"),
        ([TEXT, "--n-process", "2"], "--output"),
    ],
)
def test_wrong_arguments(cli, arguments, message):
    assert message in cli("chunk", *arguments, fails=True).err


def test_version(cli):
    assert cli("--version").out.startswith("spacy-chunkers 0.")


def test_settings_reach_the_bundled_model_and_a_saved_one(cli, english):
    english.to_disk("saved")
    for model in ("english_chunker", "saved"):
        done = cli("chunk", "Ann's boat sank.", "--model", model, "--set", "possessives=join")
        assert done.out == "[NP Ann's boat] [VP sank].\n"


def test_jsonl_gives_each_head(cli):
    chunks = json.loads(cli("chunk", TEXT, "--format", "jsonl").out)["chunks"]
    assert [(c["head"], c["head_start"]) for c in chunks] == [
        ("She", 0),
        ("reading", 13),
        ("book", 28),
    ]


def test_a_records_own_fields_all_come_through(cli):
    line = f'{{"body": "{TEXT}", "text": "mine", "chunks": [1.10], "big": 1e400}}'
    Path("a.jsonl").write_text(line)
    direct = cli("chunk", "a.jsonl", "--text-key", "body", "--format", "jsonl").out
    assert '"input_text": "mine", "input_chunks": [1.10], "big": 1e400' in direct
    assert json.loads(direct)["text"] == TEXT
    cli("chunk", "a.jsonl", "--text-key", "body", "--format", "docbin", "--output", "a.spacy")
    assert cli("chunk", "a.spacy", "--format", "jsonl").out == direct


def test_lines_keep_their_places(cli):
    assert (
        cli("chunk", "--lines", stdin=f"\n{TEXT}\n \n{TEXT}\n".encode()).out == f"\n{CHUNKED}" * 2
    )


def test_the_texts_own_brackets_are_escaped(nlp):
    doc = make_doc(nlp, "[NP a] \\", (0, 1, "X"))
    written = b"".join(
        formats.table()["brackets"].write([(Document.of(doc), {})], "chunks")
    ).decode()
    assert written == r"[X \[NP] a\] \\ " + "\n"


@pytest.mark.parametrize(("text", "direction"), [("הכלב ישן", "rtl"), ("a dog", "ltr")])
def test_html_runs_as_the_text_does(nlp, text, direction):
    page = b"".join(
        formats.table()["html"].write(
            [(Document.of(make_doc(nlp, text, (0, 1, "NP"))), {})], "chunks"
        )
    )
    assert f"direction: {direction}" in page.decode()


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.jsonl", '{"body": "Hi."}'), ("a.csv", "body\nHi."), ("a.txt.gz", "\x1f\x8b")],
)
def test_a_failure_leaves_the_earlier_output(cli, name, content):
    Path(name).write_text(content, "latin-1")
    Path("out").write_text("earlier")
    assert "out was not written" in cli("chunk", name, "--output", "out", fails=True).err
    assert Path("out").read_text() == "earlier"


def test_an_overlong_line_is_refused_as_it_is_read(cli, monkeypatch):
    monkeypatch.setattr(files, "MAX_LINE", 100)
    done = cli("chunk", stdin=f"{'a ' * 5000}\n\n{TEXT}".encode(), fails=True)
    assert done.out == CHUNKED and "line 1: the line has over 100" in done.err


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("a.txt", b"%PDF-1.7\nwords", "a PDF"),
        ("a.docx", b"PK\3\4", "a Word document"),
        ("a", b"PK\3\4....xl/workbook.xml", "an Excel workbook"),
        ("a.csv", b"\xd0\xcf\x11\xe0", "a Word, Excel"),
        ("a.bin", bytes(range(256)), "a binary file"),
    ],
)
def test_binary_files_are_refused_by_name(cli, name, content, kind):
    Path(name).write_bytes(content)
    done = cli("chunk", name, fails=True)
    assert f"{name} is {kind}" in done.err and not done.out


def test_a_json_array_is_records(cli):
    Path("a.json").write_text(json.dumps([{"Text": TEXT}, TEXT], indent=2), "utf-8-sig")
    assert cli("chunk", "a.json").out == CHUNKED * 2


def test_a_table_in_and_a_row_per_chunk_out(cli):
    table = f'id;Text;label\n=1+1;"{TEXT}";-5\n'.encode()
    out = cli("chunk", "--from", "csv", "--format", "csv", stdin=table).out
    rows = list(csv.DictReader(io.StringIO(out.removeprefix("\ufeff"))))
    assert [(row["label"], row["text"], row["head"]) for row in rows][-1] == (
        "NP",
        "a long book",
        "book",
    )
    assert {(row["record"], row["id"], row["input_label"]) for row in rows} == {
        ("1", "'=1+1", "'-5")
    }


@pytest.mark.parametrize("through", [None, "jsonl", pytest.param("docbin", marks=pytest.mark.slow)])
def test_the_texts_column_goes_by_its_name(cli, tmp_path, through):
    rows = ["Notes,We left."] * 1000 + ["The end,The end"]
    (tmp_path / "in.csv").write_text("\n".join(["title,text", *rows]))
    source = {None: "in.csv", "jsonl": "between.jsonl", "docbin": "between.spacy"}[through]
    if through:
        cli("chunk", "in.csv", "--format", through, "--output", source)
    header, *_, last = cli("chunk", source, "--format", "csv").out.splitlines()
    assert "input_text" not in header and header.split(",")[9] == "title"
    assert last.startswith("1001,0,7,NP,The end,") and last.split(",")[9] == "The end"
