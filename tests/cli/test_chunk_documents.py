import csv
import gzip
import io
import json
from pathlib import Path

import pytest

from spacy_chunkers import chunk_document
from spacy_chunkers.formats.inputs import markup_files

PAGE = "<h1>Café news</h1>\r\n<p>The <b>old</b> dog slept.<script>alert(1)</script>"
CHUNKED = "[NP Café news]\n\n[NP The old dog] [VP slept].\n"
NOTES = "# Café news\n\nThe **old** dog slept.\n"


@pytest.mark.parametrize(
    ("name", "content", "options"),
    [
        ("a.md", NOTES.encode(), []),
        ("a.MARKDOWN", NOTES.encode("utf-16"), []),
        ("a.txt", NOTES.encode("utf-8-sig"), ["--markup", "markdown"]),
        ("a.htm.gz", gzip.compress(PAGE.encode(), mtime=0), []),
        ("a.html", f"<meta charset=ISO-8859-1>{PAGE}".encode("cp1252"), []),
        ("a.html", f"<meta charset=cp1252>{PAGE}".encode("utf-8-sig"), []),
        ("a.html", f"<meta charset=cp1252>{PAGE}".encode(), ["--encoding", "utf-8"]),
        ("a.html", f"<!-- <meta charset=koi8-r> --><meta charset=no>{PAGE}".encode(), []),
        (
            "a.html",
            f"<meta http-equiv=Content-Type content='text/html; charset=macintosh'>{PAGE}".encode(
                "mac_roman"
            ),
            [],
        ),
        ("a.jsonl", json.dumps({"text": PAGE}).encode(), ["--markup", "html"]),
        ("a.csv", f'id,text\n1,"{NOTES}"'.encode(), ["--markup", "markdown"]),
    ],
)
def test_markup_goes_by_the_suffix_or_the_option(cli, name, content, options):
    Path(name).write_bytes(content)
    assert cli("chunk", name, *options).out == CHUNKED


def test_markup_can_be_switched_on_and_off(cli):
    Path("a.html").write_text(PAGE, "utf-8")
    assert "script" in cli("chunk", "a.html", "--markup", "none").out
    assert cli("chunk", "--markup", "html", stdin=PAGE.encode()).out == CHUNKED
    assert cli("chunk", "--markup", "html", "<b>Dogs</b>").out == "[NP Dogs]\n"
    assert "markdown" in cli("chunk", "a.html", "--markup", "rst", fails=True).err


def test_a_page_in_an_undeclared_encoding_is_refused(cli):
    Path("a.html").write_text(f"\n{PAGE}", "cp1252")
    assert "a.html, line 2" in cli("chunk", "a.html", fails=True).err


def test_every_output_refers_to_the_source(cli, english):
    Path("a.html").write_bytes(PAGE.encode())
    direct = cli("chunk", "a.html", "--format", "jsonl").out
    record = json.loads(direct)
    chunk = record["chunks"][1]
    assert record["text"] == PAGE
    assert PAGE[chunk["start"] : chunk["end"]] == chunk["text"] == "The <b>old</b> dog"
    assert (chunk["phrase"], chunk["head_start"]) == ("The old dog", PAGE.index("dog"))

    table = cli("chunk", "a.html", "--format", "csv").out
    assert list(csv.DictReader(io.StringIO(table)))[1].items() >= {
        (name, str(value)) for name, value in chunk.items()
    }
    cli("chunk", "a.html", "--format", "docbin", "--output", "a.spacy")
    assert cli("chunk", "a.spacy", "--format", "jsonl").out == direct

    document = chunk_document(PAGE, english, markup="html")
    places = list(map(document.place, document.doc.spans["chunks"]))
    assert places == [(chunk["start"], chunk["end"]) for chunk in record["chunks"]]


def test_the_inputs_markup_is_no_markup_in_our_page(cli):
    Path("a.md").write_text("Use `<img src=x>` and &lt;script&gt;.\n\n<i onclick=x>Dogs</i>")
    page = cli("chunk", "a.md", "--format", "html").out
    assert "&lt;img src=x&gt;" in page and "Dogs" in page
    assert not any(markup in page for markup in ("<img", "<script", "onclick"))


def test_plain_text_is_repaired_and_written_as_it_came(cli):
    text = "We saw an exam-\nple in May.[3]"

    def found(*options):
        record = json.loads(cli("chunk", text, "--format", "jsonl", *options).out)
        return [(chunk["text"], chunk["phrase"]) for chunk in record["chunks"]]

    assert found()[2::2] == [("an exam-\nple", "an example"), ("May", "May")]
    assert "example" not in str(found("--no-repairs"))
    assert cli("chunk", text).out.endswith("[NP an exam-\nple] [PP in] [NP May].\\[3\\]\n")


def test_a_text_key_reads_excels_unicode_text(cli):
    Path("a.txt").write_text("id\tReview\r\n1\tThe dog slept.\r\n", "utf-16")
    Path("b.txt").write_text("The dog slept.\n")
    done = cli("chunk", "a.txt", "b.txt", "--text-key", "review")
    assert done.out == "[NP The dog] [VP slept].\n" * 2
    assert "['id', 'Review']" in cli("chunk", "a.txt", "--text-key", "body", fails=True).err


@pytest.mark.parametrize("name", ["big.md", "big.md.gz", "big.html"])
def test_more_markup_than_fits_in_memory_is_refused_while_it_is_read(
    cli, tmp_path, monkeypatch, name
):
    monkeypatch.setattr(markup_files, "_usable_memory", lambda: 1)
    content = b"We left. " * (600_000 if name == "big.md" else 120_000)
    if name.endswith(".gz"):  # its damaged end is never reached
        content = gzip.compress(content * 10)[:-100]
    (tmp_path / name).write_bytes(content)
    (tmp_path / "small.md").write_text("We left.")
    done = cli("chunk", name, "small.md", fails=True)
    assert "over 1,000,000 characters" in done.err and done.out == "[NP We] [VP left].\n"


@pytest.mark.parametrize(
    ("name", "source", "advice"),
    [
        ("a.sbv", "We left.", "ffmpeg"),
        ("a", "[Script Info]\nA: b", "ffmpeg"),
        ("a.tex", "We left.", "pandoc"),
        ("a.rst", "We left.", "pandoc"),
        ("a.ipynb", "We left.", "nbconvert"),
    ],
)
def test_unknown_markup_is_read_as_text_with_a_warning(cli, name, source, advice):
    Path(name).write_text(source)
    done, as_text = cli("chunk", name), cli("chunk", name, "--from", "text")
    assert advice in done.err and done.out == as_text.out and not as_text.err


@pytest.mark.parametrize(
    ("name", "converter"), [("a.pdf", "pdftotext"), ("a.docx", "pandoc"), ("a.doc", "libreoffice")]
)
def test_a_refusal_names_a_converter(cli, name, converter):
    Path(name).touch()
    assert converter in cli("chunk", name, fails=True).err
