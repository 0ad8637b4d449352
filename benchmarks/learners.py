"""Each factory's accuracy, training time, memory and prediction speed."""

from typing import Any

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from spacy_chunkers.cli.common import needed_inputs
from spacy_chunkers.gold.corpus import make_example

from . import crfsuite
from .harness import ROOT, SPEED_PAGE, Result, Run, peak_gb, seconds, write_table

Config = dict[str, Any]
#: The bundled network learned from CoNLL-2000's labels.
NO_PRETRAINING: Config = {"pretrained": False}


def from_config(name: str) -> tuple[str, Config]:
    """The factory and settings of a file in configs/."""
    [block] = spacy.util.load_config(ROOT / "configs" / f"{name}.cfg")["components"].values()
    return block.pop("factory"), dict(block)


#: Each system's name in the docs, its corpus, its factory and its settings.
SYSTEMS: dict[str, tuple[str, str, str, Config]] = {
    "phrase": ("`phrase_chunker`", "conll2000", "phrase_chunker", {"model": NO_PRETRAINING}),
    "phrase_doc": (
        '`phrase_chunker`, `tag_source = "doc"`',
        "conll2000",
        "phrase_chunker",
        {"tag_source": "doc", "model": NO_PRETRAINING},
    ),
    "perceptron": ("`perceptron_chunker`", "conll2000", "perceptron_chunker", {}),
    "winnow": ("`winnow_chunker`", "conll2000", "winnow_chunker", {}),
    "svm": ("`svm_chunker`", "conll2000", "svm_chunker", {"model": {"threads": 2}}),
    "filter_rank": ("`filter_rank_chunker`", "conll2000", "filter_rank_chunker", {}),
    "joint": ("`joint_chunker` (NP only)", "conll2000", "joint_chunker", {}),
    "joint_rich": ("`joint_rich.cfg` (NP only)", "conll2000", *from_config("joint_rich")),
    "tagger": ("`perceptron_tagger` (accuracy)", "conll2000", "perceptron_tagger", {}),
    "clauses": ("Clauses", "clauses", *from_config("filter_rank_clauses")),
    "entities": ("Entities", "entities", *from_config("filter_rank_ner")),
}


def score(nlp: Language, docs: list[Doc]) -> Result:
    """The last component's scores in percent, as p, r, f and tag_acc."""
    examples = [make_example(doc, needed_inputs(nlp)) for doc in docs]
    prefix = f"spans_{getattr(nlp.pipeline[-1][1], 'key', '')}_"
    scores = nlp.evaluate(examples)
    return {
        name.removeprefix(prefix): 100 * value
        for name, value in scores.items()
        if isinstance(value, float) and name.startswith((prefix, "tag_"))
    }


def fit_and_score(
    run: Run, corpus: str, factory: str, config: Config, limit: int = 0, speeds: bool = True
) -> Result:
    nlp = spacy.blank("en")
    train, test = run.corpus(corpus, nlp.vocab)
    component = nlp.add_pipe(factory, config=config)
    component.fit(train[:50])  # loads or compiles the kernels
    fit_seconds = seconds(component.fit, train[: limit or None])
    result = {"fit_seconds": fit_seconds, "peak_gb": peak_gb(), **score(nlp, test)}
    result["megabytes"] = len(component.to_bytes()) / 1e6
    if speeds and corpus == "conll2000":
        result |= _speeds(run, nlp, test)
    return result


def _speeds(run: Run, nlp: Language, docs: list[Doc]) -> Result:
    """Tokens per second: the best of five turns each, taken in rotation with CRFsuite's."""
    tagger, sentences = crfsuite.load(run), [crfsuite.columns(doc) for doc in docs]
    extracted, inputs = [crfsuite.features(s) for s in sentences], needed_inputs(nlp)
    turns = []
    for _ in range(5):
        fresh = [make_example(doc, inputs).predicted for doc in docs]
        turns.append(
            (
                seconds(list, nlp.pipe(fresh)),
                seconds(list, (tagger.tag(crfsuite.features(s)) for s in sentences)),
                seconds(list, map(tagger.tag, extracted)),
            )
        )
    rates = [sum(map(len, docs)) / min(times) for times in zip(*turns, strict=True)]
    return dict(zip(("speed", "peer_speed", "peer_bare_speed"), rates, strict=True))


def peers(run: Run) -> tuple[Result, Result]:
    ap, lbfgs = (run.measure(f"crfsuite_{name}", crfsuite.train, name) for name in ("ap", "lbfgs"))
    return ap, lbfgs


def measure(run: Run, name: str) -> Result:
    peers(run)
    return run.measure(name, fit_and_score, *SYSTEMS[name][1:])


def report(run: Run) -> None:
    (ap, lbfgs), results = peers(run), {name: measure(run, name) for name in SYSTEMS}
    chunkers = {name: result for name, result in results.items() if "speed" in result}
    rows = [
        [
            SYSTEMS[name][0],
            "words, tags"
            if name in ("phrase_doc", "perceptron", "winnow", "svm", "filter_rank")
            else "words",
            result.get("f") or result["tag_acc"],
            f"{result['speed'] / result['peer_speed']:.2f}×",
            f"{result['fit_seconds']:.1f} s",
            f"{result['megabytes']:.1f} MB",
        ]
        for name, result in chunkers.items()
    ]
    write_table(
        "guides/choosing.md",
        "factories",
        ["System", "Reads", "F1", "Speed", "`fit`", "On disk"],
        rows,
    )
    rows = [
        [
            SYSTEMS[name][0],
            *(f"{result['fit_seconds'] / peer['fit_seconds']:.2f}" for peer in (ap, lbfgs)),
            f"{result['peak_gb']:.2f} GB",
            f"{result['speed']:,.0f}" if "speed" in result else "",
            f"{result['speed'] / result['peer_bare_speed']:.2f}×" if "speed" in result else "",
        ]
        for name, result in results.items()
    ]
    header = [
        "System",
        "`fit` ÷ AP",
        "`fit` ÷ L-BFGS",
        "Peak memory",
        "Tokens/s",
        "Against bare `tag()`",
    ]
    write_table(SPEED_PAGE, "costs", header, rows)
    rates = [f"{results['perceptron'][key]:,.0f}" for key in ("peer_speed", "peer_bare_speed")]
    rows = [
        [name, peer["f"], f"{peer['fit_seconds']:.1f} s", f"{peer['peak_gb']:.2f} GB", *speeds]
        for name, peer, speeds in (("AP", ap, rates), ("L-BFGS", lbfgs, ["", ""]))
    ]
    header = ["CRFsuite", "F1", "Training", "Peak memory", "Tokens/s", "Tokens/s, bare `tag()`"]
    write_table(SPEED_PAGE, "peers", header, rows)
    _plot({name: r for name, r in chunkers.items() if not name.startswith(("joint", "tagger"))}, ap)


def _plot(results: dict[str, Result], peer: Result) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    names = {"phrase": "phrase (words alone)", "phrase_doc": "phrase (with tags)"}
    points = [(names.get(n, n), r["speed"] / r["peer_speed"], r["f"]) for n, r in results.items()]
    for name, speed, f_score in [*points, ("CRFsuite", 1, peer["f"])]:
        axes.scatter(speed, f_score, color="grey" if name == "CRFsuite" else "tab:blue")
        shift = (0, -14 if name in ("perceptron", "filter_rank") else 7)
        axes.annotate(name, (speed, f_score), shift, textcoords="offset points", ha="center")
    axes.set(xscale="log", xlabel="Prediction speed, against CRFsuite", ylabel="CoNLL-2000 test F1")
    axes.margins(0.12)
    axes.xaxis.set_major_formatter("{x:g}×")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(ROOT / "docs" / "images" / "accuracy-speed.png", dpi=110)
