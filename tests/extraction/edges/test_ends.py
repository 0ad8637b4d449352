import pytest

from spacy_chunkers import ChunkerError, edges

from ..written import written

TEXT = "The mayor came. Ann Lee spoke. She thanked us."


def last_edge(doc, **options):
    return list(edges(doc, **options))[-1]


def with_cluster(*extents):
    doc = written(TEXT)
    doc.spans["coref_clusters_1"] = [doc[start:end] for start, end in extents]
    return doc


def test_no_rule_resolves_a_pronoun():
    edge = last_edge(written(TEXT))
    assert edge.subject.is_pronoun and edge.object.is_pronoun
    assert edge.as_keys() == ("she", "thank", "we")


def test_an_alias_applies_to_every_form_and_the_span_stays():
    edge = last_edge(written(TEXT), aliases={"We": "the Acme Works"})
    assert edge.as_text() == ("She", "thanked", "the Acme Works")
    assert (edge.object.key, edge.object.span.text) == ("acme works", "us")
    assert not edge.object.is_pronoun


def test_an_alias_may_be_a_noun_phrase():
    edge = last_edge(written("Our kits also include two pumps."), aliases={"the Kit": "Model K"})
    assert edge.as_keys() == ("model k", "include", "pump")


@pytest.mark.parametrize(
    ("mentions", "text", "key"),
    [
        ([(0, 2), (4, 6)], "Ann Lee", "ann lee"),
        ([(0, 2)], "The mayor", "mayor"),
        ([], "She", "she"),
    ],
)
def test_a_cluster_gives_its_name_or_else_its_first_noun_phrase(mentions, text, key):
    subject = last_edge(with_cluster(*mentions, (8, 9))).subject
    assert (subject.text, subject.key, subject.is_pronoun) == (text, key, not mentions)


def test_an_alias_counts_before_a_cluster_and_also_applies_to_its_mention():
    doc = with_cluster((0, 2), (8, 9))
    assert last_edge(doc, aliases={"she": "Eve"}).subject.text == "Eve"
    assert last_edge(doc, aliases={"the mayor": "Eve"}).subject.text == "Eve"


@pytest.mark.parametrize("aliases", ["we=Acme", {"we": None}, {"": "Acme"}, [("we", "Acme")]])
def test_bad_aliases_are_refused(aliases):
    with pytest.raises(ChunkerError, match="Pass a dict of strings"):
        edges(written(TEXT), aliases=aliases)


def test_an_alias_for_an_acronym_is_not_one_for_the_pronoun():
    doc = written("We export grain to the US.")
    for aliases, expected in (
        ({"US": "America"}, ("We", "export grain to", "America")),
        ({"us": "Acme"}, ("Acme", "export grain to", "the US")),
    ):
        assert last_edge(doc, aliases=aliases).as_text() == expected
