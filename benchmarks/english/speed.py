"""Speed on text that no cache has seen, and start-up. Each figure is a median of several runs."""

import gzip
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
import spacy
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import minibatch

import spacy_chunkers
from spacy_chunkers import edges, facts, triples

from ..harness import SPEED_PAGE, Result, Run, seconds, write_table
from .pipelines import parser, pipeline_of

#: The stream has this many texts, about half a million tokens, after those for warming up.
N_TEXTS, N_WARM_UP = 20_000, 1000
#: The systems take turns on this many texts, so that a slow spell of the machine hits them all.
_TURN = 1000
#: The parser is slow, so it gets this many of the texts.
_N_PARSED = 5000
#: In each round, every system runs once, in a process of its own.
_ROUNDS = 5
_BLANK = "import spacy; nlp = spacy.blank('en')"
_FIRST_CHUNK = (
    f"{_BLANK}; nlp.add_pipe('english_chunker'); assert nlp('She reads.').spans['chunks']"
)

System = Callable[[list[str]], int]


def mixed_stream(run: Run) -> list[str]:
    """Distinct lines of all genres, in random order."""
    lines = set()
    for path in (run.data / "text").glob("*.txt.gz"):
        lines.update(gzip.decompress(path.read_bytes()).decode().splitlines())
    return Random(0).sample(sorted(lines), N_WARM_UP + N_TEXTS)


def _chunks(nlp: Language) -> System:
    return lambda texts: sum(len(doc.spans["chunks"]) for doc in nlp.pipe(texts))


def noun_chunks(nlp: Language) -> System:
    return lambda texts: sum(len(list(doc.noun_chunks)) for doc in nlp.pipe(texts))


def _listing(read: Callable[[Doc], Iterable], nlp: Language) -> System:
    return lambda texts: sum(len(list(read(doc))) for doc in nlp.pipe(texts))


def tokens(nlp: Language) -> System:
    return lambda texts: sum(map(len, nlp.pipe(texts)))


def _calls(nlp: Language) -> System:
    return lambda texts: sum(len(nlp(text)) for text in texts)


def _system(run: Run, name: str, n_threads: int) -> System:
    ours = partial(pipeline_of, n_threads=n_threads)
    with_nouns = partial(ours, "english_chunker", noun_chunks=True, set_tags=True)
    return {
        "default": lambda: _chunks(ours("english_chunker")),
        "listing": lambda: noun_chunks(with_nouns()),
        "phrases": lambda: _listing(triples, ours("english_phrases")),
        "both": lambda: _listing(triples, ours("english_chunker", "english_phrases")),
        "facts": lambda: _listing(facts, ours("english_phrases")),
        "edges": lambda: _listing(edges, ours("english_phrases")),
        "calls": lambda: _calls(pipeline_of("english_chunker")),
        "parser": lambda: noun_chunks(parser(run)),
    }[name]()


def stream(run: Run, name: str, n_threads: int) -> Result:
    """One system's time and the tokenizer's, in turns."""
    system, texts = _system(run, name, n_threads), mixed_stream(run)
    tokenizer = (_calls if name == "calls" else tokens)(spacy.blank("en"))
    if name == "calls":
        texts = [text for text in texts if 5 <= len(text.split()) <= 30]
    if name in ("calls", "parser"):
        texts = texts[: N_WARM_UP + _N_PARSED]
    return in_turns(system, tokenizer, texts, n_warm_up=N_WARM_UP)


def in_turns(
    system: System, tokenizer: System, texts: list[str], *, n_warm_up: int, turn_size: int = _TURN
) -> Result:
    for each in (system, tokenizer):
        each(texts[:n_warm_up])
    turns = minibatch(texts[n_warm_up:], turn_size)
    own, bare = np.sum(
        [[seconds(system, turn), seconds(tokenizer, turn)] for turn in turns], axis=0
    )
    return {
        "share": float(bare / own),
        "tokenizer": float(tokenizer(texts[n_warm_up:]) / bare),
        "per_text": float(own) / (len(texts) - n_warm_up),
    }


def start_up(run: Run) -> Result:
    """On a copy of the package, which has no compiled kernel at first."""
    with TemporaryDirectory() as folder:
        package = Path(spacy_chunkers.__file__).parent
        shutil.copytree(package, Path(folder, package.name), ignore=shutil.ignore_patterns("*.nbc"))
        env = os.environ | {"PYTHONPATH": folder, "XDG_CACHE_HOME": folder, "NUMBA_CACHE_DIR": ""}
        launch = partial(subprocess.run, check=True, cwd=folder, env=env)
        launch([sys.executable, "-m", "compileall", "-q", folder])
        blank, chunk = ([sys.executable, "-c", code] for code in (_BLANK, _FIRST_CHUNK))
        order = (blank, blank, chunk, blank, blank, chunk)
        times = [seconds(launch, command) for command in order]
    base = median(time for time, command in zip(times, order, strict=True) if command is blank)
    first, later = (time for time, command in zip(times, order, strict=True) if command is chunk)
    return {
        "first": first,
        "later": later,
        "first_ratio": first / base,
        "later_ratio": later / base,
    }


def _medians(run: Run, jobs: dict[str, tuple]) -> dict[str, Result]:
    rounds = [
        {key: run.measure(f"english_{key}_{number}", *job) for key, job in jobs.items()}
        for number in range(_ROUNDS)
    ]
    return {
        key: {field: median(one[key][field] for one in rounds) for field in rounds[0][key]}
        for key in jobs
    }


def _report_streams(run: Run, table: str, title: str, names: dict[str, str]) -> None:
    jobs = {f"{key}_{n}": (stream, key, n) for key in names for n in (2, 1)}
    found = _medians(run, jobs | {"parser": (stream, "parser", 1)})
    rows = []
    for key, name in names.items():
        shares = [found[f"{key}_{n_threads}"]["share"] for n_threads in (2, 1)]
        against_parser = [f"{share / found['parser']['share']:.1f}×" for share in shares]
        rows.append([name, *(f"{share:.2f}×" for share in shares), *against_parser])
    header = [title, "Against the tokenizer", "With one thread", "Against the parser"]
    write_table(SPEED_PAGE, table, [*header, "With one thread"], rows)
    print(f"The tokenizer alone: {found[next(iter(jobs))]['tokenizer']:,.0f} tokens a second.")


def report_phrases(run: Run) -> None:
    names = {
        "phrases": "Text in, phrases, heads and sentences out, and the triples listed",
        "both": "The same after `english_chunker`",
        "facts": "The first row with the facts listed, in place of the triples",
        "edges": "The first row with the edges listed, and their keys",
    }
    _report_streams(run, "phrases", "`english_phrases`", names)


def report(run: Run) -> None:
    names = {
        "default": "Text in, chunks and their heads out",
        "listing": "With `noun_chunks` and `set_tags`, and each Doc's noun chunks listed",
    }
    _report_streams(run, "english", "`english_chunker`", names)

    calls, start = _medians(run, {"calls": (stream, "calls", 1), "start": (start_up,)}).values()
    timed = {
        "One sentence per `nlp(text)` call": (
            f"{1e6 * calls['per_text']:.0f} µs",
            1 / calls["share"],
        ),
        "Process start to first chunk": (f"{start['later']:.1f} s", start["later_ratio"]),
        "The first run, which compiles": (f"{start['first']:.1f} s", start["first_ratio"]),
    }
    rows = [[name, time, f"{ratio:.1f}×"] for name, (time, ratio) in timed.items()]
    header = ["`english_chunker`", "Time", "Against a blank pipeline's"]
    write_table(SPEED_PAGE, "english-start", header, rows)
