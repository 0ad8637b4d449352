import pickle
import warnings

import pytest
import spacy
from spacy.tokens import Doc, DocBin

from spacy_chunkers import ChunkerError

from ..helpers import gold, make_doc

TEXT = "The old dog slept under a tall tree."


def test_it_is_off_by_default(english):
    with pytest.raises(ValueError, match="E029"):
        list(english(TEXT).noun_chunks)


def test_any_language_after_save_and_load(tmp_path):
    nlp = spacy.blank("xx")
    nlp.add_pipe("phrase_chunker", config={"noun_chunks": True}).fit(gold(nlp))
    nlp.to_disk(tmp_path)
    loaded = spacy.load(tmp_path)
    doc = loaded(TEXT)
    assert [span.text for span in doc.noun_chunks] == ["The old dog", "a tall tree"]
    assert [span.text for span in doc[3:].noun_chunks] == ["a tall tree"]
    with pytest.raises(ChunkerError, match="Run the chunker"):
        list(loaded.make_doc(TEXT).noun_chunks)


@pytest.fixture(scope="module")
def serving():
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker", config={"noun_chunks": True})
    return nlp


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The teacher's car blocked the gate.", ["The teacher's car", "the gate"]),
        ("My parents' friend's dog barked.", ["My parents' friend's dog"]),
        ("We sell apples, pears, plums and figs.", ["We", "apples", "pears", "plums", "figs"]),
        ("Research and development costs rose.", ["Research and development costs"]),
        ("She drew a big, black and white dog.", ["She", "a big, black and white dog"]),
        ("Johnson & Johnson paid.", ["Johnson & Johnson"]),
    ],
)
def test_noun_chunks_are_cut_as_spacys_are(serving, text, expected):
    doc = serving(text)
    assert [span.text for span in doc.noun_chunks] == expected


LONG = "It rained. The teacher's old car has been blocking a very narrow gate."


def heads(doc):
    return [(span.text, span.root.text) for span in doc.noun_chunks][-2:]


def group_heads(doc):
    return [span.root.text for span in doc.spans["chunks"]][2:]


EXPECTED = [("The teacher's old car", "car"), ("a very narrow gate", "gate")]
GROUP = ["teacher", "car", "blocking", "gate"]


def test_the_groups_spans_have_heads_by_default(english):
    doc = english(LONG)
    assert group_heads(doc) == GROUP


@pytest.mark.parametrize("n_process", [1, 2])
def test_they_hold_in_a_sourced_pipeline_in_copies_and_in_parts(serving, n_process):
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker", source=serving)
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*W109")
        [doc] = nlp.pipe([LONG], n_process=n_process)
    copies = [doc, doc.copy(), pickle.loads(pickle.dumps(doc))]
    for copy in copies:
        assert group_heads(copy) == GROUP
    parts = [doc[3:].as_doc(), doc.copy()[3:].as_doc(), doc[1:].as_doc()[2:].as_doc()]
    for other in copies + parts:
        assert heads(other) == EXPECTED


def test_they_come_back_from_a_docbin(serving):
    [doc] = DocBin().from_bytes(DocBin(docs=[serving(LONG)]).to_bytes()).get_docs(serving.vocab)
    assert heads(doc) == EXPECTED and group_heads(doc) == GROUP


def test_a_parse_decides_even_if_it_comes_later(english):
    doc = english("The dog barked")
    doc[1].head, doc[2].head = doc[0], doc[0]
    for token in doc:
        token.dep_ = "dep"
    assert doc.spans["chunks"][0].root.text == "The"


def test_someone_elses_hook_stays(english):
    doc = english.make_doc("The dog barked")
    doc.user_span_hooks["root"] = lambda span: span[0]
    assert english(doc).spans["chunks"][0].root.text == "The"


@pytest.mark.parametrize(
    ("pos", "head"), [(["DET", "NOUN", "PROPN", "ADJ"], "río"), (None, "ancho")]
)
def test_other_languages_use_parts_of_speech_or_else_the_last_word(pos, head):
    nlp = spacy.blank("es")
    nlp.add_pipe("phrase_chunker").fit([make_doc(nlp, "el río Ebro ancho", (0, 4, "NP"))])
    doc = nlp(Doc(nlp.vocab, ["el", "río", "Ebro", "ancho"], pos=pos))
    assert doc.spans["chunks"][0].root.text == head
