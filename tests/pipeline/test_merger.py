import pytest

from spacy_chunkers import ChunkerError

from ..helpers import make_doc, phrases


def test_merging_leaves_every_group_right(nlp):
    doc = make_doc(nlp, "The dog has eaten my hat", (0, 2, "NP"), (2, 4, "VP"), (4, 6, "NP"))
    doc.spans["chunks"].attrs["scores"] = [0.1, 0.2, 0.3]
    doc.spans["other"] = [doc[1:3], doc[3:5]]
    before = phrases(doc)
    nlp.add_pipe("merge_chunks")(doc)
    assert [token.text for token in doc] == ["The dog", "has", "eaten", "my hat"]
    assert phrases(doc) == before
    assert doc.spans["chunks"].attrs["scores"] == [0.1, 0.2, 0.3]
    assert [span.text for span in doc.spans["other"]] == ["The dog has", "eaten my hat"]


def test_nested_spans_merge_as_their_outermost(nlp):
    doc = make_doc(nlp, "a b c d", (0, 3, "S"), (1, 3, "S"))
    nlp.add_pipe("merge_chunks", config={"labels": None})(doc)
    assert [token.text for token in doc] == ["a b c", "d"]


def test_it_needs_a_chunker_first(nlp):
    nlp.add_pipe("merge_chunks")
    with pytest.raises(ChunkerError, match="after a chunker"):
        nlp("No chunks.")


def test_the_merged_token_takes_after_the_head(nlp):
    doc = make_doc(
        nlp,
        "Paris hotels like the Ritz Group of France",
        *[(0, 2, "NP"), (3, 6, "NP")],
        tags=["NNP", "NNS", "IN", "DT", "NNP", "NNP", "IN", "NNP"],
        morphs=["Number=Sing", "Number=Plur", "", "Definite=Def", "", "", "", ""],
        ents=["B-GPE", "O", "O", "O", "B-ORG", "I-ORG", "I-ORG", "I-ORG"],
    )
    nlp.add_pipe("merge_chunks")(doc)
    assert [(t.tag_, str(t.morph)) for t in doc[:3]] == [
        ("NNS", "Number=Plur"),
        ("IN", ""),
        ("NNP", ""),
    ]
    assert [(e.text, e.label_) for e in doc.ents] == [("the Ritz Group of France", "ORG")]


def test_heads_and_noun_chunks_hold_after_merging(nlp):
    nlp.add_pipe("english_chunker", config={"noun_chunks": True, "set_tags": True})
    nlp.add_pipe("merge_chunks")
    doc = nlp("The old dogs have been barking at a cat.")
    assert [(span.text, span.root.tag_) for span in doc.noun_chunks] == [
        ("The old dogs", "NNS"),
        ("a cat", "NN"),
    ]
    assert doc.spans["chunks"][1].root.text == "barking"


def test_a_merged_list_is_one_noun_chunk(nlp):
    nlp.add_pipe("english_chunker", config={"noun_chunks": True})
    nlp.add_pipe("merge_chunks")
    doc = nlp("We sell apples, pears and figs.")
    assert [span.text for span in doc.noun_chunks] == ["We", "apples, pears and figs"]
