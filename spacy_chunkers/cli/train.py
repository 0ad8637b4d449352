"""`spacy-chunkers train`."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any

import typer
from spacy.language import Language
from spacy.util import dot_to_dict
from thinc.api import Config, ConfigValidationError
from wasabi import msg

from ..corpus.docbin import write_docbin
from ..errors import ChunkerError, check_choice
from ..pipeline.component import Component
from .common import Columns, Encoding, SkipBad, blank_pipeline, load_gold, needed_inputs, spans_keys

FACTORIES = [
    *(f"{name}_chunker" for name in ("phrase", "english", "perceptron", "winnow", "svm", "joint")),
    *("filter_rank_chunker", "perceptron_tagger"),
]


def train(
    data: Annotated[Path, typer.Argument(metavar="TRAIN", help="Gold data: CoNLL or DocBin.")],
    output: Annotated[Path, typer.Option(help="The folder for model-best and model-last.")],
    dev: Annotated[
        Path | None, typer.Option(help="Held-out data. By default, the last tenth of TRAIN.")
    ] = None,
    factory: Annotated[str, typer.Option(help=", ".join(FACTORIES))] = "phrase_chunker",
    lang: Annotated[str, typer.Option(help="The pipeline's language.")] = "en",
    spans_key: Annotated[str, typer.Option(help="The span group to learn.")] = "chunks",
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="A setting, such as model.order=2."),
    ] = None,
    tagger: Annotated[
        bool, typer.Option("--tagger", help="Train a tagger in front, to chunk raw text.")
    ] = False,
    columns: Columns = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
) -> None:
    """Train a pipeline through spaCy's training loop, with no config file to write."""
    from spacy.cli.train import train as spacy_train

    check_choice("--factory", factory, FACTORIES)
    nlp = blank_pipeline(lang)
    own = {} if factory == "perceptron_tagger" else {"spans_key": spans_key}
    try:
        nlp.add_pipe(factory, config=own | _parse_settings(settings or []))
    except ConfigValidationError as error:
        raise ChunkerError(f"{factory} does not take these settings. Mend --set.{error}") from None
    inputs = needed_inputs(nlp)
    if tagger and factory != "perceptron_tagger":
        nlp.add_pipe("perceptron_tagger", first=True)

    key = (spans_keys(nlp) or [spans_key])[0]
    options = {"columns": columns, "encoding": encoding, "skip_bad": skip_bad, "spans_key": key}
    docs = load_gold(data, nlp.vocab, **options)
    if dev is not None:
        held = load_gold(dev, nlp.vocab, **options)
    elif len(docs) < 2:
        raise ChunkerError(f"{data} has one Doc, so none can be held out. Give --dev.")
    else:
        cut = len(docs) * 9 // 10
        docs, held = docs[:cut], docs[cut:]
        msg.info(f"Holding out the last {len(held):,} Docs")
    with TemporaryDirectory() as folder:
        paths = {name: Path(folder, f"{name}.spacy") for name in ("train", "dev")}
        write_docbin(docs, paths["train"])
        write_docbin(held, paths["dev"])
        _make_config(nlp, inputs).to_disk(Path(folder, "config.cfg"))
        overrides = {f"paths.{name}": str(path) for name, path in paths.items()}
        spacy_train(Path(folder, "config.cfg"), output, overrides=overrides)


def _parse_settings(entries: list[str]) -> dict[str, Any]:
    values = {}
    for key, equals, text in (entry.partition("=") for entry in entries):
        if not key or not equals:
            raise ChunkerError(f"--set takes KEY=VALUE, such as model.epochs=5, not {key!r}.")
        try:
            values[key] = json.loads(text)
        except ValueError:
            values[key] = text
    return dot_to_dict(values)


def _make_config(nlp: Language, inputs: list[str]) -> Config:
    """One step per epoch, each evaluated, for as many epochs as the recipes ask."""
    config = nlp.config.copy()
    config["corpora"] = {
        name: {
            "@readers": "spacy_chunkers.Corpus.v1",
            "path": f"${{paths.{name}}}",
            "inputs": inputs,
        }
        for name in ("train", "dev")
    }
    epochs = max(pipe.learner.epochs for _, pipe in nlp.pipeline if isinstance(pipe, Component))
    weights = dict.fromkeys(config["training"]["score_weights"])
    for key in spans_keys(nlp):
        weights |= {f"spans_{key}_f": 1.0, f"spans_{key}_p": 0.0, f"spans_{key}_r": 0.0}
    if "tag_acc" in weights:
        weights["tag_acc"] = 0.0 if spans_keys(nlp) else 1.0
    config["training"] |= {
        "max_epochs": epochs,
        "max_steps": 0,
        "patience": 0,
        "eval_frequency": 1,
        "batcher": {"@batchers": "spacy_chunkers.whole_corpus.v1"},
        "score_weights": weights,
    }
    return config
