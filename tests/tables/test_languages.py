import pandas as pd
import pytest

from spacy_chunkers import ChunkerError, count_terms, extract

from ..helpers import shared

TEXTS = ["Das Hotel war sehr sauber.", "The hotel was clean.", None, "Wir mochten das Hotel."]
LANGUAGES = ["de", "en", None, "de"]


@pytest.mark.parametrize("lang", ["auto", LANGUAGES, ["DE", "", None, None]])
def test_rows_have_their_language_and_keep_their_order(lang):
    rows = extract(TEXTS, "terms", lang=lang)
    assert (rows["record"], rows["lang"]) == ([0, 1, 3], ["de", "en", "de"])
    assert rows["text"] == ["Hotel", "hotel", "Hotel"]


def test_a_pandas_column_is_matched_by_its_index():
    table = pd.DataFrame({"text": TEXTS, "lang": LANGUAGES}, index=list("abcd"))
    rows = extract(table["text"], "terms", lang=table["lang"][::-1])
    assert rows[["record", "lang"]].to_numpy().tolist() == [["a", "de"], ["b", "en"], ["d", "de"]]


def test_no_texts_give_the_same_columns():
    assert list(extract([], lang="auto")) == list(extract(TEXTS, lang="auto"))
    assert list(count_terms([], lang="auto")) == list(count_terms(TEXTS, lang="auto"))


def test_each_languages_terms_are_counted_separately():
    top = count_terms(TEXTS, lang=LANGUAGES, by=[1, 1, 1, 1])
    found = sorted(zip(top["key"], top["lang"], top["count"], strict=True))
    assert found == [("hotel", "de", 2), ("hotel", "en", 1)]


def test_a_language_that_we_lack_gets_one_warning():
    with pytest.warns(UserWarning, match="(?s)2 record.*Record 0 is in .*Record 3") as warned:
        rows = extract(TEXTS, "terms", lang=["sw", "en", None, "th"])
    assert len(warned) == 1 and rows["record"] == [1]


def test_facts_come_from_the_english_records_alone():
    with pytest.warns(UserWarning, match="'German'"):
        assert extract(TEXTS, "facts", lang=LANGUAGES)["record"] == [1]


def test_bad_arguments():
    with pytest.raises(ChunkerError, match="`lang` and `texts` differ in length"):
        extract(iter(TEXTS), lang=["de"])
    with pytest.raises(ChunkerError, match="reads one language"):
        extract(TEXTS, lang="auto", nlp=shared("english_chunker"))
