import pickle
import warnings

import pytest
import spacy

from spacy_chunkers import ChunkerError, bundles
from spacy_chunkers.encoders.network.states import NetworkStates

from ...helpers import phrases, pretrained, results, shared

TEXT = "Der alte Bäcker hat frisches Brot verkauft."
DISHES = [
    ("Wir mochten die Suppe.", {"entities": [(16, 21, "DISH")]}),
    ("Das Gulasch war kalt.", {"entities": [(4, 11, "DISH")]}),
    ("Ich bestelle den Salat.", {"entities": [(17, 22, "DISH")]}),
    ("Wir mochten die Aussicht.", {"entities": []}),
    ("Der Kellner war nett.", {"entities": []}),
]


@pytest.fixture(scope="module")
def german():
    nlp = spacy.blank("de")
    nlp.add_pipe("pretrained_chunker", config={"noun_chunks": True, "set_tags": True})
    return nlp


def test_noun_chunks_heads_tags_and_scores(german):
    doc = german(TEXT)
    found = [(chunk.text, chunk.root.text) for chunk in doc.noun_chunks]
    assert found == [("Der alte Bäcker", "Bäcker"), ("frisches Brot", "Brot")]
    tags = ["DET", "ADJ", "NOUN", "AUX", "ADJ", "NOUN", "VERB", "PUNCT"]
    assert [token.pos_ for token in doc] == [token.tag_ for token in doc] == tags
    assert 0.8 < doc.spans["chunks"].attrs["scores"].min() <= 1


def test_a_learned_head_counts_before_the_rule(german):
    """The rule would take a name's last word, and the treebanks take its first."""
    assert [chunk.root.text for chunk in german("Maria Huber lacht.").noun_chunks] == ["Maria"]


@pytest.mark.parametrize("quoted", ["„neue“", "»neue«", '"neue"', "”neue”"])
def test_quotes_pair_whichever_way_they_face(german, quoted):
    assert phrases(german(f"Sie lobte das {quoted} Gesetz."))[-1] == (f"das {quoted} Gesetz", "NP")


def test_lines_are_read_by_the_languages_own_words(german):
    doc = german("Anna Weber\nJonas Keller\n\nWir danken der\nFeuerwehr")
    found = [text for text, label in phrases(doc) if label == "NP"]
    assert found == ["Anna Weber", "Jonas Keller", "Wir", "der\nFeuerwehr"]


@pytest.mark.parametrize("text", ["\x00 a\x00b", "ä" * 5000, "漢字 😀 \u200b \u00ad", "▁ ▁▁"])
def test_any_characters_are_read(german, text):
    assert all(token.pos_ for token in german(text))


def test_english_gets_what_english_chunker_gives(nlp, english):
    chunker = nlp.add_pipe("pretrained_chunker")
    assert results(nlp) == results(english)
    assert chunker.to_bytes() == english.get_pipe("english_chunker").to_bytes()


def test_a_language_that_it_lacks_is_told_how_to_train():
    with pytest.raises(ChunkerError, match=r"'et'\. It has: ar, bg, ca, .*train .* --lang et"):
        spacy.blank("et").add_pipe("pretrained_chunker")


def test_english_chunker_warns_on_another_language():
    with pytest.warns(UserWarning, match="language is 'sv'.*Use pretrained_chunker"):
        spacy.blank("sv").add_pipe("english_chunker")
    with warnings.catch_warnings(action="error"):
        spacy.blank("xx").add_pipe("english_chunker")


def test_a_saved_model_keeps_its_language_and_its_words_for_lines(german, nlp):
    saved = german.get_pipe("pretrained_chunker").to_bytes()
    assert saved[8] == 5
    nlp.add_pipe("pretrained_chunker").from_bytes(saved)
    text = f"{TEXT}\n\nWir danken der\nFeuerwehr"
    assert phrases(nlp(text)) == phrases(german(text))


def test_it_learns_labels_beside_its_own(tmp_path):
    nlp = spacy.blank("de")
    nlp.add_pipe("pretrained_chunker").fit(DISHES * 6)
    nlp.to_disk(tmp_path)
    for one in (nlp, spacy.load(tmp_path)):
        found = phrases(one("Wir mochten die Suppe."))
        assert found[:2] == [("Wir", "NP"), ("mochten", "VP")] and found[-1] == ("Suppe", "DISH")


def test_phrase_chunker_reads_the_network_and_saves_it(tmp_path, monkeypatch):
    nlp = spacy.blank("de")
    chunker = nlp.add_pipe("phrase_chunker").fit(DISHES)
    assert chunker.to_bytes()[8] == 4
    nlp.to_disk(tmp_path)
    monkeypatch.setattr(bundles.Bundle, "read", None)
    for one in (nlp, spacy.load(tmp_path)):
        docs = one.pipe(["Ich bestelle den Kuchen.", "Der Fahrer war nett."])
        assert [phrases(doc) for doc in docs] == [[("Kuchen", "DISH")], []]


@pytest.mark.parametrize(("pretrained", "reads"), [(None, []), (True, [NetworkStates])])
def test_a_released_config_knows_the_english_network_alone(pretrained, reads):
    model = {"@architectures": "spacy_chunkers.Phrase.v1", "pretrained": pretrained}
    learner = spacy.blank("de").add_pipe("phrase_chunker", config={"model": model}).learner
    assert [type(encoder) for encoder in learner._encoders.named.values()][:1] == reads


@pytest.mark.parametrize(("version", "has_a_network"), [("v2", False), ("v3", True)])
def test_a_released_config_knows_the_first_languages_alone(version, has_a_network):
    model = {"@architectures": f"spacy_chunkers.Phrase.{version}"}
    learner = spacy.blank("zh").add_pipe("phrase_chunker", config={"model": model}).learner
    encoders = learner._encoders.named.values()
    assert any(isinstance(encoder, NetworkStates) for encoder in encoders) == has_a_network


def test_languages_share_their_weights(german):
    first, second, chinese = (
        nlp.pipeline[0][1].learner.solve_if_needed().network
        for nlp in (german, pretrained("sv"), pretrained("zh"))
    )
    assert first._words._embedding is second._words._embedding
    assert first.pieces is chinese.pieces


def test_the_bundle_is_pickled_by_its_language():
    bundle = shared("pretrained_chunker").pipeline[0][1].model.attrs["bundle"].bundle
    assert bundle is bundles.for_language("de") is pickle.loads(pickle.dumps(bundle))
