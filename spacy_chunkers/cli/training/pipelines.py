"""The pipeline to train: a new one or a saved one, and what its chunker needs in front of it."""

from pathlib import Path
from typing import Any, cast

from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import get_package_path, is_package, load_meta
from thinc.api import ConfigValidationError
from wasabi import msg

from ... import bundles
from ...errors import ChunkerError
from ...pipeline.training import TrainableComponent
from ..common import (
    BUNDLED,
    blank_pipeline,
    load_pipeline,
    needed_inputs,
    writer_for,
    wrong_settings,
)

TAGGER = "perceptron_tagger"
#: These describe one run's gold, so a saved model's do not hold for the next.
_OF_THE_GOLD = ("annotated_labels=null", "coverage=1.0")
#: The bundled chunker as a tagger. Its chunks get a key of their own.
_BUNDLED_TAGS = "bundled_tags"
_FOR_TAGS = {"set_tags": True, "set_heads": False, "spans_key": "bundled_chunks"}


def new_pipeline(
    factory: str, lang: str, config: dict[str, Any]
) -> tuple[Language, TrainableComponent]:
    nlp = blank_pipeline(lang)
    try:
        return nlp, cast(TrainableComponent, nlp.add_pipe(factory, config=config))
    except ConfigValidationError as error:
        raise wrong_settings(factory, error) from None


def saved_pipeline(
    base: str, lang: str | None, spans_key: str | None, settings: list[str]
) -> tuple[Language, TrainableComponent]:
    nlp = load_pipeline(base, [*_OF_THE_GOLD, *settings], spans_key, lang=lang)
    chunker = writer_for(nlp, spans_key, base, finds_phrases=False)
    return nlp, cast(TrainableComponent, chunker)


def add_in_front(
    nlp: Language, docs: list[Doc], *, learns_tags: bool, is_nested: bool
) -> list[str]:
    """Add what a new chunker needs for raw text. Returns those that annotate in training too."""
    has_tags, annotating = any(doc.has_annotation("TAG") for doc in docs), []
    if learns_tags and has_tags:
        cast(TrainableComponent, nlp.add_pipe(TAGGER, first=True)).fit(docs)
    elif "TAG" in needed_inputs(nlp) and (is_nested or not has_tags):
        _add_bundled_tags(nlp)
        annotating.append(_BUNDLED_TAGS)
    if is_nested and not all(
        doc.has_annotation("SENT_START", require_complete=True) for doc in docs
    ):
        nlp.add_pipe("sentencizer", first=True)
        annotating.append("sentencizer")
    return annotating


def _add_bundled_tags(nlp: Language) -> None:
    if nlp.lang not in bundles.all_languages():
        raise ChunkerError(
            "This chunker reads tags, but there is no bundled tagger for the language "
            f"{nlp.lang!r}. Pass --tagger and gold that has tags, or train a phrase_chunker, with "
            "--overlaps longest if spans overlap."
        )
    msg.info(f"The chunker reads tags, which {BUNDLED[0]} will write for it")
    nlp.add_pipe(BUNDLED[0], name=_BUNDLED_TAGS, config=_FOR_TAGS, first=True)


def check_vectors(name: str, factory: str) -> None:
    if factory != "phrase_chunker":
        raise ChunkerError("Only phrase_chunker reads word vectors. Remove --vectors or --factory.")
    meta = (get_package_path(name) if is_package(name) else Path(name)) / "meta.json"
    if not meta.is_file() or not load_meta(meta).get("vectors", {}).get("width"):
        raise ChunkerError(
            f"{name} is not a spaCy pipeline with word vectors. Use one such as en_core_web_md, "
            "or make one from a file of vectors with `spacy init vectors`."
        )
