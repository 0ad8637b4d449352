"""The chunker's settings, and how it lives with other components."""

import warnings

import pytest
from spacy.tokens import Doc, Span

from ..helpers import gold, make_doc, phrases, spans_of, train


def test_possessives_can_be_joined(nlp, english):
    nlp.add_pipe("english_chunker", config={"possessives": "join"})
    split, joined = (pipeline("The teacher's car blocked it.") for pipeline in (english, nlp))
    assert [text for text, _ in phrases(split)] == ["The teacher", "'s car", "blocked", "it"]
    assert [text for text, _ in phrases(joined)] == ["The teacher's car", "blocked", "it"]
    scores = split.spans["chunks"].attrs["scores"].tolist()
    assert joined.spans["chunks"].attrs["scores"].tolist() == [min(scores[:2]), *scores[2:]]
    assert spans_of(nlp("")) == []


def test_set_tags_writes_what_is_unset(nlp, english):
    nlp.add_pipe("english_chunker", config={"set_tags": True})
    text = "She has had a cold since  she swam in it."
    assert not english(text).has_annotation("TAG")
    doc = nlp.make_doc(text)
    doc[0].tag_, doc[3].pos_ = "MINE", "X"
    nlp(doc)
    assert " ".join(t.tag_ for t in doc) == "MINE VBZ VBN DT NN IN _SP PRP VBD IN PRP ."
    assert (
        " ".join(t.pos_ for t in doc) == "PRON AUX VERB X NOUN SCONJ SPACE PRON VERB ADP PRON PUNCT"
    )


def test_phrase_chunker_writes_its_inner_tags_or_says_that_it_has_none(nlp):
    doc = train("phrase_chunker", set_tags=True)("The baker opens his shop.")
    assert [(token.tag_, token.pos_) for token in doc[:2]] == [("DT", "DET"), ("NN", "NOUN")]
    nlp.add_pipe("phrase_chunker", config={"set_tags": True}).fit(
        [make_doc(nlp, "a", (0, 1, "NP"))]
    )
    with pytest.warns(UserWarning, match="no tagger of its own"):
        nlp("a")


@pytest.mark.parametrize("name", ["english_chunker", "phrase_chunker"])
def test_no_chunk_edge_falls_inside_an_entity(name):
    free, respectful = train(name), train(name, respect_ents=True)
    words, n_cut = "The old dog slept under a tall tree at the station .".split(), 0  # noqa: SIM905
    for start in range(len(words) - 3):
        docs = [Doc(nlp.vocab, words) for nlp in (free, respectful)]
        for doc in docs:
            doc.ents = [Span(doc, start, start + 3, "WORK")]
        inside = {start + 1, start + 2}
        n_cut += any(inside & {*span[:2]} for span in spans_of(free(docs[0])))
        assert not any(inside & {*span[:2]} for span in spans_of(respectful(docs[1])))
        assert (
            len(docs[1].spans["chunks"]) > 2 and docs[1].spans["chunks"].attrs["scores"].min() > 0
        )
    assert n_cut > 5


@pytest.mark.parametrize("follower", ["merge_entities", "token_splitter"])
def test_a_later_retokenizer_gets_one_warning(nlp, follower):
    nlp.add_pipe("english_chunker")
    nlp.add_pipe(follower)
    with pytest.warns(UserWarning, match=f"Put '{follower}' before") as caught:
        nlp("One."), nlp("Two.")
    assert len(caught) == 1


def test_a_right_order_gets_no_warning(nlp):
    for name in ("merge_entities", "english_chunker", "merge_chunks", "token_splitter"):
        nlp.add_pipe(name)
    nlp.disable_pipe("token_splitter")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert len(nlp("The dog barked.")) == 3


def test_an_unknown_label_gets_a_warning_that_lists_the_labels(nlp):
    nlp.add_pipe("english_chunker", config={"labels": ["np", "VP"]})
    with pytest.warns(UserWarning, match=r"\['np'\].*ADJP.*NP"):
        nlp("The dog barked.")


@pytest.mark.parametrize(
    ("components", "missing"),
    [
        ({"perceptron_chunker": {}}, ["token.tag"]),
        ({"perceptron_tagger": {}, "svm_chunker": {}}, []),
        ({"perceptron_chunker": {"model": {"templates": ["word[0]"]}}}, []),
        ({"phrase_chunker": {"tag_source": "doc"}}, ["token.tag"]),
        ({"english_chunker": {"set_tags": True}, "winnow_chunker": {"spans_key": "w"}}, []),
        ({"merge_chunks": {}}, ["doc.spans"]),
        ({"english_chunker": {}, "merge_chunks": {}}, []),
    ],
)
def test_analyze_pipes_sees_what_is_missing(nlp, components, missing):
    for name, config in components.items():
        nlp.add_pipe(name, config=config)
    assert nlp.analyze_pipes()["problems"][name] == missing


def test_the_authors_learner_object_is_the_one_that_trains(nlp):
    chunker = nlp.add_pipe("perceptron_chunker")
    learner = chunker.learner
    assert chunker.fit(gold(nlp)).from_bytes(chunker.to_bytes()).learner is learner
