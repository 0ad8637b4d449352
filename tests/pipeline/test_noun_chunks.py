import pytest
import spacy

from spacy_chunkers import ChunkerError

from ..helpers import gold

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
