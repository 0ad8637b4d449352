import csv
import io

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_chunkers import ChunkerError
from spacy_chunkers.formats.csv import FORMAT
from spacy_chunkers.formats.inputs.records import Record, TextOptions
from spacy_chunkers.formats.inputs.source import Source

OPTIONS = TextOptions(spacy.blank("en").vocab, warn=print)


def read(tmp_path, content):
    (tmp_path / "a.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    records = FORMAT.read_texts(Source(tmp_path / "a.csv"), OPTIONS)
    return [record.fields if isinstance(record, Record) else str(record) for record in records]


CLEAN = 'id,text\n1,"Good, cheap"\n2,"Two\nlines"\n'


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n"),
        'sep=;\nid;text\n1;Good, cheap\n2;"Two\nlines"\n',
        'id\ttext\n1\tGood, cheap\n2\t"Two\nlines"',
        f"Reviews of May,\n\n{CLEAN},\n",
        f"Exported by,Ann\n\n{CLEAN}",
        f"text\n{CLEAN}id,text\n",
        'id, text,,\n1, "Good, cheap",,\n2, "Two\nlines"\n',
    ],
)
def test_variants_read_as_the_clean_file(tmp_path, content):
    expected = [{"id": "1", "text": "Good, cheap"}, {"id": "2", "text": "Two\nlines"}]
    assert read(tmp_path, content) == expected


def test_one_column_needs_no_quotes_and_stray_quotes_are_text(tmp_path):
    assert read(tmp_path, "TEXT\nGood, cheap; fast\n") == [{"TEXT": "Good, cheap; fast"}]
    rows = read(tmp_path, 'id\ttext\n1\t"Great" shoes\n2\t"Never closed\n3\tFine\n')
    assert [row["text"] for row in rows] == ['"Great" shoes', '"Never closed', "Fine"]


def test_a_ragged_row_is_reported_and_the_rest_kept(tmp_path):
    bad, good = read(tmp_path, "id,text\n1,Good, cheap\n2,Fine\n")
    assert "a.csv, line 2: the row has 3 cells" in bad and good["text"] == "Fine"


@pytest.mark.parametrize(
    "content",
    [
        "id,body\n1,text\n",
        "id,body\na,Fine\nb,text\nc,Good\n",
        "id,body\n\na,Fine\n\nb,Text\n\nc,Good\n",
        "Reviews\nid;body\na;one, text, two\nb;Good\n",
        ",id,body\nx,a,text\ny,b,Good\n",
        'id,body\na,"one\ntext\ntwo"\n',
    ],
)
def test_a_data_row_is_not_taken_for_the_header(tmp_path, content):
    with pytest.raises(ChunkerError, match=r"no column 'text'.*'id', 'body'\].*--text-key"):
        read(tmp_path, content)


def test_nor_is_it_in_a_table_of_one_column(tmp_path):
    with pytest.raises(ChunkerError, match=r"no column 'text'.*\['body'\]"):
        read(tmp_path, "body\nFine\ntext\nGood\n")


cells = st.text(',;\t" \nab猫=', max_size=6).map(lambda cell: f"x{cell}")


@settings(max_examples=200)
@given(st.lists(st.tuples(cells, cells)), st.sampled_from(",;\t"))
def test_what_the_csv_module_writes_reads_back(tmp_path_factory, rows, delimiter):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter).writerows([("note", "text"), *rows])
    found = read(tmp_path_factory.getbasetemp(), buffer.getvalue())
    assert found == [{"note": note, "text": text} for note, text in rows]
