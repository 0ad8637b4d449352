import pytest
import spacy


@pytest.fixture(scope="session")
def blank():
    return spacy.blank("en")


@pytest.fixture
def nlp(blank):
    """Readers only tokenize, and making a tokenizer takes longer than most of their tests."""
    yield blank
    for name in blank.component_names:
        blank.remove_pipe(name)
