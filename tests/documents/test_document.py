import html
import re
import unicodedata

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.english.dressing import DRESSES
from spacy_chunkers import ChunkerError, chunk_document
from spacy_chunkers.documents.document import read_prose

from ..helpers import phrases, train

SENTENCES = [
    "The old fisherman finally repaired his difficult engine, and the children cheered.",
    'She said that "R&D <costs>" rose by 5% in Zürich, although nobody believed the figures.',
    "Our well-known neighbour doesn't water the flowers (or the lawn) during the summer.",
    "Quarterly planning meeting",
    "Can you send the 3 *starred* files to Ann's office before the conference starts?",
    "We loved the café 😀 and will certainly come back in September.",
]


def words_in(written):
    """A slice of the source, without markup or typesetting, by rules that know only the dresses."""
    written = re.sub(
        r"<a .*?\">|(?<!\\)</?(a|b|em)>|\]\(.*?'\)|\]\[r\]|(?<=[.,\]])\[\d+\]", "", written
    )
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", html.unescape(written)))


@pytest.mark.parametrize("name", DRESSES)
@settings(max_examples=60)
@given(st.lists(st.sampled_from(SENTENCES), max_size=4), st.randoms(use_true_random=False))
def test_dressing_changes_no_phrase_and_offsets_point_at_the_words(english, name, texts, random):
    dress, markup = DRESSES[name]
    source = dress(texts, random)
    document = chunk_document(source, english, markup=markup)
    found = [(" ".join(text.split()), label) for text, label in phrases(document.doc)]
    assert found == [phrase for text in texts for phrase in phrases(english(text))]
    for span in document.doc.spans["chunks"]:
        for part in (span, span.root):
            start, end = document.place(part)
            assert words_in(source[start:end]) == words_in(part.text)
            assert source[start:end] == source[start:end].strip()


SCRAPS = [
    *"<>&;#*_`[]()|-\\!\n\r\t \u00ad\u200b\0é",
    "a",
    "exam",
    "<p>",
    "<code>",
    "</",
    "<!",
    "amp",
]


@pytest.mark.parametrize("markup", ["markdown", "html", "none"])
@settings(max_examples=300)
@given(st.lists(st.sampled_from(SCRAPS), max_size=25).map("".join))
def test_any_text_is_read_and_its_words_keep_their_order(markup, source):
    document = chunk_document(source, BLANK, markup=markup)
    assert document.doc.text == document.prose.text
    places = [document.place(token) for token in document.doc if not token.is_space]
    assert places == sorted(places)
    assert all(0 <= start <= end <= len(source) for start, end in places)


BLANK = spacy.blank("en")


def test_inline_code_is_one_word(english):
    source = "Call `nlp.add_pipe('a', b=1)` on the `x`."
    document = chunk_document(source, english, markup="markdown")
    words = ["Call", "nlp.add_pipe('a', b=1)", "on", "the", "x", "."]
    assert [token.text for token in document.doc] == words
    assert [source[slice(*document.place(token))] for token in document.doc] == words


def test_no_chunk_crosses_a_block_also_for_a_model_that_reads_no_layout():
    document = chunk_document(
        "<li>The old<li>dog slept", train("perceptron_chunker"), markup="html"
    )
    assert [sentence.text.strip() for sentence in document.doc.sents] == ["The old", "dog slept"]
    assert not any("\n" in text for text, _ in phrases(document.doc))


@pytest.mark.parametrize(
    ("markup", "opening", "closing"),
    [
        ("html", "<div><b>", "</b></div>"),
        ("html", "<span>", "</p>"),
        ("markdown", "[", "](a)"),
        ("markdown", "> - ", ""),
        ("none", "(", ")"),
    ],
)
def test_deep_nesting_loses_nothing(markup, opening, closing):
    source = f"{opening * 10_000}The dog slept.{closing * 10_000}"
    assert "The dog slept" in chunk_document(source, BLANK, markup=markup).doc.text


def test_the_limit_on_length_holds_only_beside_other_components():
    nlp = spacy.blank("en")
    nlp.max_length = 5
    assert len(chunk_document("<p>a b c d", nlp, markup="html").doc) == 4
    nlp.add_pipe("sentencizer")
    with pytest.raises(ValueError, match="max_length"):
        chunk_document("<p>a b c d", nlp, markup="html")


def test_wrong_calls_name_the_advice(english):
    with pytest.raises(ChunkerError, match="markdown"):
        chunk_document("a", english, markup="rst")
    with pytest.raises(ChunkerError, match="read_text"):
        chunk_document(b"a", english)
    with pytest.raises(ChunkerError, match="another Doc"):
        chunk_document("a", english).place(english("a")[:])


@pytest.mark.parametrize("affix", ["'s", "’S", "'s)", "US$", "%."])
def test_the_tokenizer_gets_no_long_run_of_affixes(affix):
    source = "a" + affix * 8000
    prose = read_prose(source)
    assert prose.text.replace(" ", "") == source and max(map(len, prose.text.split())) < 70
