import pickle

import pytest
import spacy
import srsly
from spacy.tokens import Doc, DocBin

from spacy_chunkers import ChunkerError

from ..helpers import ROOT, gold, make_doc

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
    nlp("")  # a sourced chunker meets the pipeline's vocabulary when it first runs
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


def test_the_noun_group_decides(serving):
    doc = serving(TEXT)
    doc.spans["chunks"] = []
    assert [span.text for span in doc.noun_chunks] == ["The old dog", "a tall tree"]
    doc.spans["noun_chunks"] = [doc[1:3]]
    assert [(span.text, span.label_) for span in doc.noun_chunks] == [("old dog", "NP")]


@pytest.mark.parametrize("keys", [["noun_chunks"], ["noun_chunks", "chunks"]])
def test_a_deleted_group_leaves_no_phrases(serving, keys):
    doc = serving(TEXT)
    for key in keys:
        del doc.spans[key]
    with pytest.raises(ChunkerError, match=r"doc.spans\['noun_chunks'\]"):
        list(doc.noun_chunks)


def test_chunking_again_without_them_removes_the_earlier_phrases(serving, english):
    assert list(english(serving(TEXT)).spans) == ["chunks"]


def test_an_entity_is_never_split_as_a_list(nlp, serving):
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "GPE", "pattern": "Antigua and Barbuda"}])
    nlp.add_pipe("english_chunker", config={"noun_chunks": True, "respect_ents": True})
    text = "We visited Antigua and Barbuda."
    assert [span.text for span in serving(text).noun_chunks] == ["We", "Antigua", "Barbuda"]
    assert [span.text for span in nlp(text).noun_chunks] == ["We", "Antigua and Barbuda"]


def test_a_part_has_its_own_place_in_the_parent_and_changes_nothing(serving):
    doc = serving("They can fish. She opened the can fish sauce came in.")
    before = doc.to_bytes()
    for start in range(len(doc)):
        for span in doc.spans["chunks"]:
            if span.start >= start:
                part = doc[start:].as_doc()
                assert part[span.start - start : span.end - start].root.text == span.root.text
    for phrase in doc.noun_chunks:
        assert heads(phrase.as_doc()) == [(phrase.text, phrase.root.text)]
    assert doc.to_bytes() == before


def test_a_part_with_tags_needs_no_chunker(nlp):
    nlp.add_pipe("english_chunker", config={"noun_chunks": True, "set_tags": True})
    doc = pickle.loads(pickle.dumps(nlp(LONG)))
    assert heads(doc[3:].as_doc()) == EXPECTED


def test_docs_that_format_2_saved_keep_their_phrases_and_heads(serving):
    folder = ROOT / "tests" / "format2"
    docs = DocBin().from_disk(folder / "docs.spacy").get_docs(serving.vocab)
    for doc, expected in zip(docs, srsly.read_jsonl(folder / "docs.jsonl"), strict=True):
        assert [[s.start, s.end, s.root.i] for s in doc.noun_chunks] == expected["noun_chunks"]
        chunks = [[s.start, s.end, s.label_, s.root.i] for s in doc.spans["chunks"]]
        assert chunks == expected["spans"]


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
