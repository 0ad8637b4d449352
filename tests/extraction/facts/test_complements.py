import pytest

from spacy_chunkers import facts

from ..written import written

CASES = {
    "Lead is a soft metal.": [("predicate", "a soft metal")],
    "She left the door open.": [("predicate", "open")],
    "Ann gave Bob a book.": [("indirect object", "Bob")],
    "It was designed by a local firm.": [("agent", "by a local firm")],
    "It was finished by Friday.": [("prepositional phrase", "by Friday")],
    "Ann drove to the depot.": [("prepositional phrase", "to the depot")],
    "We asked him to stay.": [("clause", "to stay")],
    "Bob said that it rained.": [("clause", "that it rained")],
    "Ann rarely eats meat.": [("adverb", "rarely")],
    "Ann moved last year.": [("adverb", "last year")],
    "However, Ann sold the boat.": [],
    "Acme has, since 2013, replaced the board.": [("prepositional phrase", "since 2013")],
    "Acme, since 2013, has replaced the board.": [("prepositional phrase", "since 2013")],
    "Acme will, within ten days, refund the fee.": [("prepositional phrase", "within ten days")],
    "We do not know when the repair takes place.": [("clause", "when the repair takes place")],
    "Ask her if the coat fits.": [("clause", "if the coat fits")],
}


@pytest.mark.parametrize("text", CASES)
def test_roles(text):
    fact = next(facts(written(text)))
    assert [(span.label_, span.text) for span in fact.complements] == CASES[text]


@pytest.mark.parametrize("text", ["They called the strike off.", "They called off the strike."])
def test_a_particle_joins_the_relation_wherever_it_stands(text):
    [fact] = facts(written(text))
    assert (fact.particle.text, fact.complements) == ("off", ())
    assert fact.as_text() == ("They", "called off", "the strike")
