import contextlib
import json
import os
import signal
import threading
import time
from pathlib import Path

import distributed
import pytest

from spacy_chunkers.cli import manifest

from ..helpers import TEXTS, python


def contents(folder):
    files = [p for p in Path(folder).rglob("*") if p.is_file() and p.name != manifest.FILE_NAME]
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


@pytest.fixture
def expected(cli):
    """The single-process output for a folder `in` of each kind of file."""
    Path("in/sub").mkdir(parents=True)
    for number in range(10):
        Path(f"in/{number}.txt").write_text("\n\n".join([f"Part {number}.", *TEXTS * 300]))
    Path("in/sub/0.jsonl").write_text(json.dumps({"text": TEXTS[0]}))
    cli("chunk", TEXTS[0], "--format", "docbin", "--output", "in/sub/0.spacy")
    cli("chunk", "in", "--output", "single", "--format", "jsonl")
    assert len(contents("single")) == 12
    return contents("single")


@pytest.mark.slow
def test_a_rerun_does_only_what_is_missing(cli, expected):
    Path("single/3.txt.jsonl").unlink()
    Path("single/.3.txt.jsonl.abc.partial").write_text("half")
    assert (
        "Ran 1 shard(s); 11 were"
        in cli("chunk", "in", "--output", "single", "--format", "jsonl").err
    )
    assert contents("single") == expected


@pytest.mark.slow
def test_two_processes(cli, expected):
    cli("chunk", "in", "--output", "two", "--format", "jsonl", "--n-process", 2)
    assert contents("two") == expected


def test_faults_lose_nothing_else_and_are_reported_again(cli):
    Path("in").mkdir()
    Path("in/a.jsonl").write_text('oops\n{"text": "Dogs bark."}')
    Path("in/b.spacy").write_text("not a DocBin")
    for _ in range(2):
        errors = cli("chunk", "in", "--output", "out", fails=True).err
        assert "a.jsonl, line 1" in errors and "b.spacy was not chunked" in errors
    assert "Dogs" in Path("out/a.jsonl.txt").read_text()
    assert not Path("out/b.spacy.txt").exists()
    assert "inside the input" in cli("chunk", "in", "--output", "in/out", fails=True).err


def test_a_shard_with_no_good_record_is_not_marked_done(cli):
    Path("a.jsonl").write_text('{"body": "Dogs bark."}')
    assert "every record" in cli("chunk", "a.jsonl", "--output", "out/", fails=True).err
    assert "Ran 1 " in cli("chunk", "a.jsonl", "--output", "out/", "--text-key", "body").err


@pytest.mark.slow
def test_a_dask_cluster_that_loses_a_worker(cli, expected):
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "n_workers": 2,
        "threads_per_worker": 1,
    }
    # With no dashboard the scheduler still serves HTTP, so that too is kept to this machine.
    options["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**options) as cluster:
        victim, done_at_kill = cluster.workers[0].pid, []

        def kill_midway():
            deadline = time.monotonic() + 120
            while not list(Path("dask").glob("*.jsonl")) and time.monotonic() < deadline:
                time.sleep(0.005)
            os.kill(victim, signal.SIGKILL)
            done_at_kill.append(len(list(Path("dask").glob("*.jsonl"))))

        killer = threading.Thread(target=kill_midway)
        killer.start()
        cli(
            "chunk",
            "in",
            "--output",
            "dask",
            "--format",
            "jsonl",
            "--scheduler",
            cluster.scheduler_address,
        )
        killer.join()
    assert 0 < done_at_kill[0] < 10
    assert contents("dask") == expected


def test_links_keep_their_names_and_linked_folders_are_read(cli):
    Path("cache/more").mkdir(parents=True)
    Path("in").mkdir()
    Path("cache/blob").write_text('{"text": "Dogs barked."}')
    Path("cache/more/b.txt").write_text("Dogs barked.")
    for link, target in {"a.jsonl": "../cache/blob", "sub": "../cache/more", "loop": "."}.items():
        Path("in", link).symlink_to(target)
    cli("chunk", "in", "--output", "all")
    cli("chunk", "in/a.jsonl", "--output", "one/")
    chunked = b"[NP Dogs] [VP barked].\n"
    assert contents("all") == {"a.jsonl.txt": chunked, "sub/b.txt.txt": chunked}
    assert contents("one") == {"a.jsonl.txt": chunked}


def test_the_scheduler_is_sent_nothing_that_needs_the_package(cli, monkeypatch):
    sent = []

    class Client(contextlib.AbstractContextManager):
        def __init__(self, *arguments, **options):
            pass

        def __exit__(self, *error):
            pass

        def submit(self, function, *arguments, **options):
            sent.append(distributed.protocol.pickle.dumps((function, arguments)))
            raise OSError("enough")

    monkeypatch.setattr(distributed, "Client", Client)
    Path("a.txt").write_text("Dogs bark.")
    cli("chunk", "a.txt", "--output", "out/", "--scheduler", "unused", fails=True)
    Path("task").write_bytes(sent[0])
    code = "import pickle, sys; pickle.load(open('task', 'rb'));"
    assert python("-c", f"{code} print('spacy_chunkers' in sys.modules)").stdout == "False\n"
