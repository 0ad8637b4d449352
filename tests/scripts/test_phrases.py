"""The build of the phrase layers, on a tiny corpus and a tiny random encoder."""

import numpy as np
import pytest

from spacy_chunkers import storage
from spacy_chunkers.bundles import Bundle

from ..helpers import phrases, train
from .helpers import run_step
from .test_english import torch, write_corpora, write_encoders

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("phrases")]
CLAUSES = "Bees NNS B-NP (S*\nvisit VBP B-VP *\nclover NN B-NP *\n. . O *S)\n\n"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("phrases")
    data, work, encoder = folder / "data", folder / "work", folder / "roberta"
    write_corpora(data)
    (data / "conll2001").mkdir()
    (data / "conll2001" / "train3").write_text(CLAUSES * 3)
    write_encoders(folder)
    run_step("english", "convert", data, work)
    for step in (
        ("convert", data, work),
        ("teach", work, encoder, "--epochs", 40),
        ("label", work, encoder),
        ("distil", work, "--epochs", 70),
        ("starts", work),
        ("quantize", work, folder / "phrases.bin"),
    ):
        run_step("english.phrases", *step)
    return folder


def test_the_built_layers_load_and_have_learned(built, monkeypatch):
    built_state = storage.unpack((built / "phrases.bin").read_bytes())
    monkeypatch.setattr(Bundle, "phrase_layers_state", lambda _: built_state)
    nlp = train("english_phrases")
    state = nlp.get_pipe("english_phrases").learner.get_state()["layers"]
    saved = built_state["layers"]
    assert (state["input"]["weights"] == saved["input"]["weights"]).all()
    doc = nlp("The old dog slept under a tall tree.")
    assert {("The old dog", "NP"), ("a tall tree", "NP")} <= set(phrases(doc, "phrases"))


def test_muon_keeps_a_matrixs_directions_and_evens_out_their_sizes():
    from scripts.english.phrases.muon import orthogonalized

    matrix = np.random.default_rng(0).standard_normal((12, 5))
    left, _, right = np.linalg.svd(matrix, full_matrices=False)
    sizes = left.T @ orthogonalized(torch.from_numpy(matrix)).numpy() @ right.T
    assert sizes == pytest.approx(np.eye(5), abs=0.35)
    assert sizes == pytest.approx(np.diag(sizes.diagonal()), abs=1e-9)
