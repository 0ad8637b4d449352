"""`spacy-chunkers train`."""

import json
import os
import sys
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Annotated, cast

import typer
from spacy.language import Language
from spacy.training import loop
from spacy.training.initialize import init_nlp
from spacy.util import dot_to_dict, load_meta

from ..errors import ChunkerError, check_choice
from ..formats.docbin import write_docbin
from ..gold.no_spans import no_spans_message
from ..pipeline.chunker import Chunker
from ..pipeline.declarations import DEFAULT_KEY
from ..pipeline.training import TrainableComponent
from .common import DEFAULT_LANG, Encoding, Settings, needed_inputs, parse_settings
from .gold import (
    Columns,
    GoldFormat,
    GoldKey,
    Overlaps,
    SkipBad,
    TagNames,
    TextKey,
    gold_options,
    load_gold,
)
from .languages import warn_of_another_language
from .training.config import make_config
from .training.data import copies_on_spacys_tokens, split
from .training.folders import Log, replacing_models
from .training.label_table import print_label_table, warn_of_partial_dev
from .training.pipelines import (
    TAGGER,
    add_in_front,
    check_vectors,
    new_pipeline,
    saved_pipeline,
)

DEFAULT_FACTORY, NESTING_FACTORY = "phrase_chunker", "filter_rank_chunker"
FACTORIES = [
    *(f"{name}_chunker" for name in ("phrase", "pretrained", "english", "perceptron", "winnow")),
    *("svm_chunker", "joint_chunker", "filter_rank_chunker", TAGGER),
]


def train(
    context: typer.Context,
    data: Annotated[
        list[Path], typer.Argument(metavar="TRAIN...", help="Gold data: files or folders.")
    ],
    output: Annotated[Path, typer.Option(help="The folder for model-best and model-last.")],
    dev: Annotated[
        Path | None, typer.Option(help="Held-out data. The default is the last tenth of TRAIN.")
    ] = None,
    factory: Annotated[
        str | None, typer.Option(help=f"{', '.join(FACTORIES)}. The default is the first.")
    ] = None,
    lang: Annotated[str | None, typer.Option(help="The language. The default is en.")] = None,
    spans_key: Annotated[
        str | None, typer.Option(help="The span group to learn. The default is chunks.")
    ] = None,
    settings: Settings = None,
    tagger: Annotated[
        bool,
        typer.Option(
            "--tagger",
            help="Also train a tagger and put it before the chunker, so that it can read raw text.",
        ),
    ] = False,
    columns: Columns = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
    format: GoldFormat = None,
    retokenize: Annotated[
        bool,
        typer.Option(
            "--retokenize",
            help="Train on spaCy's tokens of the natural text, not on the gold tokens.",
        ),
    ] = False,
    text_key: TextKey = "text",
    gold_key: GoldKey = None,
    tag_names: TagNames = None,
    vectors: Annotated[
        str | None,
        typer.Option(
            metavar="NAME_OR_PATH", help="A pipeline whose word vectors are used as features."
        ),
    ] = None,
    base: Annotated[
        str | None, typer.Option(metavar="MODEL", help="A saved pipeline to train further.")
    ] = None,
    encoder: Annotated[
        str | None,
        typer.Option(
            metavar="NAME_OR_PATH",
            help="A transformer to use as an encoder, such as FacebookAI/roberta-base.",
        ),
    ] = None,
    coverage: Annotated[
        float | None,
        typer.Option(help="The fraction of the true spans that the gold data annotates."),
    ] = None,
    nested: Annotated[bool, typer.Option("--nested", help="Learn nested spans.")] = False,
    overlaps: Overlaps = None,
) -> None:
    """Train a pipeline through spaCy's training loop, with no config file to write."""
    settings = [*_as_settings(encoder=encoder, coverage=coverage, nested=nested), *(settings or ())]
    if base is not None:
        if factory or vectors or encoder or nested or tagger:
            raise ChunkerError(
                "A saved model keeps its factory and its features. Remove --base, or --factory, "
                "--vectors, --encoder, --nested and --tagger."
            )
        nlp, component = saved_pipeline(base, lang, spans_key, settings)
    else:
        factory = _checked_factory(factory, vectors=vectors, encoder=encoder, nested=nested)
        own = {} if factory == TAGGER else {"spans_key": spans_key or DEFAULT_KEY}
        config = own | dot_to_dict(parse_settings(settings))
        nlp, component = new_pipeline(factory, lang or DEFAULT_LANG, config)
    options = gold_options(
        context,
        spans_key=getattr(component, "key", spans_key or DEFAULT_KEY),
        nested=factory == TAGGER or component.learner.nested,
    )
    files = [load_gold(path, nlp, options) for path in data]
    docs = list(chain.from_iterable(files))
    warn_of_another_language((doc.text for doc in docs), nlp.lang or "")
    if factory != TAGGER and (message := no_spans_message(data[0], docs, options)):
        raise ChunkerError(message)
    docs, held = split(files, data[0]) if dev is None else (docs, load_gold(dev, nlp, options))
    component.check_learnable(docs)
    all_docs = docs + copies_on_spacys_tokens(docs, nlp)

    # A chunker learns from the gold's tags if it can, and is scored on its own tagger's.
    annotating = nlp.pipe_names[: nlp.pipe_names.index(component.name)]
    if base is None and factory != TAGGER:
        annotating = add_in_front(nlp, all_docs, learns_tags=tagger, is_nested=nested)
    with nlp.select_pipes(enable=[*annotating, component.name]):
        inputs = {"train": needed_inputs(nlp)}
    inputs["dev"] = needed_inputs(nlp)
    with TemporaryDirectory() as scratch:
        write_docbin(all_docs, Path(scratch, "train.spacy"))
        write_docbin(held, Path(scratch, "dev.spacy"))
        config = make_config(
            nlp,
            component,
            inputs=inputs,
            annotating=annotating,
            is_saved=base is not None,
            scratch=Path(scratch),
        )
        config["paths"]["vectors"] = vectors
        _run(init_nlp(config), component, output)
    if isinstance(component, Chunker):
        scores = load_meta(output / loop.DIR_MODEL_BEST / "meta.json")["performance"]
        print_label_table(scores, key=component.key, only=component.only, train=docs, dev=held)
        warn_of_partial_dev(held, key=component.key, coverage=component.coverage)


def _as_settings(*, encoder: str | None, coverage: float | None, nested: bool) -> list[str]:
    if encoder is not None and os.path.isdir(encoder):
        encoder = os.path.abspath(encoder)
    given = {"model.encoder": encoder, "coverage": coverage, "nested": nested or None}
    return [f"{key}={json.dumps(value)}" for key, value in given.items() if value is not None]


def _checked_factory(
    factory: str | None, *, vectors: str | None, encoder: str | None, nested: bool
) -> str:
    factory = factory or (NESTING_FACTORY if nested else DEFAULT_FACTORY)
    check_choice("--factory", factory, FACTORIES)
    if nested and factory != NESTING_FACTORY:
        raise ChunkerError(
            f"Only {NESTING_FACTORY} learns nested spans. Remove --factory, or pass --overlaps "
            "longest instead of --nested."
        )
    if encoder is not None and factory != DEFAULT_FACTORY:
        raise ChunkerError(
            f"Only {DEFAULT_FACTORY} reads a transformer. Remove --encoder, or --factory and "
            "--nested."
        )
    if vectors is not None:
        check_vectors(vectors, factory)
    return factory


def _run(nlp: Language, component: TrainableComponent, output: Path) -> None:
    if nlp.get_pipe_config(component.name)["model"].get("encoder"):
        nlp.meta["requirements"] = ["spacy-chunkers[transformers]"]  # for `spacy package`
    with replacing_models(output) as folder:
        log = cast(IO, Log(hidden=str(folder), shown=str(output)))
        loop.train(nlp, folder, stdout=log, stderr=sys.stderr)
