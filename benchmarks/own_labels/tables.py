"""The tables and the learning curve for own labels."""

import numpy as np

from ..harness import ACCURACY_PAGE, ROOT, SPEED_PAGE, Run, write_table
from . import jobs
from .jobs import WHOLE

#: All but the last have 1,000 training sentences or more.
SETS = "bc5cdr mit_restaurant semeval14_restaurants skillspan snips wnut17 crossner_science".split()  # noqa: SIM905
SMALL, MEDIUM = 200, 1000
CURVE = (50, 100, SMALL, 500, MEDIUM)
NAMES = {
    "phrase": "`phrase_chunker`",
    "english": "`english_chunker`, trained further",
    "sparse": "`phrase_chunker`, `pretrained = false`",
    "ensemble": "`phrase_chunker`, the ensemble for chunks",
    "ner": "spaCy's `ner`",
    "crfsuite": "python-crfsuite",
}
_ON_THE_CURVE = ("phrase", "sparse", "crfsuite")


def sets_for(size: int) -> list[str]:
    return SETS[:-1] if size > SMALL else SETS


def mean(run: Run, names: list[str], system: str, size: int, figure: str = "f") -> float:
    """Over the sets, of the mean over the draws."""
    results = [
        run.measure(f"own_{name}_{system}_{size}", jobs.accuracy, name, system, size)
        for name in names
    ]
    return float(np.mean([np.mean([draw[figure] for draw in of["draws"]]) for of in results]))


def accuracy(run: Run) -> None:
    sizes = (SMALL, MEDIUM, WHOLE)
    rows = [
        [name, *(f"{mean(run, sets_for(size), system, size):.1f}" for size in sizes)]
        for system, name in NAMES.items()
    ]
    header = ["Mean F1", "200 sentences, seven sets", "1,000, six sets", "Whole files, seven sets"]
    write_table(ACCURACY_PAGE, "means", header, rows)

    others = ("ensemble", "ner", "crfsuite")
    rows = []
    for name in sorted(SETS):
        is_large = name in sets_for(MEDIUM)
        rows.append(
            [
                f"`{name}`",
                f"{mean(run, [name], 'phrase', SMALL):.1f}",
                f"{mean(run, [name], 'phrase', MEDIUM):.1f}" if is_large else "",
                *(f"{mean(run, [name], system, WHOLE):.1f}" for system in ("phrase", *others)),
                f"{mean(run, [name], 'phrase', MEDIUM, 'calibration'):.3f}" if is_large else "",
            ]
        )
    header = ["Set", "200", "1,000", "Whole", "Whole: the ensemble", "Whole: `ner`"]
    write_table(
        ACCURACY_PAGE, "sets", [*header, "Whole: CRFsuite", "Calibration error at 1,000"], rows
    )
    _curve(run)


def _curve(run: Run) -> None:
    sizes = dict.fromkeys(_ON_THE_CURVE, CURVE) | {"ner": (SMALL, MEDIUM)}
    curves = {
        NAMES[system]: {size: mean(run, sets_for(MEDIUM), system, size) for size in own}
        for system, own in sizes.items()
    }
    write_curves(curves, ACCURACY_PAGE, "curve", image="learning-curve.png")


def write_curves(curves: dict[str, dict[int, float]], page: str, table: str, *, image: str) -> None:
    """Each system's F1 by the number of sentences, as a table and as a picture."""
    from matplotlib.figure import Figure

    sizes = sorted({size for curve in curves.values() for size in curve})
    figure, rows = Figure(figsize=(7, 4), layout="constrained"), []
    axes = figure.subplots()
    for name, curve in curves.items():
        axes.plot(list(curve), list(curve.values()), marker="o", label=name.replace("`", ""))
        rows.append([name, *(f"{curve[size]:.1f}" if size in curve else "" for size in sizes)])
    write_table(page, table, ["Sentences", *(f"{size:,}" for size in sizes)], rows)
    axes.set(xscale="log", xlabel="Training sentences", ylabel="Mean test F1 on six sets")
    axes.set_xticks(sizes, [f"{size:,}" for size in sizes])
    axes.minorticks_off()
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    figure.savefig(ROOT / "docs" / "images" / image, dpi=110)


def costs(run: Run) -> None:
    rows = []
    for size in (SMALL, MEDIUM):
        results = [
            run.measure(f"own_cost_{name}_{size}", jobs.costs, name, size)
            for name in sets_for(size)
        ]
        total = {key: np.array([result[key] for result in results]) for key in results[0]}
        fit = total["ner_fit"] / total["phrase_fit"]
        predict = total["ner_predict"] / total["phrase_predict"]
        rows.append(
            [
                f"{size:,}",
                f"{total['phrase_fit'].mean():.1f} s",
                f"{total['ner_fit'].mean():.1f} s",
                *(f"{ratio.mean():.1f}× (at least {ratio.min():.1f}×)" for ratio in (fit, predict)),
            ]
        )
    header = [
        "Sentences",
        "`fit`",
        "`ner`'s training",
        "Training, faster by",
        "Prediction, faster by",
    ]
    write_table(SPEED_PAGE, "own-label-costs", header, rows)

    sizes = (MEDIUM, 10 * MEDIUM)
    results = {
        **{
            f"{size:,} sentences, 39 labels": run.measure(f"own_growth_{size}", jobs.growth, size)
            for size in sizes
        },
        **{
            f"1,000 sentences, 256 labels, `{factory}`": run.measure(
                f"own_labels_{factory}", jobs.most_labels, factory
            )
            for factory in ("phrase_chunker", "perceptron_chunker")
        },
    }
    rows = [
        [name, f"{of['seconds']:.1f} s", f"{of['peak_gb']:.2f} GB"] for name, of in results.items()
    ]
    write_table(SPEED_PAGE, "growth", ["Voice commands", "`fit`", "Peak memory"], rows)
