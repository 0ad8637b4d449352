"""Models and Docs that each release saved. These files are never regenerated."""

import pytest
import spacy
import srsly
from spacy.tokens import DocBin

from spacy_chunkers import Encoder, facts, triples

from ..helpers import ROOT, spans_of
from . import record

MODELS = sorted(path.parent for path in (ROOT / "tests").glob("format[0-9]*/*/config.cfg"))


def load(model):
    nlp = spacy.util.load_model_from_config(
        spacy.util.load_config(model / "config.cfg"), auto_fill=True
    )
    for name, component in nlp.pipeline:
        component.from_disk(model / name)
    return nlp


def as_param(model):
    marks = [pytest.mark.slow] if "transformer" in model.name else []
    return pytest.param(model, id=f"{model.parent.name}-{model.name}", marks=marks)


@pytest.fixture(scope="module", autouse=True)
def empty_word_list():
    """The saved model must bring the encoder's words."""
    program = record.programs(ROOT / "tests/releases/3886a56")["program_an_encoder_of_ones_own"]
    word_list: type[Encoder] = program.__globals__["WordList"]
    spacy.registry.misc("releases.Herbs.v1")(lambda vocab: word_list([]))


@pytest.mark.parametrize("model", list(map(as_param, MODELS)))
def test_released_models_give_the_spans_they_gave(model):
    """To stay small, most networks here keep only the words of their own sentences."""
    has_transformer = "transformer" in model.name
    if has_transformer:
        pytest.importorskip("transformers")
    nlp = load(model)
    key = nlp.pipeline[-1][1].key
    for expected in srsly.read_jsonl(model / "expected.jsonl"):
        doc = nlp(expected["text"])
        group = doc.spans[key]
        assert [list(span) for span in spans_of(doc, key)] == expected["spans"]
        assert [token.tag_ for token in doc] == expected["tags"]
        tolerance = 0.02 if has_transformer else 1e-4  # its states depend on the processor
        assert group.attrs.get("scores", []) == pytest.approx(expected["scores"], abs=tolerance)
        if "roots" in expected:
            assert [span.root.i for span in group] == expected["roots"]
        if "triples" in expected:
            found = [[part and part.text for part in triple] for triple in triples(doc)]
            assert found == expected["triples"]
            assert [sentence.start for sentence in doc.sents] == expected["sentences"]


def test_saved_docs_give_the_facts_they_gave(nlp):
    folder = ROOT / "tests" / "format4"
    docs = DocBin().from_disk(folder / "docs.spacy").get_docs(nlp.vocab)
    for doc, expected in zip(docs, srsly.read_jsonl(folder / "docs.jsonl"), strict=True):
        found = [[*f.as_text(), f.is_negated, f.context and f.context.text] for f in facts(doc)]
        assert found == expected["facts"]
