"""The tables on labelling less: chosen sentences, a transformer, and gold that is not complete."""

from collections.abc import Callable
from statistics import mean
from typing import Any

from ..harness import ACCURACY_PAGE, SPEED_PAGE, Result, Run, write_table
from ..languages import own_labels as by_language
from . import simulations, tables, transformer
from .tables import MEDIUM, SMALL, sets_for

CURVE = (40, 80, SMALL, 400)
#: Those that have several labels.
_WITH_LABELS = ("bc5cdr", "mit_restaurant", "snips", "wnut17")


def _means(run: Run, name: str, job: Callable[..., Result], sets: Any, *arguments: Any) -> Result:
    results = [run.measure(f"{name}_{one}", job, one, *arguments) for one in sets]
    return {key: mean(result[key] for result in results) for key in results[0]}


def _with_a_transformer(run: Run, name: str) -> Result:
    sizes = CURVE if name in sets_for(MEDIUM) else (SMALL,)
    return run.measure(f"transformer_{name}", transformer.curve, name, sizes)


def curves(run: Run) -> None:
    sets = sets_for(MEDIUM)
    suggested = _means(run, "suggested", simulations.suggested, sets, CURVE)
    lines = {
        "Random sentences": {size: tables.mean(run, sets, "phrase", size) for size in CURVE},
        "Suggested sentences": {size: suggested[str(size)] for size in CURVE},
        "Random sentences, with a transformer": {
            size: mean(_with_a_transformer(run, name)[str(size)] for name in sets) for size in CURVE
        },
    }
    tables.write_curves(lines, ACCURACY_PAGE, "less", image="less-labelling.png")
    words = [suggested["words_a_sentence"], suggested[f"words_{SMALL}"] / SMALL]
    header = ["Words a sentence", "In the training files", "In the 200 suggested"]
    write_table(ACCURACY_PAGE, "lengths", header, [["Mean", *(f"{n:.1f}" for n in words)]])


def encoder_accuracy(run: Run) -> None:
    def row(name: str, without: float, with_one: float) -> list[str]:
        return [name, f"{without:.1f}", f"{with_one:.1f}", f"{with_one - without:+.1f}"]

    sets = sets_for(SMALL)
    english = mean(_with_a_transformer(run, name)[str(SMALL)] for name in sets)
    rows = [row("Seven English sets, mean", tables.mean(run, sets, "phrase", SMALL), english)]
    for name in by_language.SETS:
        without = run.measure(f"languages_{name}_None", by_language.accuracy, name, None)
        with_one = run.measure(f"transformer_{name}", transformer.in_another_language, name, SMALL)
        rows.append(row(f"`{name}`", without["f"], with_one["f"]))
    write_table(
        ACCURACY_PAGE, "transformer", ["F1 from 200 sentences", "Without", "With", "Gain"], rows
    )
    found = run.measure("transformer_conll2000", transformer.conll2000)
    rows = [["`configs/transformer.cfg`", found["f"]]]
    write_table(ACCURACY_PAGE, "transformer-conll", ["CoNLL-2000", "F1"], rows)


def encoder_costs(run: Run) -> None:
    found = run.measure("transformer_costs", transformer.costs, "semeval14_restaurants", SMALL)
    row = [f"{found['with'] / found['without']:.0f}×", f"{1 / found['share']:.0f}×"]
    header = ["Training, slower by", "Prediction, slower by"]
    write_table(SPEED_PAGE, "transformer-costs", header, [row])


def partial_gold(run: Run) -> None:
    half = _means(run, "half_marked", simulations.half_marked, sets_for(MEDIUM), MEDIUM)
    closed = (half["with_coverage"] - half["as_complete"]) / (half["all"] - half["as_complete"])
    header = ["All spans marked", "Half, read as complete", "Half, `coverage = 0.5`", "Gap closed"]
    row = [*(f"{figure:.1f}" for figure in half.values()), f"{closed:.0%}"]
    write_table(ACCURACY_PAGE, "coverage", header, [row])

    rows = []
    for name in (*([one] for one in _WITH_LABELS), _WITH_LABELS):
        found = _means(run, "new_label", simulations.new_label, name)
        figures = (found[key] for key in ("old_before", "old_after", "new_alone", "new_after"))
        rows.append([f"`{name[0]}`" if len(name) == 1 else "Mean", *(f"{f:.1f}" for f in figures)])
    header = ["F1", "Old labels, before", "After", "New label, in a model of its own", "Added"]
    write_table(ACCURACY_PAGE, "new-label", header, rows)

    found = _means(run, "recall_biases", simulations.recall_biases, sets_for(MEDIUM), SMALL)
    biases = simulations.RECALL_BIASES
    rows = [
        [name, *(f"{found[f'{figure}_{bias}']:.1f}" for bias in biases)]
        for figure, name in (("p", "Precision"), ("r", "Recall"))
    ]
    write_table(ACCURACY_PAGE, "recall-bias", ["`recall_bias`", *(f"{b:g}" for b in biases)], rows)
