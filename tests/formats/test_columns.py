import csv
import io
import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_chunkers import ChunkerError, chunk_document, formats, render

FIELDS = {"a": str, "b": int, "c": float, "d": bool}
TEXT = st.text('ab ,"\r\n\t=+-@é😀\\', max_size=5)
ROWS = st.lists(
    st.tuples(
        TEXT | st.none(),
        st.integers() | st.none(),
        st.floats(0.001, 99) | st.none(),
        st.booleans(),
    ),
    max_size=4,
)


def written(format, rows):
    columns = {name: [row[place] for row in rows] for place, name in enumerate(FIELDS)}
    return b"".join(formats.table()[format].write_columns(columns, FIELDS)).decode("utf-8-sig")


@given(ROWS)
def test_csv_is_what_the_standard_library_writes(rows):
    expected = io.StringIO()
    writer = csv.writer(expected)
    writer.writerow(FIELDS)
    for text, whole, fraction, flag in rows:
        is_formula = text and re.match(r"\s*[=+\-@]|[\t\r]", text)
        writer.writerow([f"'{text}" if is_formula else text, whole, fraction, json.dumps(flag)])
    assert written("csv", rows) == expected.getvalue()


@given(ROWS)
def test_json_lines_are_what_the_standard_library_writes(rows):
    lines = (json.dumps(dict(zip(FIELDS, row, strict=True)), ensure_ascii=False) for row in rows)
    assert written("jsonl", rows) == "".join(f"{line}\n" for line in lines)


def test_the_page_has_a_legend_record_numbers_and_scores(cli):
    page = cli("chunk", "Dogs bark.", "Cats", "--format", "html").out
    assert "noun phrase" in page and "verb phrase" in page and "adverb" not in page
    assert re.findall(r"Record (\d)", page) == ["1", "2"]
    assert len(re.findall(r'data-score="[01]\.\d\d"', page)) == 3


def test_render_gives_a_notebook_the_same_view(cli, english):
    shown = render(english("Dogs <b> bark."))
    assert shown._repr_html_() == shown and "<b>" not in shown
    assert shown.partition("</div>")[2] in cli("chunk", "Dogs <b> bark.", "--format", "html").out
    assert "**" not in render(chunk_document("**Dogs** bark.", english, markup="markdown"))
    with pytest.raises(ChunkerError, match="span groups are"):
        render(english("Dogs"), "phrases")
