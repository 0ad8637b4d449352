import pickle

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from spacy_chunkers import ChunkerError, terms

from ..helpers import phrases

KNOWN = ["Things To Try", "salt and pepper", "The Who", "and then", "then we", "US$ 5", "${a}"]


def pipeline(lang="en", **config):
    nlp = spacy.blank(lang)
    nlp.add_pipe("pretrained_chunker", config={"noun_chunks": True, **config})
    return nlp


@pytest.fixture(scope="module")
def knowing():
    return pipeline(known_terms=KNOWN)


@pytest.mark.parametrize(
    "text, expected",
    [
        ("Open Things To Try now.", "Things To Try"),
        ("Open Things To\nTry now.", "Things To\nTry"),
        ("Add Salt and Pepper.", "Salt and Pepper"),
        ("We saw The Who.", "The Who"),
        ("It costs US$ 5.", "US$ 5"),
    ],
)
def test_a_match_is_one_chunk_one_noun_chunk_and_one_term(knowing, text, expected):
    doc = knowing(text)
    assert (expected, "NP") in phrases(doc)
    assert expected in [chunk.text for chunk in doc.noun_chunks]
    assert expected in [term.span.text for term in terms(doc)]


@pytest.mark.parametrize("text", ["We have things to try.", "Things To\n\nTry it."])
def test_capitals_and_paragraphs_must_match(knowing, english, text):
    assert phrases(knowing(text)) == phrases(english(text))


@given(
    st.lists(
        st.sampled_from([*KNOWN[:5], *["we", "the", "old", "dog", "ate", ",", ".", "of"], "\n"])
    )
)
def test_every_match_lies_inside_one_noun_phrase(knowing, words):
    doc = knowing(" ".join(words))
    chunks = doc.spans["chunks"]
    assert len(chunks.attrs["scores"]) == len(chunks) and not chunks.has_overlap
    assert len(doc.spans["known_chunks"]) >= sum(word in KNOWN for word in words)
    for match in doc.spans["known_chunks"]:
        for group in ([chunk for chunk in chunks if chunk.label_ == "NP"], doc.noun_chunks):
            assert any(span.start <= match.start and match.end <= span.end for span in group)


def test_a_match_never_crosses_from_one_doc_to_the_next(knowing):
    docs = list(knowing.pipe(["We like salt and", "pepper is hot"]))
    assert [len(doc.spans["known_chunks"]) for doc in docs] == [0, 0]


def test_a_match_passes_any_threshold():
    doc = pipeline(known_terms=KNOWN, threshold=1.0)("Things To Try")
    assert phrases(doc) == [("Things To Try", "NP")]


INTERPOLATED = pytest.mark.xfail(reason="spaCy takes ${a} in a saved config for a variable")


@pytest.mark.slow
@pytest.mark.parametrize("known", [KNOWN[:-1], pytest.param(KNOWN, marks=INTERPOLATED)])
def test_the_terms_are_saved(known, tmp_path):
    knowing = pipeline(known_terms=known)
    knowing.to_disk(tmp_path)
    text = "Things To Try costs US$ 5 or ${a}."
    for copy in (spacy.load(tmp_path), pickle.loads(pickle.dumps(knowing))):
        assert phrases(copy(text), "known_chunks") == phrases(knowing(text), "known_chunks")
        assert phrases(copy(text)) == phrases(knowing(text))


def test_a_chunker_without_noun_phrases_refuses_them():
    with pytest.raises(ChunkerError, match="does not write the label NP"):
        pipeline(known_terms=KNOWN, labels=["VP"])("Things To Try")


@pytest.mark.parametrize(
    "lang, text, phrase, root",
    [
        ("en", "We study pre- and post-war housing.", "pre- and post-war housing", "housing"),
        ("de", "Die Stadt baut neue Rad- und Fußwege.", "neue Rad- und Fußwege", "Fußwege"),
        ("de", "Es gibt Rad-, Fuß- und Reitwege.", "Rad-, Fuß- und Reitwege", "Reitwege"),
    ],
)
def test_a_suspended_hyphen_stays_whole(lang, text, phrase, root):
    doc = pipeline(lang)(text)
    last = list(doc.noun_chunks)[-1]
    assert (last.text, last.root.text) == (phrase, root)
    assert (phrase, "NP") in phrases(doc)
    assert list(terms(doc))[-1].span.text == phrase


@pytest.mark.parametrize(
    "text",
    ["It is soft- and the color fades.", "We met men--but women left.", "A shop-but sales fell."],
)
def test_a_dash_before_a_conjunction_joins_nothing(serving, text):
    doc = serving(text)
    assert not [
        span for span in doc.spans["chunks"] if {"and", "but"} & {t.text for t in span[:-1]}
    ]


def test_set_tags_writes_the_morphology_of_penn_tags_where_there_is_none():
    nlp = pipeline(set_tags=True)
    doc = nlp.make_doc("The boss sold two boats.")
    doc[2].set_morph("Mood=Ind")
    found = [str(token.morph) for token in nlp(doc)]
    assert found == ["", "Number=Sing", "Mood=Ind", "NumType=Card", "Number=Plur", ""]
