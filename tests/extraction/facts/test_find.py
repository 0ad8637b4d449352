import pickle
from random import Random

import pytest
import spacy
from hypothesis import given, settings
from spacy.tokens import Doc

from spacy_chunkers import ChunkerError, Fact, facts

from ...helpers import TEXTS, seeds, train
from ...pipeline.test_plain_docs import through_docbin
from .helpers import texts

CASES = {
    "Ann washed the cups and left.": ["Ann | washed | the cups", "Ann | left"],
    "Lead is a soft metal.": ["Lead | is | a soft metal"],
    "In 1990, Ann moved to Leeds.": ["Ann | moved | to Leeds In 1990"],
    "They want to sell the boat.": ["They | want | to sell the boat"],
    "Let's close the door.": ["Let's close | the door"],
    "The bridge, built in 1920, spans the river.": [
        "The bridge | built | in 1920",
        "The bridge | spans | the river",
    ],
    "Ann Lee, the mayor of Leeds, spoke.": ["Ann Lee | is | the mayor of Leeds", "Ann Lee | spoke"],
    "The mayor, Ann Lee, spoke.": ["Ann Lee | is | The mayor", "The mayor | spoke"],
    "She lives in Dayton, Ohio.": ["She | lives | in Dayton, Ohio"],
    "We ate the cake that she baked.": [
        "We | ate | the cake that she baked",
        "she | baked | the cake",
    ],
    "It is late, Ann said.": ["It | is | late", "Ann | said | It is late"],
    "You accept any risks associated with the service.": [
        "You | accept | any risks associated with the service"
    ],
    "Ann Lee was a composer known for her songs.": [
        "Ann Lee | was | a composer known for her songs",
        "Ann Lee | known | for her songs",
    ],
    "The archive has ten files, each of which holds a table.": [
        "The archive | has | ten files",
        "ten files | holds | a table",
    ],
    "The shop closed, which upset the town.": [
        "The shop | closed",
        "The shop closed | upset | the town",
    ],
    "We stayed at the mill, where she worked.": [
        "We | stayed | at the mill",
        "she | worked | at the mill",
    ],
    'We call the tool "the old saw."': ['We | call | the tool "the old saw."'],
    "Hardly anyone signed the form.": ["Hardly anyone | signed | the form"],
    "At most three guests can stay.": ["At most three guests | can stay"],
    "Ann left. It was worse than": ["Ann | left", "It | was | worse than"],
    "Installing the tool": [],
    "2.1. Choosing Supported Versions": [],
    "The  old\nferry sank in\nthe night.": ["The old ferry | sank | in the night"],
    "A cold morning in May": [],
    " ": [],
    "": [],
}
LISTS = {
    "Ann and Bob bought figs.": ["Ann | bought | figs", "Bob | bought | figs"],
    "We sell figs, plums and pears.": [f"We | sell | {x}" for x in ("figs", "plums", "pears")],
    "The law applies to cars and vans.": [f"The law | applies | to {x}" for x in ("cars", "vans")],
    "The road runs between Leeds and York.": ["The road | runs | between Leeds and York"],
    "Neither Ann nor Bob signed it.": [f"{x} | not signed | it" for x in ("Ann", "Bob")],
    "Johnson & Johnson sells soap.": ["Johnson & Johnson | sells | soap"],
}


@pytest.mark.parametrize("text", CASES)
def test_what_gives_a_fact(whole, text):
    assert texts(whole(text)) == CASES[text]


@pytest.mark.parametrize("text", LISTS)
def test_a_fact_per_item(whole, text):
    assert texts(whole(text), split_lists=True) == LISTS[text]
    assert len(texts(whole(text))) == 1


def test_lets_has_no_subject_and_an_apposition_no_verb(whole):
    go, mayor, _ = facts(whole("Let's go home. Ann Lee, the mayor, spoke."))
    assert isinstance(go, Fact)
    assert (go.subject, go.context, mayor.verb) == (None, None, None)


def test_they_are_the_same_in_a_batch_from_a_docbin_and_from_a_pickle(whole):
    for doc in whole.pipe([*CASES, *TEXTS]):
        expected = texts(whole(doc.text))
        assert texts(doc) == texts(through_docbin(doc, spacy.vocab.Vocab())) == expected
    doc = whole("Lead is a soft metal.")
    assert texts(pickle.loads(pickle.dumps(doc))) == texts(doc)


def test_the_components_settings_change_no_fact(whole):
    nlp = train("english_phrases", labels=["NP"], threshold=0.999, spans_key="own")
    text = "Bob said that Ann drove to the depot."
    assert texts(nlp(text), spans_key="own") == texts(whole(text))


def test_a_doc_without_the_notes_is_refused_with_the_advice(whole, nlp):
    with pytest.raises(ChunkerError, match="facts reads .* nlp.add_pipe"):
        facts(nlp("Bees visit clover."))
    with pytest.raises(ChunkerError, match="facts takes a Doc, not a str"):
        facts("Bees visit clover.")
    merged, retokenized = Doc.from_docs([whole("It rained.")] * 2), whole("The old dog slept.")
    with retokenized.retokenize() as retokenizer:
        retokenizer.merge(retokenized[:3])
    for doc in (merged, retokenized):
        with pytest.raises(ChunkerError, match=r"facts\(nlp\(doc\)\)"):
            facts(doc)
        assert texts(whole(doc))


@settings(max_examples=25)
@given(seeds)
def test_any_jumble_of_words_gives_spans_inside_their_sentence(whole, seed):
    words = " ".join([*CASES, *LISTS, 'If not, "no longer" (or never), who denied?\n\n']).split(" ")
    random = Random(seed)
    runs = (random.randrange(len(words)) for _ in range(60))
    doc = whole(" ".join(word for at in runs for word in words[at : at + random.randint(1, 5)]))
    for fact in facts(doc, split_lists=True):
        assert fact.context is None or len(fact.context)
        parts = [fact.subject, fact.verb, fact.object, fact.particle]
        spans = [
            span for span in [*parts, *fact.complements, *fact.auxiliaries] if span is not None
        ]
        assert all(map(len, spans))
        assert len({span[edge].sent.start for span in spans for edge in (0, -1)}) == 1
        assert fact.as_text()[1] and 0 <= fact.score <= 1
