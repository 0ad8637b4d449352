"""The docs' examples run, and print what the docs show.

Blocks marked `sh` or `py` need an install or a corpus, and are not run.
"""

import dataclasses
import re
import shlex
import shutil
from importlib.util import find_spec
from pathlib import Path

import pytest

import spacy_chunkers
from spacy_chunkers.learners import settings
from spacy_chunkers.pipeline import settings as component_settings

from .helpers import ROOT, python

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
OTHER_PACKAGES = {
    "noun-chunks.md": ["pytextrank", "textacy", "spacy_lookups_data"],
    "tables.md": ["datasets", "pyspark"],
}
NEED_TRANSFORMERS = ["transformer-chunker.md"]
READ_WHAT_COMMANDS_WRITE = ["edges.md"]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


@pytest.fixture
def checkout(page, tmp_path):
    if page.name in NEED_TRANSFORMERS:
        pytest.importorskip("transformers")
    for folder in ("sample", "configs", "docs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "README.md", tmp_path)
    return tmp_path


def pages_with(language):
    """Each page starts programs of its own, so these tests are slow."""
    pages = [pytest.param(page, marks=pytest.mark.slow) for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pages_with("python")
def test_the_python_examples_hold(page, checkout, cli):
    if page.name in READ_WHAT_COMMANDS_WRITE:
        for command in re.findall(r"\$ spacy-chunkers (.*)", "".join(blocks(page, "console"))):
            cli(*shlex.split(command))
    missing = [name for name in OTHER_PACKAGES.get(page.name, ()) if not find_spec(name)]
    code = blocks(page, "python")[: 1 if missing else None]
    assert python("-c", "\n".join(code), cwd=checkout).returncode == 0
    if missing:
        pytest.skip(f"the later examples need {', '.join(missing)}")


@pages_with("console")
def test_the_commands_print_what_is_shown_and_write_what_they_name(page, checkout, cli):
    script = "".join(blocks(page, "console"))
    for command, shown in re.findall(r"\$ (.*)\n((?:[^$].*\n)*)", script):
        program, *arguments = shlex.split(command)
        if program == "spacy":
            printed = python("-m", "spacy", *arguments, cwd=checkout).stdout
        else:
            done = cli(*arguments)
            printed = done.out + done.err
        assert [line for line in shown.splitlines() if line not in printed] == [], printed
        pairs = zip(arguments, arguments[1:], strict=False)
        written = [Path(path) for option, path in pairs if option in ("--output", "--errors")]
        assert shown or written
        assert all(
            any(path.iterdir()) if path.is_dir() else path.read_text("utf-8") for path in written
        )


def test_every_setting_is_documented():
    page = (ROOT / "docs" / "reference" / "settings.md").read_text("utf-8")
    found = [*vars(settings).values(), *vars(component_settings).values()]
    names = {f.name for c in filter(dataclasses.is_dataclass, found) for f in dataclasses.fields(c)}
    assert {name for name in names if f"`{name}`" not in page} == {"nlp", "name"}


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_public_name_is_in_the_api_reference():
    page = (ROOT / "docs" / "reference" / "api.md").read_text("utf-8")
    assert sorted(re.findall(r"::: spacy_chunkers\.(\w+)", page)) == sorted(spacy_chunkers.__all__)


def test_every_part_of_the_package_is_in_the_architecture():
    page = (ROOT / "CONTRIBUTING.md").read_text("utf-8")
    package = ROOT / "spacy_chunkers"
    folders = [f"{path.parent.name}/" for path in package.glob("*/__init__.py")]
    modules = [path.name for path in package.glob("[a-z]*.py")]
    assert [name for name in folders + modules if f"`{name}`" not in page] == []
