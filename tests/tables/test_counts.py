from collections import Counter

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chi2_contingency

from spacy_chunkers import ChunkerError, count_terms
from spacy_chunkers.formats.outputs.rows import Table
from spacy_chunkers.tables import counts
from spacy_chunkers.tables.counts import TermCounts

TEXTS = ["The lids broke, and a lid melted.", "No problems with the lid.", None, "No problem."]
STARS = [1, 5, 3, 5]


def test_the_most_frequent_term_comes_first_in_its_commonest_spelling():
    assert count_terms(TEXTS) == {
        "term": ["lid", "problems"],
        "key": ["lid", "problem"],
        "count": [3, 2],
        "records": [2, 2],
        "negated": [0, 2],
    }


def test_each_groups_typical_terms_come_first():
    table = count_terms(pl.Series(TEXTS), by=iter(STARS))
    assert table.select("group", "key", "count").rows() == [
        (1, "lid", 2),
        (5, "problem", 2),
        (5, "lid", 1),
    ]
    g = chi2_contingency([[2, 0], [1, 2]], correction=False, lambda_="log-likelihood")[0]
    assert table["keyness"].to_list() == pytest.approx([g, g, -g], abs=0.005)


def test_pandas_columns_are_matched_by_index_and_missing_groups_come_last():
    table = pd.DataFrame({"text": TEXTS, "shop": ["b", None, "c", "a"]}, [7, 8, 9, 10])
    found = count_terms(table["text"], by=table["shop"][::-1])
    assert found.equals(count_terms(table["text"], by=table["shop"].tolist()))
    assert found["group"].fillna("-").tolist() == ["a", "b", "-", "-"]


@pytest.mark.parametrize("by", [None, []])
def test_no_texts(by):
    table = count_terms(pl.Series([], dtype=pl.String), by=by)
    assert table.shape == (0, 5 if by is None else 7)


@pytest.mark.parametrize(
    "by, message",
    [
        ([1], "differ in length"),
        (iter([1]), "differ in length"),
        (iter(range(9)), "differ in length"),
        ("stars", "one value per record"),
        ([[1]] * 4, "strings, numbers or tuples"),
        (pd.Series(STARS, [1, 2, 3, 4]), "another index"),
    ],
)
def test_bad_groups(by, message):
    with pytest.raises(ChunkerError, match=message):
        count_terms(pd.Series(TEXTS), by=by)


def counted(records):
    """A record is a group, and for each term a spelling and whether it is negated."""
    result = TermCounts()
    for group, found in records:
        columns = {
            "key": [spelling.lower() for spelling, _ in found],
            "phrase": [spelling for spelling, _ in found],
            "is_negated": [is_negated for _, is_negated in found],
        }
        result.add(Table([None], np.zeros(len(found), np.int64), columns), [group])
    return result


TERM = st.tuples(st.sampled_from("aAbBc"), st.booleans())


@given(st.lists(st.tuples(st.sampled_from(["2", "10", None]), st.lists(TERM))), st.integers(0, 5))
def test_counts_equal_a_plain_count_however_they_are_merged(records, cut):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(counts, "_LEAST_WAITING", 3)
        merged = counted(records[cut:])
        merged.merge(counted(records[:cut]))
    table = merged.table(has_groups=True)[0]
    assert table == counted(records).table(has_groups=True)[0]
    assert table["group"] == sorted(table["group"], key=["2", "10", None].index)

    rows = [(i, g, s.lower(), no) for i, (g, found) in enumerate(records) for s, no in found]
    pairs = list(zip(table["group"], table["key"], strict=True))
    for name, kept in {
        "count": rows,
        "records": {row[:3] for row in rows},
        "negated": [row for row in rows if row[3]],
    }.items():
        assert +Counter(dict(zip(pairs, table[name], strict=True))) == Counter(r[1:3] for r in kept)
