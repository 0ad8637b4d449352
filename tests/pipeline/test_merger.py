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
