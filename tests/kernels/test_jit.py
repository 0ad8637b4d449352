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


#: What a later numba might take away. It is gone for our package alone, since numba needs it.
WITHOUT = {
    "caching": "import sys; sys.modules['spacy_chunkers.kernels.cache'] = None",
    "options": "import numba.core.cpu as cpu; numba_options = cpu.CPUTargetOptions\n"
    "import numba.core.registry; del cpu.CPUTargetOptions\n"
    "import spacy_chunkers.models.caller; cpu.CPUTargetOptions = numba_options",
}


@pytest.mark.parametrize("missing", WITHOUT)
def test_kernels_run_and_are_cached_without_numbas_private_names(models, missing):
    code = f"{WITHOUT[missing]}\n{RUN}; print('_nrt' in f.targetoptions, type(f._cache).__name__)"
    env = {"NUMBA_CACHE_DIR": str(models / "cache")}
    runs = [python("-c", code, cwd=models.parent.parent, env=env).stdout.split() for _ in range(2)]
    used = ["True", "FunctionCache"] if missing == "caching" else ["False", "KernelCache"]
    assert runs == [["1", "0", *used], ["1", "1", *used]]
