import shutil

import pytest
import srsly

from .helpers import ROOT, python


@pytest.fixture
def project(tmp_path):
    shutil.copy(ROOT / "project.yml", tmp_path)
    for folder in ("configs", "sample"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    return tmp_path


def test_the_demo_runs_offline(project):
    assert "precision" in python("-m", "spacy", "project", "run", "demo", cwd=project).stdout


def test_all_runs_from_a_local_archive(project, data):
    archive = (data / "conll2000.zip").resolve()
    python("-m", "spacy", "project", "assets", ".", "--vars.conll2000", archive, cwd=project)
    assert "SBAR" in python("-m", "spacy", "project", "run", "all", cwd=project).stdout
    assert srsly.read_json(project / "metrics" / "phrase.json")["spans_chunks_f"] > 0.935
