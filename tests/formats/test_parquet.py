import datetime
import decimal
import json
import sys
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from spacy_chunkers.formats import parquet

TABLE = pa.table(
    {
        "Text": ["Dogs bark.", None, "Cats sleep."],
        "day": [datetime.date(2020, 1, 2), None, None],
        "price": [decimal.Decimal("1.50"), None, None],
        "tags": [["a"], None, []],
        "stars": pa.array([None, 1, 5], pa.int8()),
        "shop": pa.array(["x", "y", "y"]).dictionary_encode(),
    }
)


def test_other_columns_keep_their_types_across_row_groups(cli, monkeypatch):
    monkeypatch.setattr(parquet, "_ROW_GROUP", 2)
    pq.write_table(TABLE, "a.parquet")
    cli("chunk", "a.parquet", "--format", "parquet", "--output", "b.parquet", "--batch-size", "1")
    assert pq.ParquetFile("b.parquet").num_row_groups == 2
    written, others = pq.read_table("b.parquet"), TABLE.column_names[1:]
    assert written["record"].to_pylist() == [1, 1, 3, 3]
    assert written["text"].to_pylist() == ["Dogs", "bark", "Cats", "sleep"]
    assert written.select(others).to_pylist() == TABLE.select(others).take([0, 0, 2, 2]).to_pylist()
    assert written["stars"].type == pa.int8()


def test_dates_and_exact_numbers_are_text_in_other_formats(cli):
    pq.write_table(TABLE, "a.parquet")
    line = json.loads(cli("chunk", "a.parquet", "--format", "jsonl").out.splitlines()[0])
    assert (line["day"], line["price"], line["tags"]) == ("2020-01-02", "1.50", ["a"])
    piped = cli(
        "chunk", "--from", "parquet", "--format", "csv", stdin=Path("a.parquet").read_bytes()
    )
    assert ',2020-01-02,1.50,"[""a""]",,x' in piped.out


def test_the_fields_of_json_get_the_simplest_type_that_holds_them(cli):
    Path("a.jsonl").write_text(
        '{"text": "Dogs", "n": 1, "x": 1, "mixed": 1, "deep": {"a": 1.10}}\n'
        '{"text": "Cats", "n": 2, "x": 2.5, "mixed": "b"}\n'
    )
    cli("chunk", "a.jsonl", "--format", "parquet", "--output", "b.parquet")
    assert pq.read_table("b.parquet", columns=["n", "x", "mixed", "deep"]).to_pydict() == {
        "n": [1, 2],
        "x": [1.0, 2.5],
        "mixed": ["1", "b"],
        "deep": ['{"a": 1.10}', None],
    }


def test_a_later_value_of_another_type_is_an_error_and_no_file(cli):
    Path("a.jsonl").write_text('{"text": "a", "n": 1}\n' * 1000 + '{"text": "a", "n": 1.5}\n')
    done = cli("chunk", "a.jsonl", "--format", "parquet", "--output", "b.parquet", fails=True)
    assert "'n' is int64" in done.err and not Path("b.parquet").exists()


@pytest.mark.parametrize("key, message", [("body", "has no column"), ("stars", "holds int8")])
def test_a_wrong_column(cli, key, message):
    pq.write_table(TABLE, "a.parquet")
    assert message in cli("chunk", "a.parquet", "--text-key", key, fails=True).err


def test_a_damaged_file_and_a_missing_library(cli, monkeypatch):
    pq.write_table(TABLE, "a.parquet")
    Path("a.parquet").write_bytes(Path("a.parquet").read_bytes()[:-20])
    assert "cannot be read as Parquet" in cli("chunk", "a.parquet", fails=True).err
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    assert "parquet extra" in cli("chunk", "a.parquet", fails=True).err
