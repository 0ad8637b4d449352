"""How time and memory grow with the corpus, the Doc and the stream, and with more processes."""

import subprocess
import sys
from collections import Counter, deque
from itertools import cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

import spacy
from spacy.tokens import Doc, Span

from spacy_chunkers.gold.running_text import detokenize

from .english.pipelines import bundled
from .harness import SPEED_PAGE, Result, Run, peak_gb, seconds, write_table
from .learners import NO_PRETRAINING, Config

#: The slowest learners run a shorter recipe, the same at both sizes.
TRAINING: dict[str, Config] = {
    "perceptron_chunker": {},
    "perceptron_tagger": {},
    "winnow_chunker": {"epochs": 10},
    "joint_chunker": {},
    "phrase_chunker": NO_PRETRAINING,
    "svm_chunker": {"systems": ["IOE2-B"], "folds": 0},
    "filter_rank_chunker": {"epochs": 1},
}
LONG_DOC = ("english_chunker", "perceptron_chunker", "winnow_chunker", "svm_chunker")


def enlarged(docs: list[Doc], times: int) -> list[Doc]:
    """Copies of a corpus, each with rare words of its own, so that features keep growing."""
    counts, copies = Counter(token.text for doc in docs for token in doc), list(docs)
    for copy in range(1, times):
        for doc in docs:
            words = [
                t.text if counts[t.text] > 5 else f"{t.text[0]}{'abcdefghij'[copy]}{t.text[1:]}"
                for t in doc
            ]
            new = Doc(doc.vocab, words, tags=[token.tag_ for token in doc])
            new.spans["chunks"] = [Span(new, s.start, s.end, s.label) for s in doc.spans["chunks"]]
            copies.append(new)
    return copies


def training(run: Run, factory: str, times: int) -> Result:
    nlp = spacy.blank("en")
    docs = enlarged(run.corpus("conll2000", nlp.vocab)[0], times)
    component = nlp.add_pipe(factory, config={"model": TRAINING[factory]}).fit(docs[:50])
    return {"seconds": seconds(component.fit, docs), "peak_gb": peak_gb()}


def long_doc(run: Run, factory: str, length: int) -> Result:
    nlp = spacy.blank("en")
    docs = run.corpus("conll2000", nlp.vocab)[0]
    component = nlp.add_pipe(factory, config={"model": TRAINING.get(factory, {})})
    if factory != "english_chunker":
        component.fit(docs[:500])
    tokens = list(
        islice(cycle([(token.text, token.tag_) for doc in docs for token in doc]), length)
    )
    doc = Doc(nlp.vocab, [word for word, _ in tokens], tags=[tag for _, tag in tokens])
    component(docs[0])
    return {"seconds": seconds(component, doc), "peak_gb": peak_gb()}


def _texts(run: Run) -> tuple[list[str], int]:
    nlp = spacy.blank("en")
    texts = [detokenize(doc).text for doc in run.corpus("conll2000", nlp.vocab)[0]]
    return texts, sum(len(nlp.make_doc(text)) for text in texts)


def stream(run: Run, n_tokens: int) -> Result:
    (texts, size), nlp = _texts(run), bundled()
    docs = nlp.pipe(islice(cycle(texts), len(texts) * n_tokens // size))
    return {"seconds": seconds(deque, docs, 0), "peak_gb": peak_gb()}


def processes(run: Run) -> Result:
    texts, size = _texts(run)
    paragraphs = [" ".join(texts[i : i + 5]) for i in range(0, len(texts), 5)]
    with TemporaryDirectory() as folder:
        Path(folder, "in").mkdir()
        for shard in range(-(-10_000_000 // size)):
            Path(folder, "in", f"{shard}.txt").write_text("\n\n".join(paragraphs), "utf-8")

        def chunk(count: str) -> None:
            command = [sys.executable, "-m", "spacy_chunkers", "chunk", "in", "--format", "jsonl"]
            subprocess.run(
                [*command, "--output", count, "--n-process", count], cwd=folder, check=True
            )

        return {count: seconds(chunk, count) for count in ("1", "2")}


def report(run: Run) -> None:
    def row(name: str, small: Result, large: Result) -> list[str]:
        return [
            name,
            f"{large['seconds'] / small['seconds']:.1f}×",
            f"{small['peak_gb']:.2f} GB → {large['peak_gb']:.2f} GB",
        ]

    rows = []
    for name, settings in TRAINING.items():
        sizes = [run.measure(f"scale_{name}_{times}", training, name, times) for times in (1, 10)]
        changes = "".join(
            f", `{key} = {str(value).lower() if value is False else value}`"
            for key, value in settings.items()
        )
        rows.append(row(f"`fit` of `{name}`{changes}", *sizes))
    for name in LONG_DOC:
        sizes = [run.measure(f"long_{name}_{n}", long_doc, name, n) for n in (10**5, 10**6)]
        rows.append(row(f"One Doc of up to a million tokens, `{name}`", *sizes))
    sizes = [run.measure(f"stream_{n}", stream, n) for n in (5 * 10**5, 5 * 10**6)]
    rows.append(row("A stream of up to five million tokens, `english_chunker`", *sizes))
    write_table(
        SPEED_PAGE, "scale", ["Ten times the input", "Time, longer by", "Peak memory"], rows
    )
    times = run.measure("processes", processes)
    rows = [[f"{times['1']:.1f} s", f"{times['2']:.1f} s", f"{times['1'] / times['2']:.2f}×"]]
    write_table(SPEED_PAGE, "processes", ["One process", "Two processes", "Speed-up"], rows)
