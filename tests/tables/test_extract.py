import json
from itertools import pairwise

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from spacy_chunkers import ChunkerError, extract, facts, terms
from spacy_chunkers.pipeline import span_writer
from spacy_chunkers.tables import api, pipelines

from ..helpers import ROOT, TEXTS, python, shared

KINDS = ["chunks", "noun_chunks", "terms", "phrases", "triples", "facts", "edges"]
SOME = ["Ann's  old\ndogs ate no pears, figs or e-mails.", None, "", "The cup of tea fell."]
MANY = [
    *filter(None, SOME),
    *TEXTS,
    *(ROOT / "docs/guides/chunks.md").read_text("utf-8").split("\n\n"),
]


def rows_of(columns, *names):
    return list(zip(*(columns[name] for name in names), strict=True))


def test_chunks_and_noun_chunks_are_those_of_the_docs(serving, monkeypatch):
    monkeypatch.setattr(span_writer, "PART_TOKENS", 100)
    docs = list(serving.pipe(MANY))
    for kind in ("chunks", "noun_chunks"):
        found = extract(MANY, kind)
        spans = [(record, span) for record, doc in enumerate(docs) for span in doc.spans[kind]]
        assert rows_of(found, "record", "start", "end", "label", "text", "phrase") == [
            (record, s.start_char, s.end_char, s.label_, s.text, " ".join(s.text.split()))
            for record, s in spans
        ]
        for (_, span), start, head in zip(spans, found["head_start"], found["head"], strict=True):
            assert start <= span.root.idx < start + len(head)
            assert head == span.root.text or "-" in head


def test_terms_are_those_of_the_docs(english):
    expected = [
        (record, term.span.text, term.key, term.head.text, term.is_negated, round(term.score, 4))
        for record, doc in enumerate(english.pipe(MANY))
        for term in terms(doc, parts=True)
    ]
    found = extract(MANY, "terms", parts=True)
    assert rows_of(found, "record", "text", "key", "head", "is_negated", "score") == expected


@pytest.mark.parametrize("kind", KINDS[:3])
def test_a_pipeline_with_more_components_gives_the_same_rows(kind):
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker")
    nlp.add_pipe("sentencizer")
    assert extract(MANY, kind, nlp=nlp) == extract(MANY, kind)


@pytest.mark.slow
def test_any_of_our_chunkers(chunker):
    nlp = shared(chunker)
    docs = list(nlp.pipe(TEXTS))
    expected = [(span.text, span.label_) for doc in docs for span in doc.spans["chunks"]]
    assert rows_of(extract(TEXTS, nlp=nlp), "text", "label") == expected
    keys = [[term.key for term in terms(doc)] for doc in docs]
    assert extract(TEXTS, "terms", nlp=nlp)["key"] == sum(keys, [])


def test_facts_are_those_of_the_docs(whole):
    expected = [fact.as_text() for fact in facts(whole(SOME[3]))]
    assert rows_of(extract(SOME[3:], "facts"), "subject", "relation", "rest") == expected


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_the_command_has_the_same_columns_and_values(kind, cli, tmp_path):
    (tmp_path / "a.jsonl").write_text("".join(json.dumps(text or "") + "\n" for text in SOME))
    flag = [] if kind == "chunks" else [f"--{kind.replace('_', '-')}"]
    cli("chunk", "a.jsonl", *flag, "--format", "parquet", "--output", "a.parquet")
    written, found = pl.read_parquet(tmp_path / "a.parquet"), extract(pl.Series(SOME), kind)
    assert written.schema == found.schema
    written = written.with_columns(pl.col("record") - 1)
    assert len(found) and written.drop("file", strict=False).equals(
        found.drop("file", strict=False)
    )


@pytest.mark.parametrize("kind", ["terms", "facts"])
@pytest.mark.parametrize("texts", [SOME, [None], []], ids=["some", "missing", "empty"])
def test_a_column_gives_a_table_of_its_library(kind, texts):
    expected = extract(iter(texts), kind)
    assert extract(pl.Series(texts, dtype=pl.String), kind).to_dict(as_series=False) == expected
    for column in (pa.array(texts, pa.string()), pa.chunked_array([texts], pa.string())):
        assert extract(column, kind).to_pydict() == expected
    for dtype in (object, "string", "category"):
        table = extract(pd.Series(texts, dtype=dtype), kind)
        assert table.astype(object).where(table.notna(), None).to_dict("list") == expected


def test_the_record_is_the_label_in_a_pandas_index():
    assert list(extract(pd.Series(SOME, list("abcd")), "triples")["record"]) == ["a", "d"]
    index = pd.MultiIndex.from_product([["x", "y"], [1, 2]])
    assert list(extract(pd.Series(SOME, index), "triples")["record"]) == [("x", 1), ("y", 2)]


def test_markup_and_repairs_keep_the_offsets_of_the_source():
    source = "We fed the **old** ele-\nphant."
    found = extract([source], "terms", markup="markdown", repairs=True)
    assert rows_of(found, "text", "phrase", "head_start") == [
        ("old** ele-\nphant", "old elephant", source.index("ele"))
    ]


def test_known_terms():
    assert extract(["Things To Try"], known_terms=["Things To Try"])["label"] == ["NP"]


@pytest.mark.slow
def test_the_pipeline_is_kept_until_its_vocabulary_is_large(monkeypatch):
    kept = api._own_pipeline("en", False, ())
    first, rows = kept(), extract(SOME)
    assert kept() is first
    monkeypatch.setattr(pipelines, "MOST_WORDS", len(first.vocab) + 1)
    extract(["zyzzyva qwertzu xylyls"])
    assert extract(SOME) == rows and kept() is not first


def test_a_long_run_shows_its_progress(monkeypatch, capsys):
    monkeypatch.setattr(api, "_PROGRESS_DELAY", 0)
    extract(SOME, progress=False)
    assert capsys.readouterr().err == ""
    extract(SOME)
    assert "/4" in capsys.readouterr().err


@pytest.mark.parametrize(
    "texts, options, message",
    [
        (["a", 5], {}, "Record 1 is of type int"),
        (pd.Series(["a", b"b"], ["x", "y"]), {}, "Record 'y' is of type bytes"),
        (["a", "b \ud800"], {}, "Record 1: "),
        ("a text", {}, "Pass a list"),
        (None, {}, "Pass a list"),
        (pd.DataFrame({"text": ["a"]}), {}, "one of its columns"),
        (["a"], {"kind": "nouns"}, "'noun_chunks'"),
        (["a"], {"lang": "klingon"}, "no bundled model"),
        (["a"], {"kind": "facts", "lang": "de"}, "no bundled model for phrases"),
        (["a"], {"nlp": spacy.blank("en")}, "no component that finds chunks"),
        pytest.param(
            ["a"], {"nlp": spacy.blank("en"), "lang": "fr"}, "Remove `lang`", marks=pytest.mark.slow
        ),
        (["a"], {"known_terms": "a b"}, "a list of strings"),
        (["a"], {"parts": True}, "is for terms"),
    ],
)
def test_bad_input(texts, options, message):
    with pytest.raises(ChunkerError, match=message):
        extract(texts, **options)


@pytest.mark.slow
def test_no_library_of_tables_is_needed_and_the_lemmatizer_loads_only_for_terms():
    code = """
import sys
sys.modules.update(dict.fromkeys(["pandas", "polars", "pyarrow"]))
import spacy_chunkers
assert "narwhals" not in sys.modules
assert spacy_chunkers.extract(["Dogs bark."])["text"] == ["Dogs", "bark"]
assert "simplemma" not in sys.modules
assert spacy_chunkers.count_terms(["Dogs bark."])["key"] == ["dog"]
"""
    assert python("-c", code).returncode == 0


WORDS = "the no of lot a dogs e mail pre and or 5 C Ann 's"
PIECES = [*WORDS.split(), *"-'\"(),.#%\n\t\0😀"]


@given(st.lists(st.lists(st.sampled_from([*PIECES, *" " * 12])).map("".join), max_size=4))
def test_the_terms_of_any_text_are_in_order_and_do_not_depend_on_its_batch(texts):
    found = extract(texts, "terms")
    rows = rows_of(found, "record", "start", "end", "text", "head", "key")
    for record, start, end, text, head, key in rows:
        assert texts[record][start:end] == text == text.strip() and head in text and head and key
    assert all((a[0], a[2]) <= (b[0], b[1]) for a, b in pairwise(rows))
    assert found["key"] == [key for text in texts for key in extract([text], "terms")["key"]]
