from pathlib import Path

import pytest
import spacy
import srsly

from ..helpers import HELD_OUT, READS_TAGS, SAMPLE


def test_train_evaluate_and_chunk(cli, factory):
    tagger = ["--tagger"] if factory in READS_TAGS else []
    cli("train", SAMPLE, "--dev", HELD_OUT, "--factory", factory, "--output", "out", *tagger)
    cli("evaluate", "out/model-best", SAMPLE, "--output", "scores.json")
    scores = srsly.read_json("scores.json")
    assert scores.get("spans_chunks_f", scores.get("tag_acc")) > 0.85
    if factory != "perceptron_tagger":
        assert (
            "[NP a tall tree]"
            in cli("chunk", "He slept under a tall tree.", "--model", "out/model-best").out
        )


def test_settings_another_key_and_no_dev_file(cli):
    settings = ["--set", "model.order=2", "--set", 'labels=["NP"]', "--spans-key", "np"]
    cli("train", SAMPLE, "--factory", "perceptron_chunker", "--output", "out", *settings)
    nlp = spacy.load("out/model-best")
    assert nlp.get_pipe("perceptron_chunker").learner.settings.order == 2
    assert nlp.meta["performance"]["spans_np_f"] > 0.8
    assert " all " in f" {cli('evaluate', 'out/model-best', HELD_OUT).out}".replace("\n", " ")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--factory", "ner"], "phrase_chunker"),
        (["--set", "model.colour=2"], "colour"),
        (["--set", "order"], "KEY=VALUE"),
        (["--lang", "zz"], "cannot load the language"),
        (["--columns", "word,tag,other"], "['other']"),
    ],
)
def test_wrong_arguments(cli, arguments, message):
    assert message in cli("train", SAMPLE, "--output", "out", *arguments, fails=True).err
    assert not Path("out/model-last").exists()
