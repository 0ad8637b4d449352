"""The bundled teachers. Only the slow test fetches their encoders."""

from importlib.resources import files
from importlib.util import find_spec

import pytest
import spacy

from spacy_chunkers import ChunkerError, bundles, terms

from ..helpers import bracketed

MOST_MEGABYTES = 58


@pytest.mark.parametrize("lang", sorted(bundles.teacher_bundles()))
def test_each_language_has_a_teacher_whose_encoder_is_pinned(lang):
    network = bundles.teacher_bundles()[lang].teacher_state(lang)["weights"]["network"]
    origin = network["encoder"]["origin"]
    assert network["language"] == lang and network["encoder"]["files"] is None
    assert (len(origin["revision"]), len(origin["checksum"]), origin["folder"]) == (40, 64, None)


def test_the_weights_leave_room_in_a_wheel_of_60_megabytes():
    weights = files(bundles).glob("*/*.bin")
    assert sum(file.stat().st_size for file in weights) < MOST_MEGABYTES * 1e6


def test_a_language_that_the_encoder_lacks_is_refused():
    with pytest.raises(ChunkerError, match="does not know the language 'yo'.*train .* --lang yo"):
        spacy.blank("yo").add_pipe("transformer_chunker")


def test_the_small_tier_names_this_one_where_it_would_help():
    for lang, helps in {"sw": True, "et": True, "yo": False}.items():
        with pytest.raises(ChunkerError) as raised:
            spacy.blank(lang).add_pipe("pretrained_chunker")
        assert ("transformer_chunker" in str(raised.value)) == helps


@pytest.mark.skipif(bool(find_spec("transformers")), reason="the extra is installed")
def test_without_the_extra_it_says_what_to_install(nlp):
    with pytest.raises(ChunkerError, match=r"spacy-chunkers\[transformers\]"):
        nlp.add_pipe("transformer_chunker")


@pytest.mark.slow
@pytest.mark.skipif(not find_spec("transformers"), reason="needs the extra `transformers`")
def test_the_real_encoders(nlp):
    nlp.add_pipe("transformer_chunker", config={"noun_chunks": True, "set_tags": True})
    doc = nlp("She has been reading Ann's long book on the train.")
    assert bracketed(doc) == (
        "[NP She] [VP has been reading] [NP Ann] [NP 's long book] [PP on] [NP the train]"
    )
    assert [chunk.root.text for chunk in doc.noun_chunks] == ["She", "book", "train"]
    assert doc[3].tag_ == "VBG" and min(doc.spans["chunks"].attrs["scores"]) > 0.8

    german, icelandic = spacy.blank("de"), spacy.blank("is")
    german.add_pipe("transformer_chunker")
    with pytest.warns(UserWarning, match="not measured"):
        icelandic.add_pipe("transformer_chunker")
    doc = german("Der Akku des Telefons ist nach zwei Stunden leer.")
    assert [term.span.text for term in terms(doc)] == ["Akku des Telefons", "Stunden"]
    doc = icelandic("Gamli bakarinn seldi nýtt brauð.")
    assert bracketed(doc) == "[NP Gamli bakarinn] [VP seldi] [NP nýtt brauð]"


@pytest.mark.slow
@pytest.mark.skipif(not find_spec("transformers"), reason="needs the extra `transformers`")
@pytest.mark.filterwarnings("ignore:.*not measured")
@pytest.mark.xfail(raises=AssertionError, reason="the adjective is split from its noun")
def test_swahili():
    nlp = spacy.blank("sw")
    nlp.add_pipe("transformer_chunker", config={"noun_chunks": True})
    doc = nlp("Mtoto mdogo alinunua kitabu kipya.")
    assert [chunk.text for chunk in doc.noun_chunks] == ["Mtoto mdogo", "kitabu kipya"]
