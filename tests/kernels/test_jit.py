"""The kernel cache, on a copy of the kernels' folder."""

import platform
import re
import shutil
from pathlib import Path

import pytest

import spacy_chunkers

from ..helpers import ROOT, python

CALLEE = "from ..kernels.jit import kernel\n@kernel\ndef callee(): return {}\n"
CALLER = """\
from ..kernels.jit import kernel
from .callee import callee
@kernel
def caller(): return callee()
"""
RUN = "from spacy_chunkers.learners.caller import caller as f; print(f(), len(f.stats.cache_hits))"


@pytest.fixture
def learners(tmp_path):
    package, copy = Path(spacy_chunkers.__file__).parent, tmp_path / "spacy_chunkers"
    shutil.copytree(package / "kernels", copy / "kernels", ignore=shutil.ignore_patterns("__py*"))
    for name in ("arrays.py", "errors.py", "storage.py"):
        shutil.copy(package / name, copy)
    (copy / "__init__.py").touch()  # so that a run does not wait for spaCy
    (copy / "learners").mkdir()
    (tmp_path / "spacy_chunkers/learners/callee.py").write_text(CALLEE.format(1))
    (tmp_path / "spacy_chunkers/learners/caller.py").write_text(CALLER)
    return tmp_path / "spacy_chunkers/learners"


def result_and_hits(learners, before="", **env):
    env = {"NUMBA_CACHE_DIR": str(learners / "cache"), **env}
    return python("-c", f"{before}\n{RUN}", cwd=learners.parent.parent, env=env).stdout.split()


@pytest.mark.slow
def test_a_changed_callee_is_noticed(learners):
    assert result_and_hits(learners) == ["1", "0"]
    (learners / "callee.py").write_text(CALLEE.format(22))
    assert result_and_hits(learners) == ["22", "0"]


#: As a read-only file system or a full disk does, also to root.
NO_WRITING = """
import os, sys
def refuse(event, arguments):
    if event == "os.mkdir" or event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR):
        raise OSError(30, "Read-only file system")
sys.addaudithook(refuse)
"""


@pytest.mark.slow
def test_an_earlier_releases_code_never_runs_after_a_failed_write(learners):
    result_and_hits(learners)
    (learners / "callee.py").write_text(CALLEE.format(22))
    assert result_and_hits(learners, NO_WRITING) == ["22", "0"]
    assert result_and_hits(learners) == ["22", "0"]


@pytest.mark.slow
@pytest.mark.parametrize("was_chosen", [False, True])
def test_a_cache_is_read_where_it_cannot_be_written(learners, was_chosen):
    result_and_hits(learners, **({} if was_chosen else {"NUMBA_CACHE_DIR": ""}))
    assert result_and_hits(learners, NO_WRITING) == ["1", "1"]


@pytest.mark.slow
def test_the_packages_own_cache_keeps_no_outdated_kernel(learners):
    result_and_hits(learners, NUMBA_CACHE_DIR="")
    (learners / "callee.py").write_text(CALLEE.format(22))
    result_and_hits(learners, NUMBA_CACHE_DIR="")
    assert len(list(learners.parent.rglob("*caller*.nbc"))) == 1


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="names x86 processors")
@pytest.mark.slow
def test_the_manuals_image_runs_on_another_processor(learners):
    manual = (ROOT / "docs" / "guides" / "deployment.md").read_text("utf-8")
    recipe = dict(re.findall(r"^ENV (NUMBA_CPU_\w+)=(\S+)", manual, re.MULTILINE))
    elsewhere = "import llvmlite.binding as llvm; llvm.get_host_cpu_name = lambda: 'haswell'\n"
    assert len(recipe) == 2 and result_and_hits(learners, **recipe) == ["1", "0"]
    assert result_and_hits(learners, elsewhere + NO_WRITING, **recipe) == ["1", "1"]
    assert result_and_hits(learners, elsewhere + NO_WRITING) == ["1", "0"]


@pytest.mark.slow
def test_a_broken_cache_is_compiled_again_and_repaired(learners):
    result_and_hits(learners)
    for damage in (lambda data: data[:40], lambda data: data[:900] + b"changed" + data[907:]):
        for file in (learners / "cache").rglob("*.nbc"):
            file.write_bytes(damage(file.read_bytes()))
        assert result_and_hits(learners) == ["1", "0"]
    assert result_and_hits(learners) == ["1", "1"]


#: What a later numba might take away. It is gone for our package alone, since numba needs it.
WITHOUT = {
    "caching": "import sys; sys.modules['spacy_chunkers.kernels.cache'] = None",
    "options": "import numba.core.cpu as cpu; numba_options = cpu.CPUTargetOptions\n"
    "import numba.core.registry; del cpu.CPUTargetOptions\n"
    "import spacy_chunkers.learners.caller; cpu.CPUTargetOptions = numba_options",
}


@pytest.mark.parametrize("missing", WITHOUT)
@pytest.mark.slow
def test_kernels_run_and_are_cached_without_numbas_private_names(learners, missing):
    code = f"{WITHOUT[missing]}\n{RUN}; print('_nrt' in f.targetoptions, type(f._cache).__name__)"
    env = {"NUMBA_CACHE_DIR": str(learners / "cache")}
    runs = [
        python("-c", code, cwd=learners.parent.parent, env=env).stdout.split() for _ in range(2)
    ]
    used = ["True", "FunctionCache"] if missing == "caching" else ["False", "KernelCache"]
    assert runs == [["1", "0", *used], ["1", "1", *used]]


@pytest.mark.slow
def test_a_later_numba_compiles_in_its_own_way(learners):
    later = "import numba; numba.version_info = numba.version_info._replace(short=(9, 0))"
    check = "; import sys; assert 'spacy_chunkers.kernels.compiler' not in sys.modules"
    assert python("-c", f"{later}\n{RUN}{check}", cwd=learners.parent.parent).stdout == "1 0\n"


#: A numba that has renamed a private method, and uses the new name itself.
RENAMED = """
from numba.core.caching import CompileResultCacheImpl as Cache
from numba.core.compiler import CompileResult as Result
reduce, rebuild = Result._reduce, Result._rebuild
Cache.reduce = lambda self, result: reduce(result)
Cache.rebuild = lambda self, context, payload: rebuild(context, *payload)
del Result.{}
"""


@pytest.mark.parametrize("name", ["_reduce", "_rebuild"])
@pytest.mark.slow
def test_numbas_own_cache_is_used_if_a_private_method_is_gone(learners, name):
    runs = [result_and_hits(learners, RENAMED.format(name)) for _ in range(2)]
    assert runs == [["1", "0"], ["1", "1"]]
