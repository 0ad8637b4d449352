"""The config that spaCy's training loop is run with."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from spacy.language import DEFAULT_CONFIG, Language
from thinc.api import Config

from ...pipeline.chunker import Chunker
from ...pipeline.training import TrainableComponent


def make_config(
    nlp: Language,
    component: TrainableComponent,
    *,
    inputs: dict[str, list[str]],
    annotating: Collection[str],
    is_saved: bool,
    scratch: Path,
) -> Config:
    """One step per epoch, each evaluated, for as many epochs as the component's recipe asks.

    `inputs` are those of each corpus. The `annotating` components run on the training data too.
    """
    config: Any = nlp.config.copy()
    blank, source = DEFAULT_CONFIG.copy(), str(scratch / "source")
    for section in ("paths", "system", "training", "initialize"):
        config[section] = blank[section]  # a saved pipeline's are those of its own training
    config["paths"] |= {name: str(scratch / f"{name}.spacy") for name in inputs}
    config["corpora"] = {
        name: {"@readers": "spacy_chunkers.Corpus.v1", "path": f"${{paths.{name}}}", "inputs": own}
        for name, own in inputs.items()
    }
    frozen = [name for name in nlp.component_names if name != component.name]
    sourced = nlp.component_names if is_saved else frozen
    if sourced:
        nlp.to_disk(source)
    for name in sourced:
        config["components"][name] = {"source": source}
    if is_saved:
        copying = {"@callbacks": "spacy.copy_from_base_model.v1", "tokenizer": source}
        config["initialize"]["before_init"] = copying | {"vocab": source}
    config["training"] |= {
        "max_epochs": component.learner.epochs,
        "max_steps": 0,
        "patience": 0,
        "eval_frequency": 1,
        "batcher": {"@batchers": "spacy_chunkers.whole_corpus.v1"},
        "score_weights": _score_weights(nlp, component),
        "frozen_components": frozen,
        "annotating_components": list(annotating),
    }
    return Config().from_str(config.to_str(interpolate=False), interpolate=False)


def _score_weights(nlp: Language, component: TrainableComponent) -> dict[str, float | None]:
    names = [
        score
        for name in nlp.component_names
        for score in nlp.get_pipe_meta(name).default_score_weights or ()
    ]
    weights: dict[str, float | None] = dict.fromkeys(names)
    if "tag_acc" in weights:
        weights["tag_acc"] = 0.0 if isinstance(component, Chunker) else 1.0
    if isinstance(component, Chunker):
        own = {"f": 1.0, "p": 0.0, "r": 0.0, "per_type": None}
        weights |= {f"spans_{component.key}_{name}": weight for name, weight in own.items()}
    return weights
