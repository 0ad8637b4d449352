"""Collins (2002), figure 4."""

from ..harness import PAPERS_PAGE, Result, Run, write_table
from ..learners import fit_and_score
from . import maxent  # noqa: F401 (registers the architecture)

#: The method, averaging (None for maximum entropy) and cut-off. Then for chunking and for
#: tagging, the paper's dev figure and number of passes.
ROWS = [
    ("Perceptron, averaged", True, 0, (93.53, 13), (2.93, 10)),
    ("Perceptron, final weights", False, 0, (93.04, 35), (3.68, 20)),
    ("Perceptron, averaged", True, 5, (93.33, 9), (3.03, 6)),
    ("Perceptron, final weights", False, 5, (91.88, 39), (4.04, 17)),
    ("Maximum entropy", None, 0, (92.34, 0), (3.40, 0)),
    ("Maximum entropy", None, 5, (92.65, 0), (3.28, 0)),
]


def train(run: Run, tagger: bool, average: bool | None, cut_off: int, epochs: int) -> Result:
    model = {"order": 2, "average": average, "min_count": cut_off, "epochs": epochs}
    if average is None:
        model = {
            "@architectures": "benchmarks.MaximumEntropy.v1",
            "templates": "ratnaparkhi" if tagger else "collins",
            "min_count": cut_off,
            "tagger": tagger,
        }
    task = ("conll2000", "perceptron_tagger") if tagger else ("basenp", "perceptron_chunker")
    return fit_and_score(run, *task, {"model": model}, speeds=False)


def report(run: Run) -> None:
    rows = []
    for method, average, cut_off, *tasks in ROWS:
        chunks, tags = (
            run.measure(
                f"collins_{tagger}_{average}_{cut_off}", train, tagger, average, cut_off, epochs
            )
            for tagger, (_, epochs) in zip((False, True), tasks, strict=True)
        )
        rows.append([method, cut_off, tasks[0][0], chunks["f"], tasks[1][0], 100 - tags["tag_acc"]])
    header = ["Method", "Cut-off", "NP F1, paper", "Ours", "Tag error %, paper", "Ours"]
    write_table(PAPERS_PAGE, "collins", header, rows)
