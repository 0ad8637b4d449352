import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from ...helpers import (
    ENGLISH_FILES,
    ROOT,
    bracketed,
    gold,
    make_doc,
    phrases,
    results,
    spans_of,
    train,
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("She has been reading a long book.", "[NP She] [VP has been reading] [NP a long book]"),
        ("we met john in new york", "[NP we] [VP met] [NP john] [PP in] [NP new york]"),
        (
            "The quick brown fox jumps over the lazy dog.",
            "[NP The quick brown fox] [VP jumps] [PP over] [NP the lazy dog]",
        ),
        ("Did the parcel arrive?", "[NP the parcel] [VP arrive]"),
        (
            "Mutations in BRCA1 increase breast cancer risk.",
            "[NP Mutations] [PP in] [NP BRCA1] [VP increase] [NP breast cancer risk]",
        ),
        (
            "Install the package with pip and import it.",
            "[VP Install] [NP the package] [PP with] [NP pip] [VP import] [NP it]",
        ),
        ("it keeps crashing lol", "[NP it] [VP keeps crashing] [INTJ lol]"),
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


def test_a_contracted_is_starts_a_verb_phrase(english):
    assert bracketed(english("The kettle's broken.")).startswith("[NP The kettle] [VP 's")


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


@pytest.mark.slow
def test_a_saved_pipeline_does_not_depend_on_the_bundled_templates(nlp):
    other = train("phrase_chunker", model={"templates": ["form[0]", "tag[0] tag[1]"]})
    nlp.add_pipe("english_chunker").from_bytes(other.get_pipe("phrase_chunker").to_bytes())
    assert results(nlp) == results(other)


def test_the_weights_fit_in_12_mb():
    assert (ENGLISH_FILES / "model.bin").stat().st_size <= 12_000_000


@pytest.mark.slow
def test_a_format_1_model_keeps_its_own_weights_until_it_starts_afresh(nlp, english, tmp_path):
    chunker = nlp.add_pipe("english_chunker")
    chunker.from_disk(ROOT / "tests" / "format1" / "english_chunker" / "english_chunker")
    before = results(nlp)
    assert before != results(english)
    nlp.to_disk(tmp_path)
    assert results(spacy.load(tmp_path)) == before
    nlp.update([Example(doc, doc) for doc in gold(nlp)[:3]])
    assert phrases(nlp("The dog barked.")) == [("The dog", "NP"), ("barked", "VP")]
    nlp.initialize()
    assert results(nlp) == results(english)


def test_a_new_label_alone_is_learned_and_the_rest_is_kept(nlp, english):
    docs = [
        make_doc(nlp, f"{verb} {amount} of {food} to the bowl .", (1, 5, "INGREDIENT"))
        for verb, amount, food in [
            ("Add", "two cups", "flour"),
            ("Pour", "three cups", "milk"),
            ("Add", "four spoons", "sugar"),
            ("Transfer", "100 grams", "butter"),
            ("Add", "two pinches", "salt"),
        ]
    ]
    nlp.add_pipe("english_chunker").fit(docs)
    assert ("three spoons of honey", "INGREDIENT") in phrases(nlp("Add three spoons of honey."))
    texts = [doc.text for doc in gold(nlp)]
    changed = [text for text in texts if spans_of(nlp(text)) != spans_of(english(text))]
    # "carried four passengers to the island" is just what the five sentences teach.
    assert [text for text in changed if "four passengers" not in text] == []
    # One sentence of that kind with no span puts it right.
    unmarked = make_doc(nlp, "The bus took two tourists to the museum .")
    nlp.get_pipe("english_chunker").fit([*docs, unmarked])
    assert [text for text in texts if spans_of(nlp(text)) != spans_of(english(text))] == []


def test_a_very_long_doc_is_chunked_as_its_sentences_are(english):
    words = ["The", "old", "dog", "slept", "under", "a", "tall", "tree", "."]
    doc = english(Doc(english.vocab, words * 5000))
    assert phrases(doc) == phrases(english(Doc(english.vocab, words))) * 5000
    assert doc.spans["chunks"].attrs["scores"].min() > 0.8


def test_tags_follow_the_penn_treebank_where_masc_does_not(nlp):
    nlp.add_pipe("english_chunker", config={"set_tags": True})
    doc = nlp("The mill, which closed in 1975, made goods such as paper.")
    tags = {token.text: (token.tag_, token.pos_) for token in doc}
    assert tags["which"] == ("WDT", "PRON")
    assert tags["1975"] == ("CD", "NUM")
    assert tags["such"] == ("JJ", "ADJ")
