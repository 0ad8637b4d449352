import pytest
from spacy.training import Example

from spacy_chunkers.english.learner import WEIGHTS

from ..helpers import phrases, results, spans_of, train


def bracketed(doc):
    return " ".join(f"[{label} {text}]" for text, label in phrases(doc))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("She has been reading a long book.", "[NP She] [VP has been reading] [NP a long book]"),
        ("we met john in new york", "[NP we] [VP met] [NP john] [PP in] [NP new york]"),
        ("Close the door.", "[VP Close] [NP the door]"),
        ("Did you see the red car?", "[NP you] [VP see] [NP the red car]"),
        ("Mayor Opens New Bridge", "[NP Mayor] [VP Opens] [NP New Bridge]"),
        (
            "It is a well-known fact. Prices rose.",
            "[NP It] [VP is] [NP a well-known fact] [NP Prices] [VP rose]",
        ),
    ],
)
def test_text_as_people_write_it(english, text, expected):
    assert bracketed(english(text)) == expected


@pytest.mark.parametrize("dash", [" — ", "—", " – ", " - ", "--", " -\n"])
def test_typography_changes_neither_chunks_nor_scores(english, dash):
    plain = "\"It isn't Ann's boat,\" the skipper said -- a bold claim -- and left."
    fancy = "“It isn’t Ann’s boat,” the skipper said -- a bold claim -- and left.".replace(
        " -- ", dash
    )
    docs = english(plain), english(fancy)
    assert [(len(s), s.label_) for s in docs[0].spans["chunks"]] == [
        (len(s), s.label_) for s in docs[1].spans["chunks"]
    ]
    assert (
        docs[0].spans["chunks"].attrs["scores"].tolist()
        == docs[1].spans["chunks"].attrs["scores"].tolist()
    )


def test_initializing_a_pipeline_keeps_the_weights(nlp, english):
    nlp.add_pipe("english_chunker")
    nlp.initialize()
    assert spans_of(nlp("The dog barked.")) == spans_of(english("The dog barked."))


def test_training_another_component_beside_it_only_warns(nlp):
    before = nlp.add_pipe("english_chunker").to_bytes()
    with pytest.warns(UserWarning, match="no gold spans.*freeze it"):
        nlp.update([Example.from_dict(nlp.make_doc("No chunks here."), {})])
    assert nlp.get_pipe("english_chunker").to_bytes() == before


def test_a_saved_pipeline_does_not_depend_on_the_bundled_templates(nlp):
    other = train("phrase_chunker", model={"templates": ["form[0]", "tag[0] tag[1]"]})
    nlp.add_pipe("english_chunker").from_bytes(other.get_pipe("phrase_chunker").to_bytes())
    assert results(nlp) == results(other)


def test_the_weights_fit_in_8_mb():
    assert len(WEIGHTS.read_bytes()) <= 8_000_000
