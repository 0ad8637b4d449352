import pytest
import spacy
from spacy.cli.train import train
from spacy.training.initialize import init_nlp
from spacy.training.loop import create_evaluation_callback
from thinc.api import Config

from spacy_chunkers import ChunkerError, read_conll
from spacy_chunkers.cli.common import needed_inputs
from spacy_chunkers.formats.docbin import write_docbin
from spacy_chunkers.gold.corpus import make_corpus, make_example

from .. import helpers
from ..helpers import HELD_OUT, ROOT, SAMPLE, gold


@pytest.mark.parametrize("inputs", [[], ["TAG"], ["spans.chunks"]])
def test_only_declared_inputs_reach_the_predicted_doc(nlp, inputs):
    example = next(make_corpus(SAMPLE, inputs)(nlp))
    assert example.predicted.has_annotation("TAG") == ("TAG" in inputs)
    assert ("chunks" in example.predicted.spans) == ("spans.chunks" in inputs)
    assert example.predicted.text == example.reference.text
    assert len(example.reference.spans["chunks"]) == 5


def test_the_tokenizers_norms_reach_the_predicted_doc(nlp):
    predicted = make_example(nlp.make_doc("We don't")).predicted
    assert [token.norm_ for token in predicted] == ["we", "do", "not"]


def test_entities_are_inputs_unless_a_component_finds_them(nlp):
    nlp.add_pipe("perceptron_chunker", config={"model": {"templates": ["ent_type[0] ent_iob[0]"]}})
    assert needed_inputs(nlp) == ["ENT_IOB", "ENT_TYPE"]
    nlp.add_pipe("entity_ruler", first=True)
    assert needed_inputs(nlp) == []


def test_a_missing_path_names_the_advice(nlp):
    with pytest.raises(ChunkerError, match="--paths.train"):
        make_corpus(None)(nlp)


def run(config, tmp_path, data=SAMPLE):
    config.to_disk(tmp_path / "config.cfg")
    overrides = {"paths.train": str(data), "paths.dev": str(data)}
    train(tmp_path / "config.cfg", tmp_path / "out", overrides=overrides)
    return spacy.load(tmp_path / "out" / "model-last")


def load(name):
    return Config().from_disk(ROOT / "configs" / f"{name}.cfg", interpolate=False)


CONFIGS = [
    pytest.param(path.stem, marks=[] if path.stem in ("phrase", "perceptron") else pytest.mark.slow)
    for path in sorted((ROOT / "configs").glob("*.cfg"))
    if path.stem != "transformer"  # tests/encoders/transformer gives it a tiny one
]


@pytest.mark.parametrize("name", CONFIGS)
def test_each_config_trains_the_model_that_fit_does(nlp, name, tmp_path):
    docs = gold(nlp)
    for doc in docs:
        doc.spans["entities"] = [span for span in doc.spans["chunks"] if span.label_ == "NP"]
        doc.spans["clauses"] = [spacy.tokens.Span(doc, 0, len(doc), "S")]
    write_docbin(docs, tmp_path / "data.spacy")
    trained = run(load(name), tmp_path, tmp_path / "data.spacy")
    component = trained.pipeline[0][1]
    saved = component.to_bytes()
    assert component.fit(docs).to_bytes() == saved
    assert (
        max(
            value
            for key, value in trained.meta["performance"].items()
            if key.endswith(("_f", "_acc")) and value
        )
        > 0.9
    )


def test_another_spans_key_is_scored_and_chooses_the_best_model(tmp_path):
    config = load("perceptron")
    for block in (config["components"]["perceptron_chunker"], *config["corpora"].values()):
        block["spans_key"] = "phrases"
    run(config, tmp_path)
    assert spacy.load(tmp_path / "out" / "model-best").meta["performance"]["spans_phrases_f"] > 0.95


@pytest.mark.parametrize("in_config", [False, True])
def test_a_sourced_chunker_with_another_spans_key_gets_its_true_score(nlp, tmp_path, in_config):
    source = spacy.blank("en")
    chunker = source.add_pipe("perceptron_chunker", config={"spans_key": "phrases"})
    chunker.fit(read_conll(SAMPLE, source.vocab, spans_key="phrases"))
    source.to_disk(tmp_path / "source")
    nlp.add_pipe("perceptron_chunker", source=source)
    config = load("perceptron")
    config["components"] = nlp.config["components"]
    if in_config:
        config["components"] = {"perceptron_chunker": {"source": str(tmp_path / "source")}}
    config["training"]["score_weights"] = nlp.config["training"]["score_weights"]
    for corpus in config["corpora"].values():
        corpus["spans_key"] = "phrases"
    config["paths"] |= {"train": str(SAMPLE), "dev": str(SAMPLE)}
    trained = init_nlp(config)
    trained.update(list(make_corpus(SAMPLE, ["TAG"], spans_key="phrases")(trained)))
    dev = make_corpus(SAMPLE, ["TAG"], spans_key="phrases")
    weights = trained.config["training"]["score_weights"]
    score, scores = create_evaluation_callback(trained, dev, weights)()
    assert score == scores["spans_phrases_f"] > 0.9


@pytest.mark.parametrize("command", [("debug", "data"), ("assemble",)])
@pytest.mark.slow
def test_spacys_other_commands_take_the_configs(command, tmp_path):
    output = [tmp_path / "out"] * (command == ("assemble",))
    paths = ["--paths.train", SAMPLE, "--paths.dev", HELD_OUT]
    done = helpers.python(
        "-m", "spacy", *command, ROOT / "configs/svm.cfg", *output, *paths, check=False
    )
    assert "Traceback" not in done.stderr
    assert ("Initialized pipeline" if output else "32 training docs") in done.stdout


@pytest.mark.slow
@pytest.mark.parametrize("frozen", [False, True])
@pytest.mark.parametrize("name", ["perceptron", "winnow", "svm", "filter_rank"])
def test_minibatches_with_an_annotating_tagger(name, frozen, tmp_path):
    config, tagger = load(name), helpers.shared("perceptron_tagger")
    tagger.to_disk(tmp_path / "tagger")
    config["nlp"]["pipeline"].insert(0, "perceptron_tagger")
    source = {"source": str(tmp_path / "tagger")} if frozen else {"factory": "perceptron_tagger"}
    config["components"]["perceptron_tagger"] = source
    for corpus in config["corpora"].values():
        corpus["inputs"] = []
    config["training"] |= {
        "batcher": {"@batchers": "spacy.batch_by_sequence.v1", "size": 8, "get_length": None},
        "max_epochs": 10,
        "eval_frequency": 15,
        "annotating_components": ["perceptron_tagger"],
        "frozen_components": ["perceptron_tagger"] if frozen else [],
    }
    nlp = run(config, tmp_path)
    assert nlp.evaluate(make_corpus(HELD_OUT)(nlp))["spans_chunks_f"] > 0.6
    if frozen:
        assert nlp.pipeline[0][1].to_bytes() == tagger.pipeline[0][1].to_bytes()
