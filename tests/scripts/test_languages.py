"""The whole build for many languages, on a tiny corpus and a tiny random encoder."""

import gzip
import shutil

import numpy as np
import pytest
import spacy
import srsly

from spacy_chunkers import storage
from spacy_chunkers.bundles.languages.counted_words import CountedLexicon
from spacy_chunkers.encoders.network.network import Network
from spacy_chunkers.threads import finished

from ..helpers import ROOT, phrases
from .helpers import REASON, run_step, write_weights

torch = pytest.importorskip("torch", reason=REASON)
tokenizers = pytest.importorskip("tokenizers", reason=REASON)

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("languages")]
TEXT = "Ana Ruiz compró dos libros muy caros."
LETTERS = "▁abcdefghijklmnopqrstuvwxyzóñACEMR.-"
EPOCHS = 12


def write_encoder(folder):
    folder.mkdir()
    special = [(piece, 0.0) for piece in ("<s>", "<pad>", "</s>", "<unk>")]
    pieces = special + [(piece, -5.0) for piece in (*LETTERS, "▁libro", "▁muy", "▁漢字")]
    tokenizers.Tokenizer(tokenizers.models.Unigram(pieces, 3)).save(str(folder / "tokenizer.json"))
    write_weights(
        folder, n_pieces=len(pieces), n_layers=8, model_type="xlm-roberta", prefix="roberta."
    )


def write_corpora(data):
    """Catalan has text alone."""
    for lang in ("es", "ca"):
        (data / lang / "text").mkdir(parents=True)
        lines = "".join(f"{TEXT} Tiene {n} teórico-prácticos en casa.\n" for n in range(60))
        (data / lang / "text" / "notes.txt.gz").write_bytes(gzip.compress(lines.encode()))
    (data / "es" / "train").mkdir()
    treebank = (ROOT / "sample" / "spanish.conllu").read_text("utf-8").strip() + "\n\n"
    (data / "es" / "train" / "Sample-train.conllu").write_text(treebank * 40, "utf-8")


def run(*step):
    run_step("languages", *step)


def steps(folder):
    data, work, encoder = (folder / name for name in ("data", "work", "encoder"))
    return [
        ("convert", data, work),
        ("teach", work, encoder, "--epochs", 10),
        ("label", work, encoder),
        ("augment", work),
        ("pieces", data, work, encoder),
        ("distil", work, "--epochs", EPOCHS),
    ]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("languages")
    write_corpora(folder / "data")
    write_encoder(folder / "encoder")
    for step in steps(folder):
        run(*step)
    run("bundle", folder / "data", folder / "work", folder / "bundle")
    run("teachers", folder / "work", folder / "encoder", folder / "bundle")
    return folder


def test_the_built_model_has_learned(built):
    state = storage.unpack((built / "bundle" / "model_romance.bin").read_bytes())
    table = storage.unpack((built / "bundle" / "pieces.bin").read_bytes())
    state["weights"]["network"]["embedding"]["pieces"]["table"] = table
    state["weights"]["network"]["language"] = "es"
    nlp = spacy.blank("es")
    nlp.add_pipe("pretrained_chunker").from_bytes(storage.pack(state))
    doc = nlp(TEXT)
    assert phrases(doc) == [("Ana Ruiz", "NP"), ("compró", "VP"), ("dos libros muy caros", "NP")]
    assert doc.spans["chunks"][-1].root.text == "libros"


def test_each_folder_becomes_a_language_with_its_words(built):
    files = sorted((built / "bundle").glob("words_*"))
    assert [file.name for file in files] == ["words_ca.bin", "words_es.bin"]
    lexicon = CountedLexicon(storage.unpack(files[0].read_bytes()))
    assert lexicon.keeps_hyphen("teórico", "prácticos") and not lexicon.keeps_hyphen("li", "bros")


def test_the_teachers_layers_are_kept(built):
    from scripts.distil.calibration import SHARPNESSES
    from scripts.distil.teaching.teach import load_teacher
    from scripts.languages.recipe import recipe_for

    saved = storage.unpack((built / "bundle" / "teacher_romance.bin").read_bytes())
    [kept] = saved["weights"]["network"]["members"]
    recipe = recipe_for(built / "work", "romance")
    trained = load_teacher(recipe, built / "work", is_final=True).layers.state_dict()
    assert kept.keys() == trained.keys()
    sharpness = kept["output.bias"][0] / trained["output.bias"][0].item()
    assert sharpness in [pytest.approx(value) for value in SHARPNESSES]
    for name, weights in kept.items():
        if isinstance(weights, dict):
            weights = weights["weights"] * weights["scales"][:, None]
        expected = trained[name].numpy() * (sharpness if name.startswith("output.") else 1)
        assert abs(weights - expected).max() <= abs(expected).max() / 100


def test_the_built_teacher_has_learned(built):
    model = {"encoder": str(built / "encoder"), "save_encoder": True}
    nlp = spacy.blank("es")
    chunker = nlp.add_pipe("transformer_chunker", config={"model": model})
    chunker.from_bytes((built / "bundle" / "teacher_romance.bin").read_bytes())
    doc = nlp(TEXT)
    assert phrases(doc) == [("Ana Ruiz", "NP"), ("compró", "VP"), ("dos libros muy caros", "NP")]
    assert doc.spans["chunks"][-1].root.text == "libros"
    assert (built / "bundle" / "teacher_shared.bin").exists()


def test_commands_are_made_from_the_labelled_text(built):
    from scripts.languages.everyday import WORDS
    from scripts.languages.labelled import sentences_of, with_labels

    verbs = WORDS["es"]["commands"].split()
    made = sentences_of(with_labels(built / "work", "made_es"))
    commands = [sentence for sentence in made if sentence[0].tokens[0].text.lower() in verbs]
    assert {(first.label, second.label) for first, second, *_ in commands} == {("VP", "NP")}


def test_a_finished_step_is_not_run_again(built):
    stamps = {path: path.stat().st_mtime_ns for path in (built / "work").rglob("*.*")}
    for step in steps(built):
        run(*step)
    assert stamps == {path: path.stat().st_mtime_ns for path in (built / "work").rglob("*.*")}


def test_distilling_that_is_cut_off_within_an_epoch_ends_as_if_it_was_not(built, monkeypatch):
    from scripts.distil import loop, pruning

    work = shutil.copytree(built / "work", built / "again", ignore=shutil.ignore_patterns("*.pt"))
    whole = shutil.copytree(work, built / "whole")
    monkeypatch.setattr(loop, "STEPS_BETWEEN_SAVES", 2)
    monkeypatch.setattr(pruning, "_STEPS_BETWEEN_CUTS", 2)
    run("distil", whole, "--epochs", 1)
    save = loop.Checkpoint.save

    def save_and_stop(*arguments):
        save(*arguments)
        raise InterruptedError

    with monkeypatch.context() as patch, pytest.raises(InterruptedError):
        patch.setattr(loop.Checkpoint, "save", save_and_stop)
        run("distil", work, "--epochs", 1)
    assert torch.load(work / "romance" / "student.pt")["further_steps"] == 2
    run("distil", work, "--epochs", 1)
    ours, theirs = (
        torch.load(folder / "romance" / "final.pt")["model"] for folder in (work, whole)
    )
    assert all(torch.equal(ours[name], theirs[name]) for name in theirs)


def test_the_integer_network_computes_what_pytorch_does(built):
    from scripts.distil import distil, inputs, parts, quantize, student
    from scripts.languages.recipe import recipe_for

    work = built / "work"
    recipe, saved = recipe_for(work, "romance"), torch.load(work / "romance" / "final.pt")
    lexicon, part = saved["lexicon"].numpy().view(np.uint64), parts.load_part(work, "held_es")
    pieces = inputs.pieces_for(recipe, work)
    model = student.Student(recipe, len(lexicon), pieces.n_described)
    model.load_state_dict(saved["model"])
    expected, _ = distil.predict(model, inputs.Inputs(recipe, part, lexicon, pieces), part)
    state = quantize.network_state(recipe, work, "final", 1) | {"language": "es"}
    network = Network(state, len(recipe.tags))
    sentences = quantize.sentences_of(recipe, part, network.inputs)
    scores, _ = finished(network.running(sentences, part.joins))
    assert scores[:, : expected.shape[1]] == pytest.approx(expected, abs=0.2)


def test_the_workflow_runs_the_steps_in_order(built):
    project = srsly.read_yaml(ROOT / "project.yml")
    scripts = {command["name"]: command["script"] for command in project["commands"]}
    named = [scripts[name][0].split()[3] for name in project["workflows"]["languages"]]
    assert named == [*(step[0] for step in steps(built)), "bundle", "teachers"]
