"""Shimizu & Haas (2006), table 7."""

import spacy

from spacy_chunkers.learners.papers.joint.learner import Joint
from spacy_chunkers.learners.settings import JointSettings

from ..harness import PAPERS_PAGE, Result, Run, write_table
from ..learners import fit_and_score, peers, score

SENTENCES = 447
#: Each cascade's objective and epochs, and the paper's tag accuracy and NP F1 with given and
#: with predicted tags.
CASCADES = {
    "CRF": ("crf", 50, 50, (91.56, 87.52, 79.08)),
    "Perceptron": ("perceptron", 30, 70, (90.55, 86.96, 76.26)),
    "Max-margin": ("max_margin", 40, 50, (90.02, 86.79, 75.28)),
}
JOINT = {"Perceptron": ("perceptron", 88.42, 79.69), "Max-margin": ("max_margin", 88.69, 80.34)}


def cascade(run: Run, objective: str, tagger_epochs: int, chunker_epochs: int) -> Result:
    nlp, collapse = spacy.blank("en"), Joint(JointSettings()).convert_tag
    train, test = run.corpus("conll2000", nlp.vocab)
    train = train[:SENTENCES]
    for doc in (*train, *test):
        for token in doc:
            token.tag_ = collapse(token.tag_)
    words, tags = ["bias", "shimizu"], ["tag[-1]", "tag[0]", "tag[1]"]
    model = {"objective": objective, "templates": words + tags, "epochs": chunker_epochs}
    nlp.add_pipe("perceptron_chunker", config={"labels": ["NP"], "model": model}).fit(train)
    given = score(nlp, test)["f"]
    model |= {"templates": words, "epochs": tagger_epochs}
    nlp.add_pipe("perceptron_tagger", first=True, config={"model": model}).fit(train)
    return score(nlp, test) | {"given": given}


def report(run: Run) -> None:
    rows = []
    for name, (*recipe, paper) in CASCADES.items():
        ours = run.measure(f"shimizu_cascade_{recipe[0]}", cascade, *recipe)
        pairs = zip((ours["tag_acc"], ours["given"], ours["f"]), paper, strict=True)
        rows.append([f"{name} cascade", *(f"{a:.2f} ({b:.2f})" for a, b in pairs), ""])
    for name, (objective, tag_acc, f_score) in JOINT.items():
        job = ("conll2000", "joint_chunker", {"model": {"objective": objective}}, SENTENCES, False)
        ours = run.measure(f"shimizu_joint_{objective}", fit_and_score, *job)
        cells = [f"{ours['tag_acc']:.2f} ({tag_acc:.2f})", "", f"{ours['f']:.2f} ({f_score:.2f})"]
        rows.append(
            [f"{name}, joint", *cells, f"{ours['fit_seconds'] / peers(run)[0]['fit_seconds']:.3f}"]
        )
    header = [
        "System",
        "Tag accuracy",
        "NP F1, given tags",
        "NP F1, from words",
        "`fit` ÷ CRFsuite AP",
    ]
    write_table(PAPERS_PAGE, "shimizu", header, rows)
