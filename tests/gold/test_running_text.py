import pytest

from spacy_chunkers.gold.running_text import detokenize, retokenize

from ..helpers import make_doc, phrases


@pytest.mark.parametrize(
    ("tokens", "text"),
    [
        ("`` We ca n't , '' Ann 's boss said .", "\"We can't,\" Ann's boss said."),
        ("It cost $ 5 -LRB- 3\\/4 of 9 % -RRB- -- cheap !", "It cost $5 (3/4 of 9%) -- cheap!"),
        ('He said " no " to Acme Inc. .', 'He said "no" to Acme Inc.'),
    ],
)
def test_text_reads_naturally(nlp, tokens, text):
    assert detokenize(make_doc(nlp, tokens)).text == text


def test_gold_moves_onto_spacys_tokens(nlp):
    tags = ["DT", "JJ", "NN", "VBD", "."]
    doc = make_doc(nlp, "A long-haired cat purred .", (0, 3, "NP"), (3, 4, "VP"), tags=tags)
    new = retokenize(detokenize(doc), nlp)
    assert [token.tag_ for token in new] == ["DT", "JJ", "HYPH", "JJ", "NN", "VBD", "."]
    assert phrases(new) == [("A long-haired cat", "NP"), ("purred", "VP")]
