import shutil

import pytest
import spacy
import srsly

from .helpers import HELD_OUT, ROOT, phrases, python

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("project")]


@pytest.fixture
def project(tmp_path):
    shutil.copy(ROOT / "project.yml", tmp_path)
    for folder in ("configs", "sample"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    return tmp_path


def test_the_demo_runs_offline(project):
    log = python("-m", "spacy", "project", "run", "demo", cwd=project).stdout
    [row] = [line.split() for line in log.splitlines() if line.startswith("all ")]
    assert int(row[-1]) == HELD_OUT.read_text().count(" B-") and 80 < float(row[-2]) <= 100
    nlp = spacy.load(project / "training" / "demo" / "model-last")
    assert ("The old dog", "NP") in phrases(nlp("The old dog slept under a tall tree."))


def test_all_runs_from_a_local_archive(project, data):
    archive = (data / "conll2000.zip").resolve()
    python("-m", "spacy", "project", "assets", ".", "--vars.conll2000", archive, cwd=project)
    assert "SBAR" in python("-m", "spacy", "project", "run", "all", cwd=project).stdout
    assert srsly.read_json(project / "metrics" / "phrase.json")["spans_chunks_f"] > 0.935
