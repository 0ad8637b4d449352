import json
import os
import shutil
from pathlib import Path

import pytest

from spacy_chunkers.cli.manifest import FILE_NAME

from ..helpers import ROOT

OPTIONS = {"chunks": [], "phrases": ["--phrases"], "triples": ["--triples"], "facts": ["--facts"]}


@pytest.fixture
def chunk(cli):
    Path("notes.txt").write_text("The dog slept.")
    os.utime("notes.txt", (0, 0))

    def run(kind, format="csv", **options):
        arguments = ["notes.txt", *OPTIONS[kind], "--format", format, "--output", "out/"]
        return cli("chunk", *arguments, **options)

    return run


def test_the_manifest_decides_whatever_a_shard_looks_like(chunk):
    chunk("facts")
    chunk("chunks", "jsonl")
    kinds = json.loads(Path("out", FILE_NAME).read_text())["shards"]
    assert kinds == {"notes.txt.csv": "facts", "notes.txt.jsonl": "chunks"}
    Path("out/notes.txt.csv").write_text("edited in a spreadsheet")
    assert "1 were already done" in chunk("facts").err
    assert "holds facts, not chunks" in chunk("chunks", fails=True).err


@pytest.mark.parametrize("kind", OPTIONS)
def test_a_released_folder_without_a_manifest_resumes(chunk, kind):
    shutil.copytree(ROOT / "tests" / "format4" / "shards" / kind, "out")
    assert "1 were already done" in chunk(kind).err
    other = "facts" if kind == "chunks" else "chunks"
    assert f"holds {kind}, not {other}" in chunk(other, fails=True).err


@pytest.mark.parametrize(("content", "advice"), [("[", "Delete it"), ('{"version": 9}', "Upgrade")])
def test_a_manifest_that_cannot_be_read_is_an_error(chunk, content, advice):
    Path("out").mkdir()
    Path("out", FILE_NAME).write_text(content)
    assert advice in chunk("chunks", fails=True).err
