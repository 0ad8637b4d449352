"""The docs' examples run. Blocks marked `sh` or `py` need an install or a corpus, and do not."""

import dataclasses
import re
import shlex
import shutil

import pytest

from spacy_chunkers.models import settings

from .helpers import ROOT, python

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = {"spacy-chunkers": "spacy_chunkers", "spacy": "spacy"}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if blocks(p, "python") or blocks(p, "console")], ids=lambda p: p.name
)
def test_examples_run(page, tmp_path):
    for folder in ("sample", "configs", "docs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "README.md", tmp_path)
    if blocks(page, "python"):
        python("-c", "\n".join(blocks(page, "python")), cwd=tmp_path)
    for command, output in re.findall(
        r"\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks(page, "console"))
    ):
        program, *arguments = shlex.split(command)
        assert output in python("-m", MODULES[program], *arguments, cwd=tmp_path).stdout


def test_every_setting_is_documented():
    page = (ROOT / "docs" / "settings.md").read_text("utf-8")
    classes = [value for value in vars(settings).values() if dataclasses.is_dataclass(value)]
    assert not {f.name for c in classes for f in dataclasses.fields(c) if f"`{f.name}`" not in page}


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
