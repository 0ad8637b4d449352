"""The factories. A function's parameters are its config keys. See `pipeline/settings.py`.

spaCy imports this module in every process that makes a pipeline, so it must stay light:
nothing it imports may import numba.
"""

from collections.abc import Callable, Sequence
from dataclasses import MISSING, fields
from functools import wraps
from inspect import signature
from typing import Any

from spacy.language import Language
from thinc.api import Model

from . import architectures  # noqa: F401 (registers them)
from .gold import corpus  # noqa: F401 (registers the reader)
from .gold.fit_items import gold_for_fit
from .pipeline import scoring, tokenizer  # noqa: F401 (registers the scorers and the tokenizer)
from .pipeline.chunker import Chunker
from .pipeline.component import Component
from .pipeline.declarations import DEFAULT_KEY, declare
from .pipeline.merger import ChunkMerger
from .pipeline.phrase_finder import PhraseFinder
from .pipeline.settings import ComponentSettings, Scorer
from .pipeline.tagger import Tagger
from .pipeline.triple_groups import PHRASES_KEY

_DEFAULTS = {
    key.name: key.default for key in fields(ComponentSettings) if key.default is not MISSING
}
_SPAN_WEIGHTS: dict[str, float | None] = {
    "spans_chunks_f": 1.0,
    "spans_chunks_p": 0.0,
    "spans_chunks_r": 0.0,
    "spans_chunks_per_type": None,
}


def make_pretrained_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    scorer: Scorer,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    set_heads: bool,
    noun_chunks: bool,
    possessives: str,
    set_ents: bool,
    keep_ents: bool,
    annotated_labels: list[str] | None,
    coverage: float,
    recall_bias: float,
    tag_source: str,
    set_tags: bool,
    respect_ents: bool,
    n_threads: int,
    known_terms: list[str] | None,
) -> Chunker:
    """Also makes `english_chunker` and `transformer_chunker`. See `learners/pretrained_chunker`."""
    settings = ComponentSettings(
        nlp=nlp,
        name=name,
        model=model,
        scorer=scorer,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        set_heads=set_heads,
        noun_chunks=noun_chunks,
        possessives=possessives,
        set_ents=set_ents,
        keep_ents=keep_ents,
        annotated_labels=annotated_labels,
        coverage=coverage,
        recall_bias=recall_bias,
        tag_source=tag_source,
        set_tags=set_tags,
        respect_ents=respect_ents,
        n_threads=n_threads,
        known_terms=known_terms,
    )
    return Chunker(settings, read_items=gold_for_fit)


def make_phrase_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    scorer: Scorer,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    set_heads: bool,
    noun_chunks: bool,
    possessives: str,
    set_ents: bool,
    keep_ents: bool,
    annotated_labels: list[str] | None,
    coverage: float,
    recall_bias: float,
    tag_source: str,
    set_tags: bool,
    respect_ents: bool,
    known_terms: list[str] | None,
) -> Chunker:
    """The model is in `learners/phrase_chunker`."""
    settings = ComponentSettings(
        nlp=nlp,
        name=name,
        model=model,
        scorer=scorer,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        set_heads=set_heads,
        noun_chunks=noun_chunks,
        possessives=possessives,
        set_ents=set_ents,
        keep_ents=keep_ents,
        annotated_labels=annotated_labels,
        coverage=coverage,
        recall_bias=recall_bias,
        tag_source=tag_source,
        set_tags=set_tags,
        respect_ents=respect_ents,
        known_terms=known_terms,
    )
    return Chunker(settings, read_items=gold_for_fit)


def make_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    scorer: Scorer,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    set_heads: bool,
    noun_chunks: bool,
    possessives: str,
    set_ents: bool,
    keep_ents: bool,
    annotated_labels: list[str] | None,
    coverage: float,
    recall_bias: float,
) -> Chunker:
    """Makes the perceptron, Winnow and SVM chunkers. The models are in `learners/papers`."""
    settings = ComponentSettings(
        nlp=nlp,
        name=name,
        model=model,
        scorer=scorer,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        set_heads=set_heads,
        noun_chunks=noun_chunks,
        possessives=possessives,
        set_ents=set_ents,
        keep_ents=keep_ents,
        annotated_labels=annotated_labels,
        coverage=coverage,
        recall_bias=recall_bias,
    )
    return Chunker(settings, read_items=gold_for_fit)


def make_filter_rank_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    scorer: Scorer,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    set_heads: bool,
    noun_chunks: bool,
    possessives: str,
    set_ents: bool,
    keep_ents: bool,
    annotated_labels: list[str] | None,
    coverage: float,
    recall_bias: float,
    nested: bool,
) -> Chunker:
    """The model is in `learners/papers/filter_rank`."""
    settings = ComponentSettings(
        nlp=nlp,
        name=name,
        model=model,
        scorer=scorer,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        set_heads=set_heads,
        noun_chunks=noun_chunks,
        possessives=possessives,
        set_ents=set_ents,
        keep_ents=keep_ents,
        annotated_labels=annotated_labels,
        coverage=coverage,
        recall_bias=recall_bias,
        nested=nested,
    )
    return Chunker(settings, read_items=gold_for_fit)


def make_joint_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    scorer: Scorer,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    set_heads: bool,
    noun_chunks: bool,
    possessives: str,
    set_ents: bool,
    keep_ents: bool,
    annotated_labels: list[str] | None,
    coverage: float,
    recall_bias: float,
    overwrite: bool,
) -> Chunker:
    """The model is in `learners/papers/joint`."""
    settings = ComponentSettings(
        nlp=nlp,
        name=name,
        model=model,
        scorer=scorer,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        set_heads=set_heads,
        noun_chunks=noun_chunks,
        possessives=possessives,
        set_ents=set_ents,
        keep_ents=keep_ents,
        annotated_labels=annotated_labels,
        coverage=coverage,
        recall_bias=recall_bias,
        overwrite=overwrite,
    )
    return Chunker(settings, read_items=gold_for_fit)


def make_english_phrases(
    nlp: Language,
    name: str,
    *,
    model: Model,
    scorer: Scorer,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    set_heads: bool,
    n_threads: int,
) -> PhraseFinder:
    """The model is in `learners/english_phrases`."""
    settings = ComponentSettings(
        nlp=nlp,
        name=name,
        model=model,
        scorer=scorer,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        set_heads=set_heads,
        n_threads=n_threads,
    )
    return PhraseFinder(settings)


def make_tagger(
    nlp: Language,
    name: str,
    *,
    model: Model,
    scorer: Scorer,
    overwrite: bool,
) -> Tagger:
    """The model is in `learners/papers/perceptron`."""
    settings = ComponentSettings(
        nlp=nlp, name=name, model=model, scorer=scorer, overwrite=overwrite
    )
    return Tagger(settings)


def _register(
    factory: str,
    architecture: str,
    make: Callable[..., Component],
    *,
    requires: Sequence[str] = (),
    assigns: Sequence[str] = ("doc.spans",),
    weights: dict[str, float | None] = _SPAN_WEIGHTS,
    **own_defaults: Any,
) -> None:
    """spaCy checks a config against the parameters of `make`, and refuses other keys."""

    @wraps(make)
    def make_and_declare(nlp: Language, name: str, **values: Any) -> Component:
        component = make(nlp, name, **values)
        declare(factory, requires=component.requires(), assigns=component.assigns())
        return component

    keys = signature(make).parameters
    defaults = {
        "model": {"@architectures": f"spacy_chunkers.{architecture}"},
        **{key: default for key, default in _DEFAULTS.items() if key in keys},
        "scorer": {"@scorers": "spacy_chunkers.chunker_scorer.v1"},
        **own_defaults,
    }
    Language.factory(
        factory,
        func=make_and_declare,
        default_config=defaults,
        requires=list(requires),
        assigns=list(assigns),
        default_score_weights=weights,
    )


_register("english_chunker", "English.v1", make_pretrained_chunker)
_register("pretrained_chunker", "Pretrained.v1", make_pretrained_chunker)
_register("transformer_chunker", "Transformer.v1", make_pretrained_chunker)
_register("phrase_chunker", "Phrase.v3", make_phrase_chunker)
_register("perceptron_chunker", "Perceptron.v1", make_chunker, requires=["token.tag"])
_register("winnow_chunker", "Winnow.v1", make_chunker, requires=["token.tag"])
_register("svm_chunker", "SVM.v1", make_chunker, requires=["token.tag"])
_register("filter_rank_chunker", "FilterRank.v1", make_filter_rank_chunker, requires=["token.tag"])
_register(
    "joint_chunker",
    "Joint.v1",
    make_joint_chunker,
    assigns=["doc.spans", "token.tag"],
    weights=_SPAN_WEIGHTS | {"tag_acc": 0.0},
    labels=["NP"],
)
_register(
    "english_phrases",
    "EnglishPhrases.v1",
    make_english_phrases,
    assigns=PhraseFinder.ASSIGNS,
    weights={},
    spans_key=PHRASES_KEY,
)
_register(
    "perceptron_tagger",
    "PerceptronTagger.v1",
    make_tagger,
    assigns=["token.tag"],
    weights={"tag_acc": 1.0},
    scorer={"@scorers": "spacy_chunkers.tagger_scorer.v1"},
)


@Language.factory(
    "merge_chunks",
    requires=["doc.spans"],
    retokenizes=True,
    default_config={"spans_key": DEFAULT_KEY, "labels": ["NP"]},
)
def make_merger(
    nlp: Language, name: str, *, spans_key: str, labels: list[str] | None
) -> ChunkMerger:
    return ChunkMerger(spans_key=spans_key, labels=labels)
