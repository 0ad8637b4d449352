"""The whole English build, on a tiny corpus and a tiny random encoder."""

import gzip

import numpy as np
import pytest
import spacy

from spacy_chunkers import storage
from spacy_chunkers.encoders.pieces import WordPieces
from spacy_chunkers.threads import finished

from ..helpers import ROOT, SAMPLE, phrases, python
from ..tiny_teacher import pipeline_of, write_roberta
from .helpers import REASON, WIDTH, run_step, write_weights

torch = pytest.importorskip("torch", reason=REASON)
tokenizers = pytest.importorskip("tokenizers", reason=REASON)
safetensors = pytest.importorskip("safetensors.torch", reason=REASON)

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("english")]


def write_encoders(folder):
    """A RoBERTa, whose pieces are bytes, and a BERT, whose pieces are words."""
    text = SAMPLE.read_text("utf-8")
    write_roberta(folder / "roberta")
    (folder / "bert").mkdir()
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[MASK]", *sorted(set(text.lower().split()))]
    model = tokenizers.models.WordPiece({w: i for i, w in enumerate(pieces)}, unk_token="[UNK]")
    tokenizers.Tokenizer(model).save(str(folder / "bert" / "tokenizer.json"))
    write_weights(folder / "bert", n_pieces=len(pieces), n_layers=1)


def write_corpora(data):
    trees = (ROOT / "sample" / "trees.mrg").read_text("utf-8")
    files = {
        "conll2000/train.txt": SAMPLE.read_text("utf-8"),
        **{f"treebanks/masc/blog/{number}.mrg": trees for number in range(10)},
        **{f"treebanks/craft/{number}.tree": trees for number in range(2)},
        "treebanks/gum/0.ptb": trees,
    }
    for name, content in files.items():
        (data / name).parent.mkdir(parents=True, exist_ok=True)
        (data / name).write_text(content, "utf-8")
    (data / "text").mkdir()
    text = b"The cat slept. We left.\nThe old dog slept under a tall tree.\n"
    (data / "text" / "notes.txt.gz").write_bytes(gzip.compress(text * 20))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("english")
    write_corpora(folder / "data")
    write_encoders(folder)
    (folder / "vectors.txt").write_text("the 0.1 0.2\ndog 0.3 -0.1\n")
    work, encoder = folder / "work", folder / "roberta"
    for step in (
        ("convert", folder / "data", work),
        ("teach", work, encoder, "--epochs", 2),
        ("teacher", work, encoder, folder / "teacher.bin"),
        ("label", work, encoder),
        ("shorten", work),
        ("distil", work, "--epochs", 4, "--vectors", folder / "vectors.txt"),
        ("quantize", work, folder / "model.bin"),
        ("pieces", folder / "bert", folder / "pieces.bin"),
    ):
        run_step("english", *step)
    return folder


def test_the_built_model_loads_and_has_learned(built):
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker").from_disk(built)
    assert ("The old dog", "NP") in phrases(nlp("The old dog slept under a tall tree."))


def test_the_package_computes_what_the_teachers_did_in_training(built):
    from scripts.distil.parts import load_part
    from scripts.distil.quantize import sentences_of
    from scripts.distil.teaching.features import kept_features
    from scripts.distil.teaching.teach import load_teacher
    from scripts.english.recipe import RECIPE

    work, model = built / "work", {"encoder": str(built / "roberta"), "save_encoder": True}
    part, features = load_part(work, "held_masc"), kept_features(work, "held_masc")
    members = [load_teacher(RECIPE, work, seed, is_final=True) for seed in (0, 1)]
    chances = [member.distributions(part, features)[0] for member in members]
    expected = np.log(chances).mean(axis=0)
    nlp = pipeline_of((built / "teacher.bin").read_bytes(), model=model)
    teacher = nlp.get_pipe("transformer_chunker").learner.solve_if_needed().network
    scores, _ = finished(teacher.running(sentences_of(RECIPE, part, teacher.inputs), part.joins))
    found, expected = (
        (rows - rows.mean(axis=1, keepdims=True)).ravel()
        for rows in (scores[:, : expected.shape[1]], expected)
    )
    assert np.corrcoef(found, expected)[0, 1] > 0.9999


def test_the_word_pieces_keep_the_encoders_distances(built):
    state = storage.unpack((built / "pieces.bin").read_bytes())
    rows = state["weights"] * state["scales"][:, None]
    weights = safetensors.load_file(built / "bert" / "model.safetensors")
    table = weights["embeddings.word_embeddings.weight"].numpy()[4:]
    assert WordPieces(lambda: state).width == 3 * WIDTH
    assert np.linalg.norm(rows - rows[0], axis=1) == pytest.approx(
        np.linalg.norm(table - table[0], axis=1), abs=0.1
    )


def test_a_finished_step_is_not_run_again(built):
    stamps = {path: path.stat().st_mtime_ns for path in (built / "work").rglob("*.*")}
    python("-m", "scripts.english", "convert", built / "data", built / "work", cwd=ROOT)
    python("-m", "scripts.english", "distil", built / "work", "--epochs", 4, cwd=ROOT)
    assert stamps == {path: path.stat().st_mtime_ns for path in (built / "work").rglob("*.*")}


def test_the_integer_network_computes_what_pytorch_does(built):
    from scripts.distil import distil, inputs, parts, quantize, student
    from scripts.english.recipe import RECIPE
    from spacy_chunkers.encoders.network.network import Network

    saved, part = torch.load(built / "work" / "final.pt"), parts.load_part(built / "work", "masc")
    lexicon = saved["lexicon"].numpy().view(np.uint64)
    model = student.Student(RECIPE, len(lexicon))
    model.load_state_dict(saved["model"])
    expected, _ = distil.predict(model, inputs.Inputs(RECIPE, part, lexicon, None), part)
    network = Network(quantize.network_state(RECIPE, built / "work", "final", 1), len(RECIPE.tags))
    scores, _ = finished(network.running(quantize.sentences_of(RECIPE, part), part.joins))
    assert scores[:, : expected.shape[1]] == pytest.approx(expected, abs=0.2)
