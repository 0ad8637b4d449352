"""Labels of a user's own, from 200 sentences, with the network and without."""

from random import Random
from statistics import mean

import spacy

from spacy_chunkers import read_gold

from ..harness import ACCURACY_PAGE, Result, Run, write_table
from ..own_labels.jobs import N_DRAWS, scores_on_tokens
from ..own_labels.tables import SMALL

#: Each starts with its language's code.
SETS = ("da_names", "de_commands", "it_commands")


def accuracy(run: Run, name: str, pretrained: bool | None) -> Result:
    lang, folder, found = name.partition("_")[0], run.data / "spans_by_language" / name, []
    train, test = (
        list(read_gold(folder / f"{part}.txt", spacy.blank(lang))) for part in ("train", "test")
    )
    for seed in range(N_DRAWS):
        nlp, model = spacy.blank(lang), {"pretrained": pretrained, "seed": seed}
        nlp.add_pipe("phrase_chunker", config={"model": model}).fit(
            Random(seed).sample(train, SMALL)
        )
        found.append(scores_on_tokens(nlp, test)["f"])
    return {"f": mean(found)}


def report(run: Run) -> None:
    rows = []
    for pretrained, title in {None: "`phrase_chunker`", False: "`pretrained = false`"}.items():
        found = [
            run.measure(f"languages_{name}_{pretrained}", accuracy, name, pretrained)["f"]
            for name in SETS
        ]
        rows.append([title, *(f"{figure:.1f}" for figure in (*found, mean(found)))])
    header = ["F1 from 200 sentences", *(f"`{name}`" for name in SETS), "Mean"]
    write_table(ACCURACY_PAGE, "languages", header, rows)
