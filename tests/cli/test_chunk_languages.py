from pathlib import Path

import pytest

from ..helpers import ROOT, shared


@pytest.mark.parametrize(
    ("name", "content", "shown"),
    [
        ("a.txt", "Der alte Bä-\ncker lacht.", "[NP Der alte Bä"),
        ("a.md", "# Neue Preise\n\nDer **alte** Bäcker lacht.", "[NP Neue Preise]\n"),
        ("a.html", "<p>Der <b>alte</b> B&auml;cker lacht.", "[NP Der alte Bäcker] [VP lacht]."),
        ("a.csv", "id,text\n1,Der alte Bäcker lacht.\n", "[NP Der alte Bäcker] [VP lacht]."),
    ],
)
def test_each_kind_of_file(cli, name, content, shown):
    Path(name).write_text(content, "utf-8")
    assert shown in cli("chunk", name, "--lang", "de").out
    assert ",Der alte Bäcker" in cli("chunk", name, "--lang", "de", "--format", "csv").out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--lang", "de", "--phrases"], "are for English"),
        (["--lang", "de", "--triples"], "are for English"),
        (["--lang", "et"], "It has: ar, bg"),
        (["--lang", "zz"], "cannot load the language"),
    ],
)
def test_what_a_language_lacks(cli, options, message):
    assert message in cli("chunk", "Es regnet.", *options, fails=True).err


def test_a_saved_model_has_its_own_language(cli):
    shared("perceptron_chunker").to_disk("saved")
    done = cli("chunk", "Es regnet.", "--model", "saved", "--lang", "de", fails=True)
    assert "saved is for 'en'" in done.err


def test_evaluate(cli):
    done = cli("evaluate", "pretrained_chunker", ROOT / "sample" / "spanish.conllu", "--lang", "es")
    [row] = [line.split() for line in done.out.splitlines() if line.startswith("all ")]
    assert float(row[-2]) > 80


@pytest.mark.parametrize(("written", "code"), [("no", "nb"), ("pt-BR", "pt"), ("DE", "de")])
def test_a_language_may_be_written_in_other_usual_ways(cli, written, code):
    assert cli("chunk", "Anna", "--lang", written).out == cli("chunk", "Anna", "--lang", code).out


def test_an_unknown_language_lists_the_bundled_ones(cli):
    error = cli("chunk", "Anna", "--lang", "zz", fails=True).err
    assert "cs, da, de" in error and "xx" not in error
