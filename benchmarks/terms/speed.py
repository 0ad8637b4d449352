"""`extract`, `count_terms` and the command, on text that no cache has seen."""

import csv
import gzip
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import spacy
from spacy.language import Language
from spacy.util import minibatch

from spacy_chunkers import count_terms, extract
from spacy_chunkers.cli.job import Job
from spacy_chunkers.cli.shards import Shard, process
from spacy_chunkers.cli.texts import TextReader
from spacy_chunkers.pipeline import tokenizer
from spacy_chunkers.tables.chunking import BATCH_SIZE

from ..english.speed import N_TEXTS, N_WARM_UP, in_turns, mixed_stream, tokens
from ..harness import SPEED_PAGE, Result, Run, peak_gb, write_table

_ROUNDS = 5
#: A system and the tokenizer take turns on this many texts.
_TURN = 4000
#: The parser is slow, so it gets this many of the texts.
_N_PARSED = 5000


def _counted_by_the_parser(nlp: Language, texts: list[str]) -> Counter:
    chunks = (chunk for doc in nlp.pipe(texts) for chunk in doc.noun_chunks)
    return Counter(chunk.lemma_.lower() for chunk in chunks)


def _with_our_tokenizer(*factories: str) -> Callable[[list[str]], object]:
    nlp = spacy.blank("en", config={"nlp": {"tokenizer": {"@tokenizers": tokenizer.NAME}}})
    for factory in factories:
        nlp.add_pipe(factory)
    return tokens(nlp)


def _system(run: Run, name: str) -> Callable[[list[str]], object]:
    return {
        "tokenizer": _with_our_tokenizer,
        "pipe": lambda: _with_our_tokenizer("english_chunker"),
        "chunks": lambda: partial(extract, kind="chunks", progress=False),
        "terms": lambda: partial(extract, kind="terms", progress=False),
        "counts": lambda: partial(count_terms, progress=False),
        "parser": lambda: partial(
            _counted_by_the_parser, spacy.load(run.pipeline, exclude=["ner"])
        ),
    }[name]()


def _share(system: Callable, texts: list[str]) -> Result:
    bare = tokens(spacy.blank("en"))
    return in_turns(system, bare, texts, n_warm_up=N_WARM_UP, turn_size=_TURN)


def function(run: Run, name: str) -> Result:
    texts = mixed_stream(run)[: N_WARM_UP + (_N_PARSED if name == "parser" else N_TEXTS)]
    return _share(_system(run, name), texts)


def command(run: Run, format: str) -> Result:
    """From one CSV file per turn, with two more columns. The pipeline is loaded once."""
    texts = mixed_stream(run)
    job = Job(
        model="pretrained_chunker",
        lang=None,
        settings=(),
        spans_key=None,
        kind="chunks",
        reader=TextReader(format=None, markup=None, encoding=None, lines=False, text_key=None),
        output_format=format,
        batch_size=BATCH_SIZE,
    )
    with TemporaryDirectory() as folder:
        shards = {}
        for number, turn in enumerate([texts[:N_WARM_UP], *minibatch(texts[N_WARM_UP:], _TURN)]):
            shard = Shard(Path(folder, f"{number}.csv"), Path(folder, f"{number}.out"))
            with shard.source.open("w", encoding="utf-8", newline="") as file:
                rows = ([row, row % 5, text] for row, text in enumerate(turn))
                csv.writer(file).writerows([["id", "stars", "text"], *rows])
            shards[turn[0]] = shard
        return _share(lambda turn: process(job, shards[turn[0]]), texts)


def _all_genres(run: Run) -> Iterator[str]:
    """Every line, with the genres in turn."""
    files = [gzip.open(path, "rt") for path in sorted((run.data / "text").glob("*.txt.gz"))]  # noqa: SIM115
    while lines := [line for file in files for line in islice(file, 1)]:
        yield from lines


def memory(run: Run, n_texts: int, n_copies: int) -> Result:
    copies = (islice(_all_genres(run), n_texts) for _ in range(n_copies))
    counts = count_terms(chain.from_iterable(copies), progress=False)
    return {"gb": peak_gb(), "terms": len(counts["key"])}


def report(run: Run) -> None:
    jobs = {
        "Our tokenizer alone": (function, "tokenizer"),
        "`nlp.pipe` with our tokenizer and `english_chunker`": (function, "pipe"),
        '`extract(texts, "chunks")`': (function, "chunks"),
        '`extract(texts, "terms")`': (function, "terms"),
        "`count_terms(texts)`": (function, "counts"),
        "`chunk --format csv`": (command, "csv"),
        "`chunk --format jsonl`": (command, "jsonl"),
        "`chunk --format parquet`": (command, "parquet"),
        "The parser's noun chunks, with lemmas and a `Counter`": (function, "parser"),
    }
    rounds = [
        [run.measure(f"tables_{job[1]}_{number}", *job)["share"] for job in jobs.values()]
        for number in range(_ROUNDS)
    ]
    shares = list(map(median, zip(*rounds, strict=True)))
    rows = [
        [name, f"{share:.2f}×", f"{share / shares[-1]:.1f}×"]
        for name, share in zip(jobs, shares, strict=True)
    ]
    write_table(SPEED_PAGE, "tables", ["", "Against the tokenizer", "Against the parser"], rows)

    corpora = {
        f"{N_TEXTS:,}": (N_TEXTS, 1),
        "The same, ten times": (N_TEXTS, 10),
        f"{10 * N_TEXTS:,}": (10 * N_TEXTS, 1),
    }
    found = [
        run.measure("tables_memory_{}_{}".format(*size), memory, *size) for size in corpora.values()
    ]
    rows = [
        [name, f"{one['terms']:,}", one["gb"], f"{one['gb'] / found[0]['gb']:.2f}×"]
        for name, one in zip(corpora, found, strict=True)
    ]
    header = ["Texts", "Distinct terms", "Peak memory, GB", "Against the first row"]
    write_table(SPEED_PAGE, "tables-memory", header, rows)
