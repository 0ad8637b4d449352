"""What layout and punctuation mean to english_chunker, and in part to phrase_chunker."""

import unicodedata

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.tokens import Doc

from ...helpers import ROOT, bracketed, phrases, result, train


@pytest.fixture(scope="module", params=["english_chunker", "phrase_chunker"])
def from_words(request):
    return train(request.param)


@pytest.mark.parametrize(
    "gap", ["\n\n", "\r\n\r\n", " \n \t\n ", "\f", "\n- ", "\n  • ", "\n2. ", "\n(a) ", "\n3) "]
)
def test_no_chunk_crosses_a_blank_line_or_a_list_item(from_words, gap):
    doc = from_words(f"We sell the old{gap}wooden gate.")
    assert doc.spans["chunks"]
    assert not any("old" in text and text.split()[-1] != "old" for text, _ in phrases(doc))


@pytest.mark.parametrize("text", ["The old\ndog slept.", "We sold the\r\n3 old gates."])
def test_a_single_line_break_changes_nothing(from_words, text):
    assert result(from_words(text))[1] == result(from_words(" ".join(text.split())))[1]


def test_with_unknown_spacing_a_hyphen_is_not_a_dash(from_words):
    natural = from_words("She has painted the well-known gate.")
    assert result(from_words(Doc(from_words.vocab, [t.text for t in natural]))) == result(natural)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Annual Report\n\nSales rose sharply.", ["Annual Report", "Sales", "rose", "sharply"]),
        ("They report state-of-the-art results.", ["They", "report", "state-of-the-art results"]),
        ('We saw the famous "night market" there.', ['the famous "night market"']),
        ("Earlier work [3] found no effect.", ["Earlier work", "found", "no effect"]),
        ("• Buy fresh milk\n• Call the vet", ["Buy", "fresh milk", "Call", "the vet"]),
        ("We (re)wrote the file(s) today.", ["We", "(re)wrote", "the file(s)"]),
        ("The item(s) list is long.", ["The item(s) list", "is"]),
        ("I love this dress 😍😍", ["I", "love", "this dress"]),
    ],
)
def test_examples(english, text, wanted):
    assert [found for found, _ in phrases(english(text)) if found in wanted] == wanted


@pytest.mark.parametrize(
    "items",
    [
        ["Alice Johnson", "Bob Smith", "Carol White"],
        ["Project manager", "Data analyst"],
        ["milk", "Greek yogurt", "eggs"],
        ["Quarterly sales report", "Acme Inc.", "The Old Mill"],
    ],
)
@pytest.mark.parametrize("gap", ["\n", "\r\n  ", "\t", " | "])
def test_lines_and_cells_are_a_phrase_each(english, items, gap):
    assert phrases(english(gap.join(items))) == [(item, "NP") for item in items]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Present:\nAlice Johnson\nBob Smith\nThanks for coming.", ["Alice Johnson", "Bob Smith"]),
        ("Annual Report\nThe firm did well.", ["Annual Report", "The firm"]),
        ("Name\tHome town\nAnn Lee\tLeeds", ["Home town", "Ann Lee"]),
        ("| Name | Home town |\n| Ann Lee | Leeds |", ["Home town", "Ann Lee"]),
        ("We met Maria\nGonzalez in Madrid.", ["Maria\nGonzalez"]),
        ("We met Maria\nGonzalez in Madrid", ["Maria\nGonzalez"]),
        ("New York\nCity is large.", ["New York\nCity"]),
        ("the board that met last week passed a new\nbudget plan", ["a new\nbudget plan"]),
        ("1.\tThe tenant pays the monthly\nrent.", ["the monthly\nrent"]),
        ("\tThe old\n\tdog slept.", ["The old\n\tdog"]),
    ],
)
def test_a_line_stands_alone_unless_a_sentence_runs_on(english, text, wanted):
    assert [found for found, _ in phrases(english(text)) if found in wanted] == wanted


def full_width(text):
    return "".join(chr(ord(c) + 0xFEE0) if c.isascii() and c.isalpha() else c for c in text)


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: unicodedata.normalize("NFD", text),
        lambda text: text.replace("ffi", "ﬃ").replace("fi", "ﬁ").replace("fl", "ﬂ"),
        lambda text: text.replace("e", "e\u00ad", 3).replace("\u00ad ", " "),
        full_width,
    ],
)
def test_other_spellings_give_the_chunks_of_the_normal_form(english, respell):
    text = "Her fiancée finds the café offices flooded and files a naïve résumé"
    assert result(english(respell(text))) == result(english(text))


def test_a_pipeline_that_was_saved_earlier_keeps_its_rules():
    nlp = spacy.blank("en")
    saved = ROOT / "tests" / "format2" / "english_chunker" / "english_chunker"
    nlp.add_pipe("english_chunker").from_disk(saved)
    nlp.from_bytes(nlp.to_bytes())
    assert bracketed(nlp("Alice Johnson\nBob Smith")) == "[NP Alice Johnson\nBob Smith]"


@settings(max_examples=200)
@given(st.lists(st.text("Ab .|\t\n-1", max_size=12), max_size=3))
def test_a_docs_layout_does_not_depend_on_its_batch(english, texts):
    assert list(map(result, english.pipe(texts))) == [result(english(text)) for text in texts]


PIECES = ["the", "big", "dog", "sees", "of", "3", "up-to-date", "x-ray", "😀", "•", ",", ":)"]
texts = st.recursive(
    st.sampled_from(PIECES),
    lambda inner: (
        st.lists(inner, min_size=2, max_size=5).map(" ".join)
        | st.builds(str.format, st.sampled_from(["( {} )", "[ {} ]", "“ {} ”"]), inner)
    ),
)


@settings(max_examples=300)
@given(texts)
def test_the_rules_hold_on_any_text(english, text):
    doc = english(text)
    for span in doc.spans["chunks"]:
        words = [token.text for token in span]
        assert all(words.count(a) == words.count(b) for a, b in ("()", "[]", "“”"))
        assert not {words[0], words[-1]} & {"😀", "•", ":)", "-"}
        assert "-" not in (text[span.start_char - 1 : span.start_char], text[span.end_char :][:1])
        assert 0 <= doc.spans["chunks"].attrs["scores"].min() <= 1
