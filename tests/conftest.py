import os
from pathlib import Path

import pytest
import spacy
from hypothesis import HealthCheck, settings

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
def trained(factory):
    """A pipeline for raw text that ends in each factory. Tests must not change it."""
    return train(factory)
