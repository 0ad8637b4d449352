import gc
import io
import os
import sys
import zlib
from functools import lru_cache
from pathlib import Path
from types import SimpleNamespace

import pytest
import spacy
from hypothesis import HealthCheck, settings

from spacy_chunkers import storage
from spacy_chunkers.cli import main

from .helpers import BUNDLED, CHUNKERS, FACTORIES, pretrained, results, shared, train
from .tiny_teacher import pipeline_of, saved_teacher, write_roberta

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")

#: With `-n 2`, each process first compiles the kernels of one list, which the other then loads.
COMPILED_BY = {
    "gw0": ["filter_rank_chunker"],
    "gw1": [*BUNDLED, "phrase_chunker", "joint_chunker", "svm_chunker", "winnow_chunker"],
}


@pytest.fixture(scope="session", autouse=True)
def shared_work():
    """Compressing the same weights again and again would take much time."""
    with pytest.MonkeyPatch.context() as patch:
        quick = SimpleNamespace(**vars(zlib) | {"compress": lru_cache(maxsize=8)(zlib.compress)})
        patch.setattr(storage, "zlib", quick)
        for factory in COMPILED_BY.get(os.environ.get("PYTEST_XDIST_WORKER"), ()):
            results(shared(factory))
        gc.freeze()  # so that no later collection walks all of spaCy and numba
        yield


@pytest.fixture
def nlp():
    return spacy.blank("en")


@pytest.fixture(scope="session")
def english():
    return shared("english_chunker")


@pytest.fixture(scope="session")
def serving():
    """A pipeline that serves `doc.noun_chunks`."""
    return train("english_chunker", noun_chunks=True)


@pytest.fixture(scope="session")
def whole():
    """A pipeline that finds whole phrases."""
    return shared("english_phrases")


@pytest.fixture(scope="session")
def data():
    folder = os.environ.get("CHUNKERS_DATA")
    if not folder:
        pytest.skip("needs the corpora: set CHUNKERS_DATA to their folder")
    return Path(folder)


@pytest.fixture(params=FACTORIES, scope="session")
def factory(request):
    return request.param


@pytest.fixture(params=CHUNKERS, scope="session")
def chunker(request):
    return request.param


@pytest.fixture(scope="session")
def tiny_roberta(tmp_path_factory):
    return write_roberta(tmp_path_factory.mktemp("roberta"))


@pytest.fixture(scope="session")
def tiny_teacher(tiny_roberta):
    return pipeline_of(saved_teacher(tiny_roberta))


@pytest.fixture(
    params=[
        *(*FACTORIES, "english_phrases", "pretrained_chunker", "chinese"),
        pytest.param("transformer_chunker", marks=pytest.mark.slow),
    ],
    scope="session",
)
def trained(request):
    """A pipeline that ends in each factory, or a Chinese one. Tests must not change it."""
    if request.param == "transformer_chunker":
        return request.getfixturevalue("tiny_teacher")
    return pretrained("zh") if request.param == "chinese" else shared(request.param)


@pytest.fixture
def cli(monkeypatch, capfd, tmp_path):
    """Run the command in this process, in a scratch folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=b"", fails=False):
        monkeypatch.setattr(sys, "argv", ["spacy-chunkers", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        with pytest.raises(SystemExit) as stopped:
            main()
        out, err = capfd.readouterr()
        assert bool(stopped.value.code) == fails, f"{stopped.value.code}{out}{err}"
        code = stopped.value.code
        status = 1 if isinstance(code, str) else code or 0
        return SimpleNamespace(out=out, err=f"{err}{code or ''}", status=status)

    return run
