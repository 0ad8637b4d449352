"""Lists and heads, from given tags."""

import pytest
from spacy.tokens import Span

from spacy_chunkers.pipeline.writing.missing_heads import from_chunks

from ..helpers import make_doc


def tagged(nlp, text, label="NP"):
    words, tags = zip(*(pair.rsplit("/", 1) for pair in text.split()), strict=True)
    return make_doc(nlp, " ".join(words), (0, len(words), label), tags=list(tags))


@pytest.mark.parametrize(
    ("text", "n_items"),
    [
        ("apples/NNS ,/, pears/NNS ,/, and/CC figs/NNS", 3),
        ("eggs/NNS and/CC orange/NN juice/NN", 2),
        ("salt/NN and/CC black/JJ pepper/NN", 2),
        ("Peru/NNP and/CC New/NNP Zealand/NNP", 2),
        ("the/DT coffee/NN shop/NN and/CC train/NN station/NN", 2),
        ("sales/NNS and/CC marketing/NN teams/NNS", 1),
        ("health/NN ,/, safety/NN and/CC fire/NN rules/NNS", 1),
        ("the/DT Food/NNP and/CC Drug/NNP Administration/NNP", 1),
        ("two/CD or/CC three/CD cats/NNS", 1),
        ("Acme/NNP ,/, Inc./NNP", 1),
        ("bread/NN -/HYPH and/CC -/HYPH butter/NN issues/NNS", 1),
    ],
)
def test_lists(nlp, text, n_items):
    doc = tagged(nlp, text)
    assert len(from_chunks(doc, "chunks", chunker=None)) == n_items


@pytest.mark.parametrize(
    ("text", "label", "head"),
    [
        ("Figure/NN 3/CD", "NP", "Figure"),
        ("$/$ 5/CD million/CD", "NP", "million"),
        ("his/PRP$ best/JJS", "NP", "best"),
        ("cats/NNS and/CC dogs/NNS", "NP", "cats"),
        ("the/DT \"/`` night/NN market/NN \"/''", "NP", "market"),
        ("will/MD not/RB go/VB", "VP", "go"),
        ("very/RB old/JJ indeed/RB", "ADJP", "old"),
        ("the/DT Bank/NNP of/IN Japan/NNP", "ORG", "Bank"),
        ("the/DT broken/VBN cup/NN fell/VBD down/RP", "", "fell"),
    ],
)
def test_heads(nlp, text, label, head):
    doc = tagged(nlp, text, label)
    from_chunks(doc, "chunks", chunker=None)
    assert doc.spans["chunks"][0].root.text == head


def test_nested_spans_each_get_their_head(nlp):
    doc = tagged(nlp, "the/DT old/JJ dog/NN ate/VBD a/DT bone/NN", "S")
    doc.spans["chunks"].extend(
        [Span(doc, 0, 3, "NP"), Span(doc, 3, 6, "VP"), Span(doc, 4, 6, "NP")]
    )
    from_chunks(doc, "chunks", chunker=None)
    assert [span.root.text for span in doc.spans["chunks"]] == ["ate", "dog", "ate", "bone"]
