"""What worked on a release works today. See README.md."""

import gzip
import json
import pickle
import shlex
import shutil
from pathlib import Path

import pytest
import spacy
import srsly
from spacy.tokens import Doc, DocBin

from . import record

COMMITS = ("f7625b0", "421098c", "ae8c550", "3886a56")
RELEASES = [Path(__file__).parent / commit for commit in COMMITS]
FIRST, WITH_ROOTS, LATEST = RELEASES[0], RELEASES[1], RELEASES[-1]
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def recorded(release, part):
    return json.loads((release / "results.json").read_text("utf-8"))[part]


def without_additions(found, expected):
    """What was found, without the keys that a later release has added."""
    if isinstance(found, dict) and isinstance(expected, dict):
        return {key: without_additions(found[key], expected[key]) for key in expected}
    if isinstance(found, list) and isinstance(expected, list) and len(found) == len(expected):
        return list(map(without_additions, found, expected))
    return found


@pytest.fixture
def inputs(tmp_path, monkeypatch):
    shutil.copytree(record.INPUTS, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("release", "name"),
    [(release, name) for release in RELEASES for name in record.programs(release)],
    ids=lambda value: getattr(value, "name", value),
)
def test_a_program_gives_its_result(release, name, inputs):
    assert record.as_json(record.programs(release)[name]()) == recorded(release, "programs")[name]


@each_release
def test_commands_keep_their_columns_and_exit_statuses(release, inputs, cli):
    for line, expected in recorded(release, "commands").items():
        arguments = shlex.split(line)
        done = cli(*arguments, fails=expected["status"] != 0)
        found = record.command_result(arguments, done.status, done.out)
        if "header" in expected and release != LATEST:  # columns were added since
            found["header"] = [name for name in found["header"] if name in expected["header"]]
        if "--lines" in arguments and release == FIRST:  # a blank line has a result since
            found["lines"] = list(filter(None, found["lines"]))
        assert without_additions(found, expected) == expected, line


@each_release
def test_every_config_is_taken_as_it_is(release):
    for factory, config in recorded(release, "configs").items():
        nlp = spacy.blank("en")
        nlp.add_pipe(factory, config={k: v for k, v in config.items() if k != "factory"})
        assert (
            without_additions(record.as_json(nlp.config["components"][factory]), config) == config
        )


def test_the_latest_releases_defaults_stand():
    """`Phrase.v3` differs from v2 only in languages that had no network."""
    expected = recorded(LATEST, "configs")
    expected["phrase_chunker"]["model"]["@architectures"] = "spacy_chunkers.Phrase.v3"
    assert without_additions(record.as_json(record.configs(expected)), expected) == expected


def stored_doc(release, form, vocab):
    if form == "pickle":
        return pickle.loads(gzip.decompress((release / "doc.pickle.gz").read_bytes()))
    if form == "docbin":
        return next(DocBin().from_disk(release / "doc.spacy").get_docs(vocab))
    if form == "json":
        return Doc(vocab).from_json(srsly.read_json(release / "doc.json"))
    return Doc(vocab).from_bytes((release / "doc.bytes").read_bytes())


@each_release
@pytest.mark.parametrize("form", ["pickle", "bytes", "docbin", "json"])
def test_a_stored_doc_has_its_chunks_noun_chunks_and_roots(release, form, serving):
    """The first release had no roots, and cut noun chunks at a possessive. The next mended both."""
    doc = stored_doc(release, form, serving.vocab)
    expected = recorded(WITH_ROOTS if release == FIRST else release, "doc")
    assert record.described(doc.noun_chunks) == expected["noun_chunks"]
    assert record.described(doc.spans["chunks"]) == expected["chunks"]


@pytest.mark.parametrize("release", RELEASES[1:], ids=lambda path: path.name)
def test_a_pickled_doc_has_roots_at_once_and_so_do_its_parts_and_copies(release):
    doc, expected = stored_doc(release, "pickle", None), recorded(release, "doc")
    assert record.described(doc.spans["chunks"]) == expected["chunks"]
    copy = pickle.loads(pickle.dumps(doc))
    for other in (doc[3:].as_doc(), copy[3:].as_doc(), copy, doc.copy()):
        assert record.described(other.noun_chunks)[-2:] == expected["noun_chunks"][-2:]
