import re

import pytest

from spacy_chunkers import facts, triples

from ..written import written
from .helpers import fact_of, texts

NEGATED = {
    "We do not collect or store passwords.": ("store", "do not store"),
    "We don't sell or share your data.": ("share", "don't share"),
    "We never sell, rent or share your address.": ("share", "never share"),
    "We do not sell cars or rent vans.": ("rent", "do not rent"),
    "The plan was not approved or funded.": ("funded", "was not funded"),
    "The firm has not, however, paid the fine.": ("paid", "has not paid"),
    "The shop no longer sells bread.": ("sells", "no longer sells"),
    "The book is no longer needed.": ("needed", "is no longer needed"),
    "The museum is no longer open.": ("is", "is no longer"),
    "The drug neither inhibits nor blocks the enzyme.": ("blocks", "nor blocks"),
    "Didn't she pay the bill?": ("pay", "Didn't pay"),
    "Neither the firm nor its staff sells data.": ("sells", "sells"),
    "At no time did the guard leave the gate.": ("leave", "did leave"),
    "Nobody signed the form.": ("signed", "signed"),
    "The shop had none.": ("had", "had"),
    "The shop sells no tickets.": ("sells", "sells"),
    "The firm has not, as far as we know, paid the fine.": ("paid", "has not paid"),
    "The council will not, if the vote fails, build it.": ("build", "will not build"),
    "Ann did not (as Bob claims) sign the lease.": ("sign", "did not sign"),
    "We do not “sell” your data.": ("sell", "do not sell"),
    "It is not always signed or dated.": ("dated", "is not always dated"),
}
NOT_NEGATED = {
    "Ann not only sings but also dances.": ("sings", "not only sings"),
    "Ann did not pay but complained.": ("complained", "complained"),
    "Ann did not pay and went home.": ("went", "went"),
    "We finished the job in no time.": ("finished", "finished"),
    "The function returns None.": ("returns", "returns"),
    "If not, stop the pump.": ("stop", "stop"),
    "No more than ten people came.": ("came", "came"),
    "The drug may or may not cause a rash.": ("cause", "may or may not cause"),
    "If you do not, and it hurts, call us.": ("call", "call"),
    "The bridge was designed and built by a firm.": ("built", "was built"),
}


@pytest.mark.parametrize("text", [*NEGATED, *NOT_NEGATED])
def test_negation_and_auxiliaries(text):
    verb, relation = (NEGATED | NOT_NEGATED)[text]
    fact = fact_of(written(text), verb)
    assert (fact.as_text()[1], fact.is_negated) == (relation, text in NEGATED)


#: A Span has no gaps, so the verbs of these triples cannot take in their negations.
OUT_OF_REACH = ("rent vans", "Didn't she", "Neither the", "no time", "Nobody", "none", "no tickets")


@pytest.mark.parametrize("text", [*NEGATED, *NOT_NEGATED])
def test_a_triple_has_the_negation_of_its_fact(text):
    verb, _ = (NEGATED | NOT_NEGATED)[text]
    [triple] = [triple for triple in triples(written(text)) if triple.verb.root.text == verb]
    is_negated = re.search(
        r"(?<!or may )(not|n't|never|nor|no longer)\b(?! only)", triple.verb.text
    )
    assert bool(is_negated) == (text in NEGATED and not any(map(text.count, OUT_OF_REACH)))


def test_a_phrase_inside_a_widened_verb_keeps_its_root():
    doc = written("The firm has not, as far as we know, paid the fine.")
    assert list(triples(doc))[-1].verb.text == "has not, as far as we know, paid"
    roots = {span.text: span.root.text for span in doc.spans["phrases"]}
    assert (roots["we know"], roots[doc.text]) == ("know", "paid")


HYPHENATED = {
    "We do not pre-screen messages.": ["We | do not pre-screen | messages"],
    "The play was re-released in 2007.": ["The play | was re-released | in 2007"],
    "She co-wrote the script and double-checked the figures.": [
        "She | co-wrote | the script",
        "She | double-checked | the figures",
    ],
    "We never cross-check or re-use passwords.": [
        "We | never cross-check | passwords",
        "We | never re-use | passwords",
    ],
}


@pytest.mark.parametrize("text", HYPHENATED)
def test_a_hyphenated_verb_is_one_verb(whole, text):
    doc = whole(text)
    assert texts(doc) == HYPHENATED[text]
    assert all(fact.particle is None for fact in facts(doc))
    assert len(list(triples(doc))) == len(HYPHENATED[text])
