"""Running each measurement alone, in a process of its own, and keeping its result."""

import gc
import os
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import srsly
from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_chunkers import read_conll
from spacy_chunkers.storage import atomic_write

ROOT = Path(__file__).parent.parent
#: Pages that have tables of figures, relative to docs/.
ACCURACY_PAGE, SPEED_PAGE = "reference/accuracy.md", "reference/speed.md"
PAPERS_PAGE = "reference/papers.md"
MODEL_CARD = "../spacy_chunkers/bundles/english/MODEL_CARD.md"
Result = dict[str, Any]

#: Each corpus's training, dev and test files, and its columns.
CORPORA = {
    "conll2000": ("conll2000/train.txt", None, "conll2000/test.txt", "word,tag,chunks"),
    "basenp": ("basenp/train.dat", None, "basenp/test.dat", "word,tag,chunks"),
    "clauses": (
        "conll2001/train3",
        "conll2001/testa3",
        "conll2001/testb3",
        "word,tag,chunks,clauses",
    ),
    "entities": (
        "conll2003/eng.train",
        "conll2003/eng.testa",
        "conll2003/eng.testb",
        "word,tag,_,entities",
    ),
}
#: A corpus with no dev file lends this many sentences from the end of its training file.
DEV_SENTENCES = 2000


@dataclass(frozen=True)
class Run:
    data: Path
    results: Path
    pipeline: str = "en_core_web_sm"
    dev: bool = False

    def corpus(self, name: str, vocab: Vocab) -> tuple[list[Doc], list[Doc]]:
        """The sentences to train on, and those to score."""
        train_file, dev_file, test_file, columns = CORPORA[name]
        replace = {"COMMA": ","} if name == "clauses" else None

        def read(file: str) -> list[Doc]:
            return list(read_conll(self.data / file, vocab, columns=columns, replace=replace))

        train = read(train_file)
        if self.dev and dev_file is None:
            return train[:-DEV_SENTENCES], train[-DEV_SENTENCES:]
        return train, read(dev_file if self.dev and dev_file else test_file)

    def measure(self, name: str, job: Callable[..., Result], *arguments: Any) -> Result:
        """The saved result of a job, which is run first if there is none."""
        path = self.results / f"{name}.json"
        if not path.exists():
            print(f"Measuring {name}", flush=True)
            self.results.mkdir(parents=True, exist_ok=True)
            os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1"))
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                result = pool.submit(job, self, *arguments).result()
            with atomic_write(path) as file:
                file.write(srsly.json_dumps(result, indent=2).encode())
        return srsly.read_json(path)


def seconds(work: Callable[..., Any], *arguments: Any) -> float:
    """Time some work. The corpus in memory is first hidden from the garbage collector."""
    gc.collect()
    gc.freeze()
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def peak_gb() -> float:
    """The most memory that this process has held."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024) / 1e9


def write_table(page: str, name: str, header: list[str], rows: list[list[Any]]) -> None:
    """Replace the table that follows `<!-- table: name -->` in a docs page."""
    cells = [
        [f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row] for row in rows
    ]
    table = "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *cells])
    path, marker = ROOT / "docs" / page, f"<!-- table: {name} -->\n"
    before, after = path.read_text("utf-8").split(marker)
    rest = after.partition("\n\n")[2] if after.startswith("|") else after.lstrip("\n")
    with atomic_write(path) as file:
        file.write((f"{before}{marker}{table}\n\n{rest}".rstrip() + "\n").encode())
    print(f"\n{table}\n")
