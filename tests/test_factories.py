import dataclasses
import inspect
import re
import shutil
from pathlib import Path

import pytest
from thinc.api import ConfigValidationError

import spacy_chunkers
from spacy_chunkers import ChunkerError, architectures
from spacy_chunkers.learners.interface import learner_of

from .helpers import python


def test_a_pipeline_without_our_components_imports_no_numba(tmp_path):
    code = (
        "import sys, spacy; nlp = spacy.blank('en'); nlp.add_pipe('sentencizer'); nlp('Hi.');"
        "assert nlp.has_factory('svm_chunker'); assert 'numba' not in sys.modules"
    )
    python("-c", code, cwd=tmp_path)


@pytest.mark.slow
def test_it_runs_where_no_cache_can_be_written(tmp_path):
    """Files stand where the cache folders would go, which stops even root."""
    copy = tmp_path / "spacy_chunkers"
    shutil.copytree(
        Path(spacy_chunkers.__file__).parent, copy, ignore=shutil.ignore_patterns("__pycache__")
    )
    for folder in [copy, *copy.rglob("*/")]:
        (folder / "__pycache__").touch()
    (tmp_path / "home").touch()
    env = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(tmp_path / "home"))
    done = python("-m", "spacy_chunkers", "chunk", "The dog barked.", cwd=tmp_path, env=env)
    assert done.stdout == "[NP The dog] [VP barked].\n"
    assert not list(tmp_path.rglob("*.nbc"))


@pytest.mark.parametrize(
    ("name", "config", "message"),
    [
        ("perceptron_chunker", {"model": {"order": 3}}, "order is 3.*1, 2"),
        ("perceptron_chunker", {"model": {"order": 2, "objective": "crf"}}, "with the crf"),
        ("perceptron_chunker", {"model": {"scheme": "BIO"}}, "IOB2"),
        ("perceptron_chunker", {"model": {"templates": []}}, "empty"),
        ("perceptron_chunker", {"model": {"templates": ["label[-1]"]}}, "winnow_chunker"),
        ("perceptron_chunker", {"model": {"templates": ["spans.chunks[0]"]}}, "own output"),
        ("perceptron_chunker", {"model": {"epochs": 0}}, "at least 1"),
        ("perceptron_chunker", {"threshold": 0.5}, "no scores"),
        ("perceptron_tagger", {"model": {"templates": "collins"}}, "without reading"),
        ("phrase_chunker", {"tag_source": "mine"}, "'own', 'doc'"),
        ("phrase_chunker", {"model": {"members": ["crf"], "pretrained": True}}, "members to null"),
        ("phrase_chunker", {"model": {"members": ["crf", "shared"]}}, "alone"),
        ("english_chunker", {"annotated_labels": []}, "empty"),
        ("english_chunker", {"n_threads": 0}, "at least 1"),
        ("phrase_chunker", {"model": {"encoders": ["my.Missing.v1"]}}, "registry.misc"),
        ("phrase_chunker", {"model": {"encoders": ["a"], "members": ["crf"]}}, "members to null"),
        ("phrase_chunker", {"threshold": 2.0}, "from 0 to 1"),
        ("english_chunker", {"tag_source": "doc"}, "'own'"),
        ("winnow_chunker", {"model": {"prior": 0.0}}, "prior"),
        ("svm_chunker", {"model": {"systems": ["IOB2"]}}, "IOB2-F"),
        ("svm_chunker", {"model": {"voters": ["IOBES-F"]}}, "voters"),
        ("joint_chunker", {"model": {"tag_templates": ["tag[0]"]}}, "predicts tags"),
        ("filter_rank_chunker", {"nested": True, "set_ents": True}, "cannot nest"),
    ],
)
def test_wrong_settings_name_their_advice(nlp, name, config, message):
    with pytest.raises(ChunkerError, match=message):
        nlp.add_pipe(name, config=config)


def test_a_saved_config_holds_every_setting(nlp):
    nlp.add_pipe("winnow_chunker")
    assert nlp.config["components"]["winnow_chunker"]["model"]["prior"] == 0.1


@pytest.mark.parametrize(
    "name",
    [
        *("english", "pretrained", "phrase", "phrase_in_any_language", "perceptron"),
        *("perceptron_tagger", "winnow", "svm", "joint", "filter_rank"),
    ],
)
def test_an_architecture_takes_each_of_its_settings_with_its_default(name):
    build = getattr(architectures, name)
    settings = learner_of(build()).settings
    defaults = {key: value.default for key, value in inspect.signature(build).parameters.items()}
    assert defaults == dataclasses.asdict(settings) == dataclasses.asdict(type(settings)())


@pytest.mark.parametrize(
    ("name", "config"),
    [
        ("perceptron_chunker", {"set_tags": True}),
        ("winnow_chunker", {"respect_ents": True}),
        ("phrase_chunker", {"nested": True}),
        ("english_phrases", {"noun_chunks": True}),
        ("perceptron_tagger", {"spans_key": "chunks"}),
        ("english_chunker", {"model": {"templates": "phrase"}}),
        ("english_chunker", {"threshold": "high"}),
        ("svm_chunker", {"model": {"cost": "high"}}),
    ],
)
def test_a_key_or_a_type_that_a_factory_does_not_take_is_refused(nlp, name, config):
    with pytest.raises(ConfigValidationError):
        nlp.add_pipe(name, config=config)


def test_no_general_module_knows_english():
    """import-linter checks the imports within the package."""
    package = Path(spacy_chunkers.__file__).parent
    general = [file for file in package.rglob("*.py") if file.parent.name != "english"]
    names_it = re.compile(r"""spacy\.lang\.en|["']en["']""")
    assert general and not [file for file in general if names_it.search(file.read_text("utf-8"))]
