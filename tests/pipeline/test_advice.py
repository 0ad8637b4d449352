"""Mistakes that a user makes get a message, and the advice in it works."""

import ast
import re

import numpy as np
import pytest
import spacy

from spacy_chunkers import ChunkerError

from ..helpers import ROOT, SAMPLE, phrases, python, train

TEXT = "The old dog slept under a tall tree."


def test_english_phrases_warns_in_another_language():
    with pytest.warns(UserWarning, match="reads English.*'de'"):
        spacy.blank("de").add_pipe("english_phrases")


def test_merge_noun_chunks_is_to_be_replaced():
    nlp = train("english_chunker", noun_chunks=True)
    nlp.add_pipe("merge_noun_chunks", name="merger")
    with pytest.warns(UserWarning, match=r"Replace it with .*merge_chunks.*'noun_chunks'"):
        nlp("Ann's boat sank.")
    nlp.replace_pipe("merger", "merge_chunks", config={"spans_key": "noun_chunks"})
    assert [token.text for token in nlp("Ann's boat sank.")] == ["Ann's boat", "sank", "."]


@pytest.mark.parametrize("factory", ["phrase_chunker", "english_chunker"])
def test_gold_spans_across_a_blank_line_are_counted(nlp, factory):
    texts = ["Go to Mill\n\nLane now", "Go to Rose\n\nLane now", "Go to Oaks Lane.\n\nGood."]
    gold = [(text, {"entities": [(6, text.index("Lane") + 4, "ROAD")]}) for text in texts]
    with pytest.warns(UserWarning, match="2 gold span.* blank line.*'Mill"):
        nlp.add_pipe(factory).fit(gold)


@pytest.mark.slow
def test_a_packaged_model_that_reads_tags_runs_with_the_line_from_its_error(tmp_path):
    paths = ["--paths.train", SAMPLE, "--paths.dev", SAMPLE, "--output", tmp_path]
    python("-m", "spacy", "train", ROOT / "configs" / "winnow.cfg", *paths)
    python("-m", "spacy", "package", tmp_path / "model-last", tmp_path, "--build", "none")
    nlp = spacy.load(*tmp_path.glob("en_pipeline-*/en_pipeline/en_pipeline-*"))
    with pytest.raises(ChunkerError, match="lacks TAG") as error:
        nlp(TEXT)
    [line] = re.findall(r"nlp\.add_pipe\(.*?\)", str(error.value))
    manual = (ROOT / "docs" / "guides" / "training.md").read_text("utf-8")
    examples = re.findall(r"```py\n(.*?)```", manual, re.DOTALL)
    assert ast.unparse(ast.parse(line)) in [ast.unparse(ast.parse(code)) for code in examples]
    exec(line)
    assert phrases(nlp(TEXT))[0] == ("The old dog", "NP")


@pytest.mark.parametrize("attribute", ["vector", "vector_norm"])
def test_reading_a_vector_changes_no_noun_chunks(attribute):
    nlp = train("english_chunker", noun_chunks=True)
    nlp.vocab.set_vector("dog", np.ones(4, np.float32))
    unchunked, chunked = nlp.make_doc(TEXT), nlp(TEXT)
    part = chunked[4:].as_doc()
    for doc in (unchunked, chunked, part):
        getattr(doc, attribute)
    with pytest.raises(ChunkerError, match="Run the chunker"):
        list(unchunked.noun_chunks)
    assert [span.text for span in chunked.noun_chunks] == ["The old dog", "a tall tree"]
    for doc in (part, part.copy()):
        assert [span.text for span in doc.noun_chunks] == ["a tall tree"]
