"""Carreras & Màrquez (2003), table 1 and figure 2."""

from dataclasses import replace

from ..harness import PAPERS_PAGE, Run, write_table
from ..learners import SYSTEMS, fit_and_score, measure

TASKS = {
    "filter_rank": ("Chunks", 94.19, 93.29, 93.74),
    "clauses": ("Clauses (testb3)", 87.99, 81.01, 84.36),
    "entities": ("Entities (testb)", 83.93, 83.43, 83.68),
}


def report(run: Run) -> None:
    rows = []
    for name, (title, *paper) in TASKS.items():
        ours = measure(run, name)
        rows.append(
            [title, *(f"{ours[key]:.2f} ({b:.2f})" for key, b in zip("prf", paper, strict=True))]
        )
    write_table(PAPERS_PAGE, "carreras", ["Task", "Precision", "Recall", "F1"], rows)
    rows, (_, corpus, factory, config) = [], SYSTEMS["clauses"]
    for title, feedback, paper in (
        ("Together, by recognition feedback", "recognition", "86.83"),
        ("Separately, as classifiers", "classification", "about 79"),
    ):
        job = (corpus, factory, config | {"model": config["model"] | {"feedback": feedback}})
        ours = replace(run, dev=True).measure(f"carreras_{feedback}", fit_and_score, *job)
        rows.append([title, paper, ours["f"]])
    write_table(
        PAPERS_PAGE, "carreras-feedback", ["Clause F1 on testa3, trained", "Paper", "Ours"], rows
    )
