import gc
from copy import deepcopy

import pytest
import spacy

from spacy_chunkers import ChunkerError, Triple, facts, triples

from ..helpers import result
from ..pipeline.test_plain_docs import through_docbin

CASES = {
    "The owner of the shop said that she sold a clock to a tourist.": [
        ("The owner of the shop", "said", None),
        ("she", "sold", "a clock"),
    ],
    "The house has not been sold.": [("The house", "has not been sold", None)],
    "The window was broken by a ball.": [("The window", "was broken", None)],
    "Maria washed the cups and dried the plates.": [
        ("Maria", "washed", "the cups"),
        ("Maria", "dried", "the plates"),
    ],
    "We met the woman who wrote the book.": [
        ("We", "met", "the woman who wrote the book"),
        ("the woman", "wrote", "the book"),
    ],
    "The cake that she baked won a prize.": [
        ("she", "baked", "The cake"),
        ("The cake that she baked", "won", "a prize"),
    ],
    "What did the farmer buy?": [("the farmer", "buy", "What")],
    "Who broke the vase?": [("Who", "broke", "the vase")],
    "She gave him a book.": [("She", "gave", "a book")],
    "He picked up the phone.": [("He", "picked up", "the phone")],
    "They want to sell the boat.": [("They", "want", None), ("They", "to sell", "the boat")],
    "The storm destroyed dozens of homes.": [("The storm", "destroyed", "dozens of homes")],
    "Ann is a doctor.": [("Ann", "is", None)],
    "Close the door.": [(None, "Close", "the door")],
    "A cold morning in May": [],
    "": [],
}


def words(doc):
    return [tuple(part and part.text for part in triple) for triple in triples(doc)]


@pytest.mark.parametrize("text", CASES)
def test_who_did_what(whole, text):
    assert words(whole(text)) == CASES[text]


def test_a_triple_has_named_spans_whose_roots_are_their_heads(whole):
    [triple] = triples(whole("The roof of the barn has not been given a new coat of paint."))
    assert isinstance(triple, Triple)
    roots = [part.root.text for part in (triple.subject, triple.verb, triple.object)]
    assert roots == ["roof", "given", "coat"]


def test_they_can_be_read_from_a_docbin_with_any_vocabulary(whole):
    text = next(iter(CASES))
    doc = through_docbin(whole(text), spacy.blank("en").vocab)
    assert words(doc) == CASES[text]
    assert next(triples(doc)).subject.root.text == "owner"


def test_they_outlive_the_callers_hold_on_the_doc(whole):
    found = triples(whole("Bees visit clover."))
    gc.collect()
    assert next(found).object.text == "clover"


def test_a_doc_without_them_is_an_error_at_once(english, whole):
    with pytest.raises(ChunkerError, match=r"add_pipe\('english_phrases'\)"):
        triples(english("Bees visit clover."))
    with pytest.raises(ChunkerError, match="takes a Doc, not a Span"):
        triples(whole("Bees visit clover.")[:])


@pytest.mark.parametrize(
    ("text", "verb"),
    [
        ("We don't sell or share your data.", "don't sell or share"),
        ("We never sell, rent or share your data.", "never sell, rent or share"),
        ("The firm has not, however, paid the fine.", "has not, however, paid"),
        ("The shop no longer sells bread.", "no longer sells"),
        ("The drug neither inhibits nor blocks the enzyme.", "nor blocks"),
        ("Ann did not pay but complained.", "complained"),
        ("If not, stop the pump.", "stop"),
    ],
)
def test_a_verb_holds_its_negation_and_keeps_its_root(whole, text, verb):
    found = list(triples(whole(text)))
    assert found[-1].verb.text == verb
    assert found[-1].verb.root.text == verb.split()[-1]
    assert len({triple.verb.root.i for triple in found}) == len(found)


def test_a_model_of_format_3_keeps_its_verbs_and_roots_and_gives_facts():
    nlp = spacy.blank("en")
    learner = nlp.add_pipe("english_phrases").learner
    state = deepcopy(learner.get_state())
    assert state["rules_version"] == 2
    del state["layers"]["starts"]["marks"], state["rules_version"]
    learner.set_state(state)
    assert learner.format_version == 3
    doc = nlp("We don't sell or share your data.")
    assert [triple.verb.text for triple in triples(doc)] == ["don't sell", "share"]
    assert [span.root.text for span in doc.spans["phrases"] if span.label_ == "VP"] == ["sell"]
    assert [fact.is_negated for fact in facts(doc)] == [True, True]


@pytest.mark.parametrize("factory", ["english_phrases", "english_chunker"])
def test_the_saved_version_decides_the_rules_whatever_the_weights_are(nlp, factory):
    learner = nlp.add_pipe(factory).learner
    text = "Alice Johnson\nBob Smith\n\nWe don't sell or share your data."
    state, newest = learner.get_state(), result(nlp(text))
    learner.set_state(state | {"rules_version": 1})
    assert result(nlp(text)) != newest and learner.get_state()["rules_version"] == 1
    with pytest.raises(ChunkerError, match="Upgrade"):
        learner.set_state(state | {"rules_version": 99})
