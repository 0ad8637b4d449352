"""The kernel cache, on a copy of the package."""

import shutil
from pathlib import Path

import pytest

import spacy_chunkers

from ..helpers import python

CALLEE = "from ..kernels.jit import kernel\n@kernel\ndef callee(): return {}\n"
CALLER = """\
from ..kernels.jit import kernel
from .callee import callee
@kernel
def caller(): return callee()
"""
RUN = "from spacy_chunkers.models.caller import caller as f; print(f(), len(f.stats.cache_hits))"


@pytest.fixture
def models(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__", "*.bin")
    shutil.copytree(
        Path(spacy_chunkers.__file__).parent, tmp_path / "spacy_chunkers", ignore=ignored
    )
    (tmp_path / "spacy_chunkers/models/callee.py").write_text(CALLEE.format(1))
    (tmp_path / "spacy_chunkers/models/caller.py").write_text(CALLER)
    return tmp_path / "spacy_chunkers/models"


def result_and_hits(models):
    env = {"NUMBA_CACHE_DIR": str(models / "cache")}
    return python("-c", RUN, cwd=models.parent.parent, env=env).stdout.split()


def test_a_changed_callee_is_noticed(models):
    assert result_and_hits(models) == ["1", "0"]
    (models / "callee.py").write_text(CALLEE.format(22))
    assert result_and_hits(models) == ["22", "0"]


def test_a_broken_cache_is_compiled_again_and_mended(models):
    result_and_hits(models)
    for pattern in ("*.nbc", "*.nbi"):
        for file in (models / "cache").rglob(pattern):
            file.write_bytes(file.read_bytes()[:40])
        assert result_and_hits(models) == ["1", "0"]
    assert result_and_hits(models) == ["1", "1"]
