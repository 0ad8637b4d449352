import os
import re
import shutil
import sys
from pathlib import Path

import pytest
import spacy
import srsly
from spacy.tokens import Token

from spacy_chunkers import read_gold
from spacy_chunkers.cli.training.folders import replacing_models

from ..helpers import HELD_OUT, READS_TAGS, ROOT, SAMPLE, phrases


@pytest.mark.slow
def test_the_logged_dev_score_is_what_evaluate_gives(cli, factory):
    tagger = ["--tagger"] if factory in READS_TAGS else []
    cli("train", SAMPLE, "--dev", HELD_OUT, "--factory", factory, "--output", "out", *tagger)
    cli("evaluate", "out/model-best", HELD_OUT, "--output", "scores.json")
    scores, logged = srsly.read_json("scores.json"), srsly.read_json("out/model-best/meta.json")
    names = [name for name in ("spans_chunks_f", "tag_acc") if name in scores]
    assert [logged["performance"][name] for name in names] == pytest.approx(
        [scores[name] for name in names]
    )
    assert scores[names[0]] > 0.7
    if factory != "perceptron_tagger":
        done = cli("chunk", "He slept under a tall tree.", "--model", "out/model-best")
        assert "[NP a tall tree]" in done.out


def test_the_chunkers_epochs_count_beside_a_tagger(cli):
    options = ["--factory", "perceptron_chunker", "--tagger", "--set", "model.epochs=2"]
    log = cli("train", SAMPLE, "--output", "out", *options).out
    assert re.findall(r"(?m)^ +(\d+) +\d+ ", log) == ["0", "1"]
    assert ".training" not in log and sorted(os.listdir("out")) == ["model-best", "model-last"]


def test_a_failed_run_leaves_the_earlier_models(cli):
    options = ["--factory", "winnow_chunker", "--output", "out", "--dev", HELD_OUT]
    cli("train", SAMPLE, *options)
    before = {path: path.read_bytes() for path in Path("out").rglob("*.*")}
    Path("nested.conll").write_text("a DT (S(NP*)\nb NN *)\n")
    assert "nested.conll, line 1" in cli("train", "nested.conll", *options, fails=True).err
    assert (
        "diverged" in cli("train", SAMPLE, *options, "--set", "model.learn_rate=9", fails=True).err
    )
    assert before == {path: path.read_bytes() for path in Path("out").rglob("*.*")}


def test_it_learns_from_its_own_output(cli):
    Path("text.txt").write_text("The dog slept.\n\nA cat has left.\n\n" * 5)
    cli("chunk", "text.txt", "--format", "jsonl", "--output", "gold.jsonl")
    cli("train", "gold.jsonl", "--output", "out")
    assert cli("chunk", "text.txt", "--model", "out/model-best").out == cli("chunk", "text.txt").out


def test_a_ud_treebank_gives_noun_chunks_on_spacys_tokens(cli):
    treebank = Path("es.conllu")
    treebank.write_bytes((ROOT / "sample" / "spanish.conllu").read_bytes() * 10)
    options = ["--lang", "es", "--set", "noun_chunks=true", "--dev", treebank]
    cli("train", treebank, *options, "--output", "out")
    doc = spacy.load("out/model-best")("El perro viejo del vecino ha dormido.")
    assert [(np.text, np.root.text) for np in doc.noun_chunks] == [
        ("El perro viejo", "perro"),
        ("vecino", "vecino"),
    ]


@pytest.mark.slow
def test_a_users_feature_column_goes_through_docbin_training_and_prediction(cli):
    rows = [f"w{n} {'red' if n % 2 else '_'} {'B-X' if n % 2 else 'O'}\n" for n in range(40)]
    Path("a.conll").write_text("\n".join(rows))
    cli("convert", "a.conll", "a.spacy", "--columns", "word,_.colour,chunks")
    cli("train", "a.spacy", "--set", 'model.templates=["bias", "_.colour[0]"]', "--output", "out")
    assert cli("evaluate", "out/model-best", "a.spacy").out.split()[-2] == "100.00"
    assert "token._.colour" in cli("chunk", "new", "--model", "out/model-best", fails=True).err
    Token.set_extension("colour", getter=lambda token: {"x": "red"}.get(token.text), force=True)
    try:
        assert phrases(spacy.load("out/model-best")("y x z")) == [("x", "X")]
    finally:
        Token.remove_extension("colour")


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
        (["--coverage", "0.5", "--factory", "svm_chunker"], "use phrase_chunker"),
        (["--encoder", "any", "--nested"], "Only phrase_chunker"),
        (["--base", "english_chunker", "--tagger"], "keeps its factory"),
        (["--overlaps", "first"], "'longest'"),
    ],
)
def test_wrong_arguments(cli, arguments, message):
    assert message in cli("train", SAMPLE, "--output", "out", *arguments, fails=True).err
    assert not Path("out/model-last").exists()


def test_a_model_that_cannot_be_moved_in_leaves_the_earlier_one(tmp_path, monkeypatch):
    earlier = tmp_path / "model-best" / "meta.json"
    earlier.parent.mkdir()
    earlier.write_text("earlier")
    move = shutil.move

    def move_to_a_full_disk(source, target):
        if Path(source) != earlier.parent:
            raise OSError("No space left on device")
        return move(source, target)

    monkeypatch.setattr(shutil, "move", move_to_a_full_disk)
    with pytest.raises(OSError, match="No space"), replacing_models(tmp_path) as folder:
        (folder / "model-best").mkdir()
    assert earlier.read_text() == "earlier"
    assert list(tmp_path.iterdir()) == [earlier.parent]


@pytest.mark.parametrize(
    ("factory", "n_labels"), [("phrase_chunker", 300), ("english_chunker", 280)]
)
def test_too_many_labels_are_refused_before_any_data_is_written(
    cli, tmp_path, monkeypatch, factory, n_labels
):
    monkeypatch.setitem(vars(sys.modules["spacy_chunkers.cli.train"]), "write_docbin", None)
    (tmp_path / "ids.conll").write_text("".join(f"word B-L{n}\n\n" for n in range(n_labels)))
    done = cli("train", "ids.conll", "--factory", factory, "--output", "out", fails=True)
    assert "at most 256" in done.err


def test_nested_spans_are_learned_from_raw_text(cli):
    gold = ROOT / "tests" / "formats" / "inputs" / "overlap.jsonl"
    assert "--nested" in cli("train", gold, "--output", "out", fails=True).err
    cli("train", gold, "--nested", "--output", "out")
    done = cli("chunk", "She joined the Bank of Spain. " * 80, "--model", "out/model-best")
    assert done.out.count("[ORG Bank of [LOC Spain]]") == 80
    options = ["--nested", "--lang", "et", "--output", "out"]
    assert "no bundled tagger" in cli("train", gold, *options, fails=True).err


def test_a_saved_pipeline_learns_a_label_from_several_files(cli):
    nlp = spacy.blank("en")
    nlp.tokenizer.add_special_case("c/o", [{"ORTH": "c/o"}])
    nlp.add_pipe("sentencizer")
    config = {"spans_key": "own", "model": {"pretrained": False}, "coverage": 0.9}
    chunker = nlp.add_pipe("phrase_chunker", name="own", config=config)
    chunker.fit(read_gold(ROOT / "sample" / "dishes.json", nlp, spans_key="own"))
    nlp.to_disk("base")
    for day in ("Monday", "Friday"):
        pairs = [(f"We loved it on {day}.", {"entities": [(15, 21, "DAY")]})] * 5
        srsly.write_json(f"{day}.json", pairs)
    done = cli("train", "Monday.json", "Friday.json", "--base", "base", "--output", "out")
    assert "DAY 8 2 100.0" in " ".join(done.out.split()) and "understate" not in done.out
    trained = spacy.load("out/model-best")
    doc = trained("We loved the tomato soup. We loved it on Monday.")
    assert phrases(doc, "own") == [("tomato soup", "DISH"), ("Monday", "DAY")]
    assert trained.pipe_names == nlp.pipe_names and len(trained("c/o")) == 1


def test_coverage_says_what_its_dev_scores_are_worth(cli):
    options = ["--coverage", "0.5", "--set", "model.pretrained=false", "--output", "out"]
    assert "understate" in cli("train", ROOT / "sample" / "dishes.json", *options).out


def test_evaluate_says_that_labels_differ(cli):
    Path("a.conll").write_text("Ann B-Np\nslept B-VP\n")
    assert "The gold has ['Np']" in cli("evaluate", "english_chunker", "a.conll").err
    assert "differ" not in cli("evaluate", "english_chunker", HELD_OUT).err
