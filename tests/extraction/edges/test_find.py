import pickle

import pytest
import spacy

from spacy_chunkers import ChunkerError, Edge, End, edges, facts

from ...helpers import TEXTS
from ...pipeline.test_plain_docs import through_docbin
from ..written import written

CASES = {
    "Ann gave Bob a book.": ["Ann | gave Bob | a book"],
    "She left the door open.": ["She | left the door | open"],
    "They called the strike off.": ["They | called off | the strike"],
    "Ann followed it up with a letter.": [
        "Ann | followed up | it",
        "Ann | followed it up with | a letter",
    ],
    "In 1990, Ann moved to Leeds.": ["Ann | moved to | Leeds", "Ann | moved In | 1990"],
    "Ann moved two years ago.": ["Ann | moved | two years ago"],
    "The storm led to delays in May.": [
        "The storm | led to | delays",
        "The storm | led to delays in | May",
    ],
    "We act in accordance with the law.": ["We | act in accordance with | the law"],
    "Ann is the mayor of Leeds.": [
        "Ann | is | the mayor of Leeds",
        "Ann | is the mayor of | Leeds",
    ],
    "Ann owns a shop in Leeds.": ["Ann | owns | a shop", "Ann | owns a shop in | Leeds"],
    "It is the largest port in Peru.": [
        "It | is | the largest port in Peru",
        "It | is the largest port in | Peru",
    ],
    "Ann joined the Bank of Peru.": ["Ann | joined | the Bank of Peru"],
    "The fee is subject to change.": ["The fee | is subject to | change"],
    "They want to sell the boat.": ["They | want to sell | the boat"],
    "We asked him to stay.": ["We | asked him | to stay"],
    "Bob said that it rained.": ["Bob | said | that it rained"],
    "There is a mill in Leeds.": ["a mill | is in | Leeds"],
    "The strait is ten miles long.": ["The strait | is | ten miles long"],
    "They ranked it as safe.": ["They | ranked it as | safe"],
    "Who broke the vase?": [],
    "Marks and Spencer sells food.": ["Marks and Spencer | sells | food"],
    "Prices rose because demand grew.": [],
    "Let's close the door.": [],
    # Lists
    "Ann and Bob bought figs.": ["Ann | bought | figs", "Bob | bought | figs"],
    "The law applies to cars and vans.": [f"The law | applies to | {x}" for x in ("cars", "vans")],
    "The road runs between Leeds and York.": ["The road | runs between | Leeds and York"],
    "Neither Ann nor Bob signed it.": [f"{x} | not signed | it" for x in ("Ann", "Bob")],
    "Acme sells tools, such as saws and drills.": [
        "Acme | sells | tools",
        *(f"Acme | sells tools such as | {x}" for x in ("saws", "drills")),
    ],
    # What gives an edge of its own is trimmed off.
    "The bridge (built in 1920) spans the river.": [
        "The bridge | built in | 1920",
        "The bridge | spans | the river",
    ],
    "The mayor, Ann Lee, opened the hall (a mill).": [
        "Ann Lee | is | The mayor",
        "Ann Lee | opened | the hall",
    ],
    "We met the woman who wrote the book.": [
        "We | met | the woman",
        "the woman | wrote | the book",
    ],
    "We saw the town in which she lives.": ["We | saw | the town", "she | lives in | the town"],
    "Users who break the rules lose access.": [
        "Users | break | the rules",
        "Users who break the rules | lose | access",
    ],
    # A shorter statement would be false.
    "Ann did not sell the boat to Bob.": ["Ann | did not sell the boat to | Bob"],
    "Ann refused to sell the boat to Bob.": ["Ann | refused to sell the boat to | Bob"],
    "You may use it only for research.": ["You | may use it only for | research"],
    "The pump does not work well in winter.": ["The pump | does not work well in | winter"],
}


def texts(doc):
    return [" | ".join(edge.as_text()) for edge in edges(doc)]


@pytest.mark.parametrize("text", CASES)
def test_what_gives_an_edge(text):
    assert texts(written(text)) == CASES[text]


def test_from_raw_text(whole):
    doc = whole("It rained. Ann Lee was born in Leeds and sold her boats to Bob.")
    assert texts(doc) == [
        "Ann Lee | was born in | Leeds",
        "Ann Lee | sold | her boats",
        "Ann Lee | sold her boats to | Bob",
    ]
    edge = next(edges(doc))
    assert isinstance(edge, Edge) and isinstance(edge.object, End)
    assert (edge.object.span.start_char, edge.sentence) == (31, list(doc.sents)[1])


def test_an_edge_keeps_the_negation_context_and_score_of_its_fact():
    doc = written("The firm has not, as far as we know, paid the fine.")
    [edge], fact = edges(doc), list(facts(doc))[-1]
    assert (edge.is_negated, edge.context, edge.score) == (True, fact.context, fact.score)
    assert edge.as_text() == ("The firm", "has not paid", "the fine")


def test_a_negated_phrase_negates_its_own_edge_only():
    found = edges(written("Ann went to Leeds, and not to York."))
    assert [(edge.object.text, edge.is_negated) for edge in found] == [
        ("Leeds", False),
        ("York", True),
    ]


def test_they_are_the_same_in_a_batch_from_a_docbin_and_from_a_pickle(whole):
    def described(doc):
        return [(edge.as_text(), edge.as_keys()) for edge in edges(doc)]

    for doc in whole.pipe([*CASES, *TEXTS]):
        stored = through_docbin(doc, spacy.vocab.Vocab())
        assert described(doc) == described(stored) == described(whole(doc.text))
    doc = whole("Lead is a soft metal.")
    assert described(pickle.loads(pickle.dumps(doc))) == described(doc) != []


def test_bad_input_is_refused_with_advice(nlp):
    with pytest.raises(ChunkerError, match="edges reads .* nlp.add_pipe"):
        edges(nlp("Bees visit clover."))
    with pytest.raises(ChunkerError, match="edges takes a Doc, not a str"):
        edges("Bees visit clover.")
