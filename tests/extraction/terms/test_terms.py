import pytest
import spacy
from spacy.tokens import Doc, DocBin, Span

from spacy_chunkers import ChunkerError, extract, terms

from ...helpers import make_doc, pretrained

#: Another language takes seconds to load.
SLOW = pytest.mark.slow


def written(tagged, *chunks):
    """A Doc with tags and noun chunks of our choosing. `~` joins two tokens without a space."""
    tokens = [token.rsplit("/", 1) for token in tagged.replace("~", "~ ").split(" ")]
    doc = Doc(
        spacy.blank("en").vocab,
        words=[word for word, _ in tokens],
        tags=[tag.rstrip("~") for _, tag in tokens],
        spaces=[not tag.endswith("~") for _, tag in tokens],
    )
    doc.spans["chunks"] = [Span(doc, *chunk, "NP") for chunk in chunks or [(0, len(doc))]]
    return doc


@pytest.mark.parametrize(
    "tagged, expected",
    [
        ("the/DT two/CD old/JJ boats/NNS", [("old boats", "old boat")]),
        ("about/RB 5/CD of/IN my/PRP$ boats/NNS", [("boats", "boat")]),
        ("so/RB many/JJ children/NNS", [("children", "child")]),
        ("very/RB old/JJ news/NN", [("very old news", "very old news")]),
        ("a/DT no/DT~-/HYPH~brainer/NN", [("no-brainer", "no-brainer")]),
        ("a/DT 10/CD~-/HYPH~year/NN plan/NN", [("10-year plan", "10-year plan")]),
        ("the/DT top/JJ 10/CD songs/NNS", [("top 10 songs", "top 10 song")]),
        ("a/DT \"/``~smart/JJ~\"/'' phone/NN", [('"smart" phone', "smart phone")]),
        ("the/DT \"/``~old/JJ mill/NN~\"/''", [("old mill", "old mill")]),
        ("the/DT boss/NN~’s/POS wives/NNS", [("boss’s wives", "boss's wife")]),
        ("the/DT United/NNP States/NNP", [("United States", "united states")]),
        ("two/CD MPs/NNPS", [("MPs", "mp")]),
        ("the/DT dockerfiles/NNS", [("dockerfiles", "dockerfile")]),
        ("the/DT proteins/NN", [("proteins", "protein")]),
        ("physics/NNS", [("physics", "physics")]),
        ("C/NNP~#/NN", [("C#", "c#")]),
        ("20/CD~%/NN", []),
        ("they/PRP", []),
        ("the/DT blue/JJ one/NN", []),
        ("a/DT lot/NN", []),
    ],
)
def test_the_extent_and_key_of_one_noun_phrase(tagged, expected):
    doc = written(tagged)
    assert [(term.span.text, term.key) for term in terms(doc)] == expected


def test_a_term_continues_only_to_a_phrase_without_opening_words():
    doc = written("the/DT loss/NN of/IN appetite/NN of/IN the/DT dog/NN", (0, 2), (3, 4), (5, 7))
    found = [(term.span.text, term.head.text) for term in terms(doc)]
    assert found == [("loss of appetite", "loss"), ("dog", "dog")]


def test_a_term_does_not_continue_into_the_next_paragraph():
    doc = written("cups/NNS of/IN \n\n/_SP tea/NN", (0, 1), (3, 4))
    assert [term.key for term in terms(doc)] == ["cup", "tea"]


def test_parts_are_the_runs_of_up_to_three_phrases():
    doc = written(" of/IN ".join(f"{w}/NN" for w in "wxyz"), *((i, i + 1) for i in (0, 2, 4, 6)))
    found = [term.key.replace(" of ", "") for term in terms(doc, parts=True)]
    assert found == ["wxyz", "wxy", "wx", "w", "xyz", "xy", "x", "yz", "y", "z"]


@pytest.mark.parametrize(
    "lang, text, expected",
    [
        ("en", "We had no problems.", {"problem": True}),
        ("en", "It was a no-brainer.", {"no-brainer": False}),
        ("en", "He has no fever, chills or cough.", {"fever": True, "chill": True, "cough": True}),
        ("en", "No issues, nice fit.", {"issue": True, "nice fit": False}),
        ("en", "I drink tea without sugar.", {"tea": False, "sugar": True}),
        pytest.param("fr", "Il n'y a pas de problème.", {"problème": True}, marks=SLOW),
        pytest.param("de", "Wir haben keine Probleme.", {"problem": True}, marks=SLOW),
    ],
)
def test_negation(lang, text, expected):
    assert {term.key: term.is_negated for term in terms(pretrained(lang)(text))} == expected


@pytest.mark.parametrize(
    "lang, text, words, key",
    [
        ("cs", "Koupili jsme nová auta.", "nová auta", "nový auto"),
        ("da", "Vi solgte bilerne.", "bilerne", "bil"),
        ("de", "Wir sprechen mit den Kindern.", "Kindern", "kind"),
        ("es", "Las tarjetas de crédito caducan.", "tarjetas de crédito", "tarjeta de crédito"),
        ("fr", "Les pommes de terre cuisent.", "pommes de terre", "pomme de terre"),
        ("fr", "Il aime l’huile d’olive.", "huile d’olive", "huile de olive"),
        ("fr", "Le temps passe.", "temps", "temps"),
        ("it", "Le carte di credito scadono.", "carte di credito", "carta di credito"),
        ("nb", "Vi solgte bilene.", "bilene", "bil"),
        ("nl", "Wij verkopen de boeken.", "boeken", "boek"),
        ("pl", "Sprzedaliśmy te samochody.", "samochody", "samochód"),
        ("pt", "Ela mora no Rio de Janeiro.", "Rio de Janeiro", "rio de janeiro"),
        ("ro", "Am pierdut cărțile de credit.", "cărțile de credit", "carte de credit"),
        ("ru", "Мы живём в Москве.", "Москве", "москва"),
        ("sv", "Vi sålde bilarna.", "bilarna", "bil"),
        ("uk", "Ми купили книжки.", "книжки", "книжка"),
    ],
)
@pytest.mark.slow
def test_every_bundled_language(lang, text, words, key):
    assert [(term.span.text, term.key) for term in terms(pretrained(lang)(text))] == [(words, key)]


@pytest.mark.parametrize(
    "lang, text", [("en", "I sent an e-mail."), pytest.param("fr", "Il lit un e-mail.", marks=SLOW)]
)
def test_a_hyphenated_word_is_one_head(lang, text):
    (term,) = terms(pretrained(lang)(text))
    assert term.span.text == term.head.text == "e-mail"


@pytest.mark.parametrize(
    "lang, text, expected",
    [
        ("de", "Der Leiter der Buchhaltung lacht.", ["Leiter der Buchhaltung"]),
        ("de", "Sie gab dem Kind einen Apfel.", ["Kind", "Apfel"]),
        ("de", "Wir wohnen im 6. Stock.", ["6. Stock"]),
        pytest.param(
            "de",
            "Das geschah im 18. Jahrhundert.",
            ["18. Jahrhundert"],
            marks=pytest.mark.xfail(reason="`geschah` is read as a noun"),
        ),
        pytest.param("es", "Hay un plazo de 12 meses.", ["plazo de 12 meses"], marks=SLOW),
        pytest.param("ru", "Отдел продаж закрыт.", ["Отдел продаж"], marks=SLOW),
        pytest.param("es", "Miguel de Cervantes murió.", ["Miguel de Cervantes"], marks=SLOW),
    ],
)
def test_the_network_says_where_a_term_continues(lang, text, expected):
    doc = pretrained(lang)(text)
    (stored,) = DocBin().from_bytes(DocBin(docs=[doc]).to_bytes()).get_docs(doc.vocab)
    for one in (doc, stored):
        assert [term.span.text for term in terms(one)] == expected
    assert extract([text], "terms", lang=lang)["text"] == expected


def test_without_the_networks_marks_only_linking_words_join():
    doc = pretrained("de")("Der Leiter der Buchhaltung mag den Hafen von Kiel.")
    del doc.spans["chunks"].attrs["head_marks"]
    assert [term.span.text for term in terms(doc)] == ["Leiter", "Buchhaltung", "Hafen von Kiel"]


def test_terms_are_the_same_with_tags_and_after_a_docbin():
    text = "The pumps of Leeds had no leaks, and two e-mails praised the sales teams."
    docs = [pretrained("en")(text), pretrained("en", set_tags=True, noun_chunks=True)(text)]
    docs += DocBin().from_bytes(DocBin(docs=docs).to_bytes()).get_docs(spacy.blank("en").vocab)
    found = [[(t.span.text, t.key, t.is_negated, t.score) for t in terms(doc)] for doc in docs]
    assert [key for _, key, _, _ in found[0]] == ["pump of leeds", "leak", "e-mail", "sale team"]
    assert found[1:] == [found[0]] * 3


def test_the_score_is_the_lowest_of_the_chunks(english):
    doc = english("They report a loss of appetite.")
    (term,) = terms(doc)
    assert term.score == min(doc.spans["chunks"].attrs["scores"][2:])


def test_the_docs_own_lemmas_win():
    doc = written("the/DT old/JJ geese/NNS")
    doc[2].lemma_ = "Gander"
    assert [term.key for term in terms(doc)] == ["old gander"]


def test_a_span_with_an_own_label_is_a_term_as_it_stands(nlp):
    doc = make_doc(nlp, "We had no two fried eggs", (3, 6, "DISH"))
    (term,) = terms(doc)
    assert (term.key, term.span.label_, term.is_negated) == ("two fried egg", "DISH", True)
    assert term.score is None


def test_a_language_without_a_tagger_or_a_dictionary_keeps_its_words():
    doc = make_doc(spacy.blank("xx"), "Nyumba Kubwa iko", (0, 2, "NP"))
    assert [term.key for term in terms(doc)] == ["nyumba kubwa"]


def test_bad_input(nlp, english):
    assert list(terms(english(""))) == list(terms(english("\n"))) == []
    with pytest.raises(ChunkerError, match="Run a chunker"):
        terms(nlp("a dog"))
    with pytest.raises(ChunkerError, match="not a str"):
        terms("a dog")
