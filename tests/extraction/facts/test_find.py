import pickle
from random import Random

import pytest
import spacy
from hypothesis import given, settings
from spacy.tokens import Doc

from spacy_chunkers import ChunkerError, Fact, edges, facts

from ...helpers import TEXTS, seeds, train
from ...pipeline.test_plain_docs import through_docbin
from ..written import written
from .helpers import fact_of, texts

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
    "The bridge (built in 1920) spans the river.": [
        "The bridge | built | in 1920",
        "The bridge | spans | the river",
    ],
    "Ann Lee (born 4 May 1950) is a painter.": [
        "Ann Lee | was born | 4 May 1950",
        "Ann Lee | is | a painter",
    ],
    "The kettle, bought last spring, leaks.": [
        "The kettle | was bought | last spring",
        "The kettle | leaks",
    ],
    "To the extent permitted by law, Acme is not liable.": ["Acme | is not | liable"],
    "Ann, one of the crew, left.": ["Ann | is | one of the crew", "Ann | left"],
}
#: These go through the network. If a new one fails any, mark it as an xfail and keep the text.
FROM_RAW_TEXT = [
    ("The firm has not, as far as we know, paid the fine.", "paid", True, "as far as we know"),
    ("No study has found a drug that cures the disease.", "cures", False, "No study has found"),
    ("We are looking for a supplier that ships to Peru.", "ships", False, "We are looking"),
    pytest.param(
        *('"It is safe," he said.\n\nEngineer Ann Lee: "It rots."', "rots", False, "Engineer"),
        marks=pytest.mark.xfail(reason="the network finds no verb in `It rots`"),
    ),
    ("To the extent permitted by law, Acme is not liable.", "is", True, "To the extent"),
    ("The kettle, bought last spring, leaks.", "leaks", False, None),
    ("We do not know when the repair takes place, or what the cause is.", "know", True, None),
    ("Should you need help, call the desk.", "call", False, "Should you need help"),
]
LISTS = {
    "Ann and Bob bought figs.": ["Ann | bought | figs", "Bob | bought | figs"],
    "We sell figs, plums and pears.": [f"We | sell | {x}" for x in ("figs", "plums", "pears")],
    "The law applies to cars and vans.": [f"The law | applies | to {x}" for x in ("cars", "vans")],
    "The road runs between Leeds and York.": ["The road | runs | between Leeds and York"],
    "Neither Ann nor Bob signed it.": [f"{x} | not signed | it" for x in ("Ann", "Bob")],
    "Johnson & Johnson sells soap.": ["Johnson & Johnson | sells | soap"],
    "We sell figs but not plums.": ["We | sell | figs but not plums"],
    "We cut research and development costs.": ["We | cut | research and development costs"],
    "We sold Ann and Bob's boat.": ["We | sold | Ann and Bob's boat"],
}


@pytest.mark.parametrize("text", CASES)
def test_what_gives_a_fact(text):
    assert texts(written(text)) == CASES[text]


@pytest.mark.parametrize("text", ["", " "])
def test_no_words_give_no_facts(whole, text):
    assert texts(whole(text)) == []


@pytest.mark.parametrize(("text", "verb", "is_negated", "context"), FROM_RAW_TEXT)
def test_from_raw_text(whole, text, verb, is_negated, context):
    fact = fact_of(whole(text), verb)
    assert fact.is_negated == is_negated
    assert fact.context.text.startswith(context) if context else fact.context is None


def test_the_speaker_of_a_second_quotation_from_raw_text(whole):
    doc = whole('"It is safe," the mayor said.\n\nEngineer Ann Lee: "It is rotten."')
    assert list(facts(doc))[-1].context.text == "Engineer Ann Lee"


@pytest.mark.parametrize("text", LISTS)
def test_a_fact_per_item(text):
    assert texts(written(text), split_lists=True) == LISTS[text]
    assert len(texts(written(text))) == 1


@pytest.mark.parametrize(("n_items", "n_found"), [(14, 196), (15, 1)])
def test_lists_stay_whole_past_the_limit(whole, n_items, n_found):
    names = " and ".join(["the cooks"] * n_items)
    doc = whole(f"{names.capitalize()} sold {names.replace('cooks', 'figs')}.")
    assert len(texts(doc, split_lists=True)) == len(list(edges(doc))) == n_found


@pytest.mark.parametrize("opening", ["We did not sing", "did not sing"])
def test_a_chunk_that_is_longer_than_a_piece_of_a_sentence(whole, opening):
    doc = whole(opening + " or sing" * 400 + ".")
    found = list(facts(doc))
    assert len(found) >= 400 and all(fact.is_negated for fact in found)
    assert list(edges(doc)) == []


def test_a_fact_deep_in_a_sentence_has_a_lower_score():
    doc = written("Bob said Ann denied that she stole it.")
    assert [fact.score for fact in facts(doc)] == pytest.approx([1, 0.85, 0.85**2])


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
    for edge in edges(doc):
        assert all(edge.as_text()) and all(edge.as_keys())
        for span in (edge.subject.span, *edge.relation, edge.object.span):
            assert edge.sentence.start <= span.start < span.end <= edge.sentence.end
