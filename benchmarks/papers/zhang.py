"""Zhang, Damerau & Johnson (2002), tables 6 to 9."""

import spacy

from ..harness import PAPERS_PAGE, Result, Run, write_table
from ..learners import fit_and_score, measure, score

VARIANTS = [
    ("Original Winnow", 92.68, {"regularized": False}),
    ("First-order features", 92.22, {"templates": "winnow_first_order"}),
    (
        "Original Winnow, first-order features",
        89.49,
        {"regularized": False, "templates": "winnow_first_order"},
    ),
]


def enhanced(run: Run) -> Result:
    nlp, parser = spacy.blank("en"), spacy.load(run.pipeline, enable=["tok2vec", "parser"])
    train, test = run.corpus("conll2000", nlp.vocab)
    docs = [*train, *test]
    bare = (spacy.tokens.Doc(parser.vocab, [token.text for token in doc]) for doc in docs)
    for doc, parsed in zip(docs, parser.pipe(bare), strict=True):
        doc.from_array(["DEP"], parsed.to_array("DEP"))
    nlp.add_pipe("winnow_chunker", config={"model": {"templates": "winnow_enhanced"}}).fit(train)
    return score(nlp, test)


def report(run: Run) -> None:
    rows = [["Regularized Winnow, basic features", 93.57, measure(run, "winnow")["f"]]]
    for number, (name, paper, model) in enumerate(VARIANTS):
        job = ("conll2000", "winnow_chunker", {"model": model}, 0, False)
        rows.append([name, paper, run.measure(f"zhang_{number}", fit_and_score, *job)["f"]])
    rows.append(["Enhanced features", 94.17, run.measure("zhang_enhanced", enhanced)["f"]])
    write_table(PAPERS_PAGE, "zhang", ["CoNLL-2000 test F1", "Paper", "Ours"], rows)
