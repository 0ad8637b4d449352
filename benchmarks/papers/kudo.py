"""Kudo & Matsumoto (2001), tables 2 and 3."""

from dataclasses import replace

import spacy

from spacy_chunkers.learners.settings import SYSTEMS, VOTE_SCHEMES, WEIGHTINGS

from ..harness import PAPERS_PAGE, Result, Run, write_table
from ..learners import score

SINGLE = {
    "conll2000": [93.48, 93.74, 93.46, 93.47, 93.45, 93.72, 93.45, 93.85, 93.31, 93.41],
    "basenp": [93.76, 93.93, 93.84, 93.70, 93.73, 93.98, 93.98, 94.11, 93.96, 93.58],
}
VOTED = {
    "conll2000": [
        [93.77, 93.87, 93.89, 93.87],
        [93.72, 93.87, 93.90, 93.88],
        [93.76, 93.86, 93.88, 93.86],
        [93.77, 93.89, 93.91, 93.85],
    ],
    "basenp": [
        [94.14, 94.20, 94.20, 94.16],
        [94.16, 94.22, 94.22, 94.18],
        [94.14, 94.19, 94.19, 94.16],
        [94.16, 94.20, 94.21, 94.17],
    ],
}


def systems_and_votes(run: Run, corpus: str) -> Result:
    """Train the ten systems once, and then change only the vote."""
    nlp = spacy.blank("en")
    train, test = run.corpus(corpus, nlp.vocab)
    config = {"model": {"systems": list(SYSTEMS), "folds": 5}}
    learner = nlp.add_pipe("svm_chunker", config=config).fit(train).learner

    def f_score(**vote: object) -> float:
        learner.settings = replace(learner.settings, **vote)
        return score(nlp, test)["f"]

    return {
        "single": [f_score(voters=[name]) for name in SYSTEMS],
        "weights": [learner.solve_if_needed()[name].weights for name in SYSTEMS],
        "voted": [
            [f_score(voters=SYSTEMS[:8], vote_scheme=scheme, weighting=w) for w in WEIGHTINGS]
            for scheme in VOTE_SCHEMES
        ],
    }


def report(run: Run) -> None:
    results = {name: run.measure(f"kudo_{name}", systems_and_votes, name) for name in SINGLE}
    rows = [
        [
            system,
            *(f"{results[name]['single'][i]:.2f} ({SINGLE[name][i]:.2f})" for name in SINGLE),
            *(
                f"{results['conll2000']['weights'][i][weighting]:.4f}"
                for weighting in WEIGHTINGS[1:]
            ),
        ]
        for i, system in enumerate(SYSTEMS)
    ]
    names = ["Uniform", "Cross-validation", "VC bound", "Leave-one-out"]
    write_table(PAPERS_PAGE, "kudo-systems", ["System", "CoNLL-2000", "baseNP", *names[1:]], rows)
    rows = [
        [title, scheme, *(f"{a:.2f} ({b:.2f})" for a, b in zip(ours, paper, strict=True))]
        for name, title in (("conll2000", "CoNLL-2000"), ("basenp", "baseNP"))
        for scheme, ours, paper in zip(
            VOTE_SCHEMES, results[name]["voted"], VOTED[name], strict=True
        )
    ]
    write_table(PAPERS_PAGE, "kudo-votes", ["Corpus", "Voted in", *names], rows)
