import io
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
import spacy
from hypothesis import HealthCheck, settings

from spacy_chunkers.cli import main

from .helpers import CHUNKERS, FACTORIES, train

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture
def nlp():
    return spacy.blank("en")


@pytest.fixture(scope="session")
def english():
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker")
    return nlp


@pytest.fixture(scope="session")
def serving():
    """A pipeline that serves `doc.noun_chunks`."""
    return train("english_chunker", noun_chunks=True)


@pytest.fixture(scope="session")
def whole():
    """A pipeline that finds whole phrases."""
    return train("english_phrases")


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


@pytest.fixture(params=[*FACTORIES, "english_phrases"], scope="session")
def trained(request):
    """A pipeline for raw text that ends in each factory. Tests must not change it."""
    return train(request.param)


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
