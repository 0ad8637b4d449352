"""Speed on text that no cache has seen, and start-up."""

import gzip
import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from random import Random
from tempfile import TemporaryDirectory

import numpy as np
import spacy
from spacy.language import Language
from spacy.util import minibatch

from spacy_chunkers import triples
from spacy_chunkers.cli.common import with_larger_cache

from ..harness import Result, Run, seconds, write_table
from .pipelines import bundled, news_only, parser, pipeline_of

#: The stream has this many texts, about half a million tokens, after those for warming up.
N_TEXTS, N_WARM_UP = 20_000, 1000
#: The systems take turns on this many texts, so that a slow spell of the machine hits them all.
_TURN = 1000
#: The parser is slow, so it runs on one turn in this many.
_PARSER_EVERY = 4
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


def _noun_chunks(nlp: Language) -> System:
    return lambda texts: sum(len(list(doc.noun_chunks)) for doc in nlp.pipe(texts))


def _triples(nlp: Language) -> System:
    return lambda texts: sum(len(list(triples(doc))) for doc in nlp.pipe(texts))


def _tokens(nlp: Language) -> System:
    return lambda texts: sum(map(len, nlp.pipe(texts)))


def _calls(nlp: Language) -> System:
    return lambda texts: sum(len(nlp(text)) for text in texts)


def stream(run: Run, name: str) -> Result:
    """One system beside its peers. Each has its own process, since ours share a cache of words."""
    ours = {
        "default": lambda: _chunks(bundled()),
        "nouns": lambda: _chunks(bundled(noun_chunks=True, set_tags=True)),
        "listing": lambda: _noun_chunks(bundled(noun_chunks=True, set_tags=True)),
        "cache": lambda: _chunks(with_larger_cache(bundled())),
        "phrases": lambda: _triples(pipeline_of("english_phrases")),
        "both": lambda: _triples(pipeline_of("english_chunker", "english_phrases")),
    }[name]()
    tokenizer, peer = _tokens(spacy.blank("en")), _noun_chunks(parser(run))
    counter, texts = _tokens(spacy.blank("en")), mixed_stream(run)
    for system in (ours, tokenizer, peer):
        system(texts[:N_WARM_UP])
    totals = {key: np.zeros(2) for key in ("ours", "tokenizer", "parser")}
    for turn, batch in enumerate(minibatch(texts[N_WARM_UP:], _TURN)):
        n_tokens = counter(batch)
        totals["ours"] += n_tokens, seconds(ours, batch)
        totals["tokenizer"] += n_tokens, seconds(tokenizer, batch)
        if turn % _PARSER_EVERY == 0:
            totals["parser"] += n_tokens, seconds(peer, batch)
    return {key: float(n_tokens / time) for key, (n_tokens, time) in totals.items()}


def single_calls(run: Run) -> Result:
    """Seconds per call, on unseen sentences."""
    texts = [text for text in mixed_stream(run) if 5 <= len(text.split()) <= 30][:5000]
    systems = {"ours": _calls(bundled()), "news_only": _calls(news_only())}
    for system in systems.values():
        system(texts[:N_WARM_UP])
    turns = [
        [seconds(system, batch) / len(batch) for system in systems.values()]
        for batch in minibatch(texts[N_WARM_UP:], _TURN // 4)
    ]
    return dict(zip(systems, np.mean(turns, axis=0).tolist(), strict=True))


def start_up(run: Run) -> Result:
    with TemporaryDirectory() as cache:
        launch = partial(subprocess.run, check=True, env=os.environ | {"NUMBA_CACHE_DIR": cache})
        blank, chunk = ([sys.executable, "-c", code] for code in (_BLANK, _FIRST_CHUNK))
        first = seconds(launch, chunk)
        turns = np.array([[seconds(launch, blank), seconds(launch, chunk)] for _ in range(5)])
    return dict(zip(("blank", "later"), turns.min(axis=0).tolist(), strict=True)) | {"first": first}


def _report_streams(run: Run, table: str, title: str, names: dict[str, str]) -> None:
    runs = [run.measure(f"english_stream_{key}", stream, key) for key in names]
    # The parser's speed differs from process to process, so every row uses its mean.
    parser_share = np.mean([rates["parser"] / rates["tokenizer"] for rates in runs])
    rows = []
    for name, rates in zip(names.values(), runs, strict=True):
        share = rates["ours"] / rates["tokenizer"]
        rows.append(
            [name, f"{rates['ours']:,.0f}", f"{share:.2f}×", f"{share / parser_share:.1f}×"]
        )
    header = [title, "Tokens/s", "Against the tokenizer", "Against the parser"]
    write_table("figures.md", table, header, rows)


def report_phrases(run: Run) -> None:
    names = {
        "phrases": "Text in, phrases, heads and sentences out, and the triples listed",
        "both": "The same after `english_chunker`",
    }
    _report_streams(run, "phrases", "`english_phrases`", names)


def report(run: Run) -> None:
    names = {
        "default": "Text in, chunks and their heads out",
        "nouns": "With `noun_chunks` and `set_tags`",
        "listing": "And listing each Doc's `noun_chunks` too",
        "cache": "With the command line's larger tokenizer cache",
    }
    _report_streams(run, "english", "`english_chunker`", names)

    calls = run.measure("english_calls", single_calls)
    start = run.measure("english_start", start_up)
    rows = [
        [
            "One sentence per `nlp(text)` call",
            f"{1e6 * calls['ours']:.0f} µs",
            f"{calls['ours'] / calls['news_only']:.2f}× the news-only model's",
        ],
        *(
            [name, f"{start[key]:.2f} s", f"{start[key] / start['blank']:.1f}× a blank pipeline's"]
            for key, name in {
                "later": "Process start to first chunk",
                "first": "The first run",
            }.items()
        ),
    ]
    write_table("figures.md", "english-start", ["`english_chunker`", "Time", "Ratio"], rows)
