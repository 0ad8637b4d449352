"""`spacy-chunkers train`."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Annotated, Any, cast

import typer
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import loop
from spacy.training.initialize import init_nlp
from spacy.util import dot_to_dict, get_package_path, is_package, load_meta
from thinc.api import Config, ConfigValidationError
from wasabi import msg

from ..data.formats.docbin import write_docbin
from ..data.no_spans import no_spans_message
from ..data.running_text import retokenize as on_spacys_tokens
from ..errors import ChunkerError, check_choice
from ..pipeline.chunker import Chunker
from ..pipeline.reading.align import same_tokens
from ..pipeline.training import TrainableComponent
from .common import (
    DEFAULT_LANG,
    Encoding,
    Settings,
    blank_pipeline,
    needed_inputs,
    parse_settings,
    spans_keys,
    wrong_settings,
)
from .gold import Columns, GoldFormat, GoldKey, SkipBad, TagNames, TextKey, gold_options, load_gold
from .label_table import print_label_table

TAGGER = "perceptron_tagger"
FACTORIES = [
    *(f"{name}_chunker" for name in ("phrase", "pretrained", "english", "perceptron", "winnow")),
    *("svm_chunker", "joint_chunker", "filter_rank_chunker", TAGGER),
]


def train(
    context: typer.Context,
    data: Annotated[Path, typer.Argument(metavar="TRAIN", help="Gold data: a file or a folder.")],
    output: Annotated[Path, typer.Option(help="The folder for model-best and model-last.")],
    dev: Annotated[
        Path | None, typer.Option(help="Held-out data. By default, the last tenth of TRAIN.")
    ] = None,
    factory: Annotated[str, typer.Option(help=", ".join(FACTORIES))] = "phrase_chunker",
    lang: Annotated[str, typer.Option(help="The pipeline's language.")] = DEFAULT_LANG,
    spans_key: Annotated[str, typer.Option(help="The span group to learn.")] = "chunks",
    settings: Settings = None,
    tagger: Annotated[
        bool, typer.Option("--tagger", help="Train a tagger in front, to chunk raw text.")
    ] = False,
    columns: Columns = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
    format: GoldFormat = None,
    retokenize: Annotated[
        bool, typer.Option("--retokenize", help="Learn from natural text, not the gold tokens.")
    ] = False,
    text_key: TextKey = "text",
    gold_key: GoldKey = None,
    tag_names: TagNames = None,
    vectors: Annotated[
        str | None,
        typer.Option(metavar="NAME_OR_PATH", help="A pipeline whose word vectors to read."),
    ] = None,
) -> None:
    """Train a pipeline through spaCy's training loop, with no config file to write."""
    check_choice("--factory", factory, FACTORIES)
    if vectors is not None:
        _check_vectors(vectors, factory)
    nlp = blank_pipeline(lang)
    own = {} if factory == TAGGER else {"spans_key": spans_key}
    try:
        component = nlp.add_pipe(factory, config=own | dot_to_dict(parse_settings(settings)))
    except ConfigValidationError as error:
        raise wrong_settings(factory, error) from None
    assert isinstance(component, TrainableComponent)
    options = gold_options(
        context,
        spans_key=(spans_keys(nlp) or [spans_key])[0],
        nested=factory == TAGGER or component.learner.nested,
    )
    docs = load_gold(data, nlp, options)
    if factory != TAGGER and (message := no_spans_message(data, docs, options)):
        raise ChunkerError(message)
    if dev is not None:
        held = load_gold(dev, nlp, options)
    elif len(docs) < 2:
        raise ChunkerError(f"{data} has one Doc, so none can be held out. Give --dev.")
    else:
        cut = len(docs) * 9 // 10
        docs, held = docs[:cut], docs[cut:]
        msg.info(f"Holding out the last {len(held):,} Docs")
    component.check_label_counts(docs)
    given, docs = docs, docs + _copies_on_spacys_tokens(docs, nlp)

    with TemporaryDirectory() as scratch:
        # The chunker learns from the gold's tags, and is scored on its own tagger's.
        inputs = {"train": needed_inputs(nlp)}
        if tagger and factory != TAGGER:
            trained = cast(TrainableComponent, nlp.add_pipe(TAGGER, first=True)).fit(docs)
            blank = blank_pipeline(lang)
            blank.add_pipe(TAGGER).from_bytes(trained.to_bytes())  # type: ignore[attr-defined]
            blank.to_disk(Path(scratch, TAGGER))
        inputs["dev"] = needed_inputs(nlp)
        write_docbin(docs, Path(scratch, "train.spacy"))
        write_docbin(held, Path(scratch, "dev.spacy"))
        config = _make_config(nlp, component, inputs, Path(scratch))
        config["paths"]["vectors"] = vectors
        with _replacing_models(output) as folder:
            log = cast(IO, _Log(hidden=str(folder), shown=str(output)))
            loop.train(init_nlp(config), folder, stdout=log, stderr=sys.stderr)
    if isinstance(component, Chunker):
        scores = load_meta(output / loop.DIR_MODEL_BEST / "meta.json")["performance"]
        print_label_table(scores, key=component.key, only=component.only, train=given, dev=held)


def _check_vectors(name: str, factory: str) -> None:
    if factory != "phrase_chunker":
        raise ChunkerError(
            "Only phrase_chunker reads word vectors. Leave out --vectors or --factory."
        )
    meta = (get_package_path(name) if is_package(name) else Path(name)) / "meta.json"
    if not meta.is_file() or not load_meta(meta).get("vectors", {}).get("width"):
        raise ChunkerError(
            f"{name} is no spaCy pipeline with word vectors. Give one such as en_core_web_md, or "
            "make one from a file of vectors with `spacy init vectors`."
        )


def _copies_on_spacys_tokens(docs: list[Doc], nlp: Language) -> list[Doc]:
    """A UD treebank's tokens are not always spaCy's, so such sentences are learned both ways."""
    treebank = [doc for doc in docs if _is_from_ud(doc)]
    copies = [on_spacys_tokens(doc, nlp) for doc in treebank]
    return [copy for doc, copy in zip(treebank, copies, strict=True) if not same_tokens(doc, copy)]


def _is_from_ud(doc: Doc) -> bool:
    """Such a Doc has its real spacing, and universal tags as its tags."""
    tags, pos = doc.to_array(["TAG", "POS"]).reshape(-1, 2).T
    return not doc.has_unknown_spaces and bool(pos.all() and (tags == pos).all())


def _make_config(
    nlp: Language, component: TrainableComponent, inputs: dict[str, list[str]], scratch: Path
) -> Config:
    """One step per epoch, each evaluated, for as many epochs as the component's recipe asks."""
    config: Any = nlp.config.copy()
    config["paths"] |= {name: str(scratch / f"{name}.spacy") for name in inputs}
    config["corpora"] = {
        name: {"@readers": "spacy_chunkers.Corpus.v1", "path": f"${{paths.{name}}}", "inputs": own}
        for name, own in inputs.items()
    }
    frozen = [name for name in nlp.pipe_names if name != component.name]
    for name in frozen:
        config["components"][name] = {"source": str(scratch / name)}
    weights = dict.fromkeys(config["training"]["score_weights"])
    for key in spans_keys(nlp):
        weights |= {f"spans_{key}_f": 1.0, f"spans_{key}_p": 0.0, f"spans_{key}_r": 0.0}
        weights[f"spans_{key}_per_type"] = None
    if "tag_acc" in weights:
        weights["tag_acc"] = 0.0 if spans_keys(nlp) else 1.0
    config["training"] |= {
        "max_epochs": component.learner.epochs,
        "max_steps": 0,
        "patience": 0,
        "eval_frequency": 1,
        "batcher": {"@batchers": "spacy_chunkers.whole_corpus.v1"},
        "score_weights": weights,
        "frozen_components": frozen,
    }
    return Config().from_str(config.to_str(interpolate=False), interpolate=False)


@contextmanager
def _replacing_models(output: Path) -> Iterator[Path]:
    """A folder to train into, since spaCy empties its own first. On success, the models move."""
    is_new = not output.exists()
    output.mkdir(parents=True, exist_ok=True)
    try:
        with TemporaryDirectory(dir=output, prefix=".training-") as scratch:
            yield Path(scratch)
            for name in (loop.DIR_MODEL_BEST, loop.DIR_MODEL_LAST):
                _replace_folder((output / name).resolve(), Path(scratch, name))
    finally:
        if is_new:
            with suppress(OSError):  # it is not empty
                output.rmdir()


def _replace_folder(target: Path, new: Path) -> None:
    """`target` may be on another disk, so it stays until `new` lies whole beside it."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=target.parent, prefix=".replacing-") as beside:
        arrived = shutil.move(new, Path(beside, "new"))
        if target.exists():
            target.rename(Path(beside, "earlier"))
        Path(arrived).rename(target)


@dataclass
class _Log:
    """Standard output, naming the folder where the models end up."""

    hidden: str
    shown: str

    def write(self, text: str) -> int:
        return sys.stdout.write(text.replace(self.hidden, self.shown))

    def flush(self) -> None:
        sys.stdout.flush()
