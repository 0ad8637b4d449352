import pytest

from spacy_chunkers import edges, terms
from spacy_chunkers.extraction.edges.verb_lemmas import verb_lemma

from ..written import written

KEYS = {
    "The kit includes a pump.": ("kit", "include", "pump"),
    "Our kits also include two pumps.": ("kit", "include", "pump"),
    "It was designed by a local firm.": ("local firm", "design", "it"),
    "It was finished by Friday.": ("it", "be finished by", "friday"),
    "The bridge, built in 1920, spans the river.": ("bridge", "be built in", "1920"),
    "They called off the strike.": ("they", "call off", "strike"),
    "They want to sell the boat.": ("they", "want to sell", "boat"),
    "We asked him to stay.": ("we", "ask him", "to stay"),
    "The shop sells no tickets.": ("shop", "not sell", "ticket"),
    "Ann did not sell the boat to Bob.": ("ann", "not sell boat to", "bob"),
    "Ann rarely eats meat.": ("ann", "rarely eat", "meat"),
    "You may use it only for research.": ("you", "may use it for", "research"),
    "Acme will, within ten days, refund the fee.": ("acme", "refund", "fee"),
    "Ann Lee (born 4 May 1950) is a painter.": ("ann lee", "be born", "4 may 1950"),
}


@pytest.mark.parametrize("text", KEYS)
def test_the_keys_of_the_first_edge(text):
    assert next(edges(written(text))).as_keys() == KEYS[text]


def test_only_a_passive_with_an_agent_is_reversed():
    texts = ("It was designed by a local firm.", "It was finished by Friday.")
    assert [next(edges(written(text))).is_reversed for text in texts] == [True, False]


@pytest.mark.parametrize(
    "phrase",
    [
        *("the old knives", "three blind mice", "her MPs", "a loss of appetite", "Ann's boats"),
        *("many well-known cafés", "up to five 3D printers", "the news", "a 40-year-old oak"),
    ],
)
def test_an_end_has_the_key_of_its_term(whole, english, phrase):
    text = f"We discussed {phrase}."
    assert next(edges(whole(text))).object.key == next(terms(english(text))).key


def test_the_docs_own_lemmas_count_first():
    doc = written("The kit includes a pump.")
    doc[4].lemma_ = "Pumper"
    assert next(edges(doc)).object.key == "pumper"


@pytest.mark.parametrize(
    "pair",
    "playing:play writing:write singing:sing hoped:hope hopped:hop using:use added:add "  # noqa: SIM905
    "filled:fill travelled:travel carries:carry tied:tie dying:die passes:pass agreed:agree "
    "building:build left:leave bought:buy was:be 's:be Means:mean".split(),
)
def test_the_lemma_of_a_verb(pair):
    word, lemma = pair.split(":")
    assert verb_lemma(word, "VBD") == lemma


def test_a_base_form_is_its_own_lemma():
    assert (verb_lemma("found", "VB"), verb_lemma("found", "VBD")) == ("found", "find")
