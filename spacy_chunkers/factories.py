"""The factories and their default configs.

spaCy imports this module in every process that makes a pipeline, so it must stay light:
nothing it imports may import numba.
"""

from collections.abc import Callable
from typing import Any

from spacy.language import Language
from thinc.api import Model

from . import architectures  # noqa: F401 (registers them)
from .data import training  # noqa: F401 (registers the reader)
from .learners.abilities import configure
from .learners.interface import learner_of
from .pipeline.chunker import Chunker
from .pipeline.declarations import DEFAULT_KEY, declare
from .pipeline.merger import ChunkMerger
from .pipeline.phrase_finder import PhraseFinder
from .pipeline.tagger import Tagger
from .pipeline.triples import PHRASES_KEY

Scorer = Callable[..., dict[str, Any]] | None
_SCORE_WEIGHTS: dict[str, float | None] = {
    "spans_chunks_f": 1.0,
    "spans_chunks_p": 0.0,
    "spans_chunks_r": 0.0,
    "spans_chunks_per_type": None,
}


def _defaults(architecture: str, **own: Any) -> dict[str, Any]:
    return {
        "model": {"@architectures": f"spacy_chunkers.{architecture}.v1"},
        "spans_key": DEFAULT_KEY,
        "labels": None,
        "threshold": 0.0,
        "noun_chunks": False,
        "possessives": "split",
        "set_ents": False,
        "set_heads": True,
        "scorer": {"@scorers": "spacy_chunkers.chunker_scorer.v1"},
        **own,
    }


def make_chunker(
    nlp: Language,
    name: str,
    *,
    factory: str,
    model: Model,
    tag_source: str = "own",
    nested: bool = False,
    **settings: Any,
) -> Chunker:
    """The body of every chunker factory."""
    if tag_source != "own":
        configure(learner_of(model), tag_source=tag_source)
    if nested:
        configure(learner_of(model), nested=True)
    chunker = Chunker(nlp.vocab, model, name, **settings)
    chunker.followers.watch(nlp, chunker)
    declare(factory, requires=chunker.requires(), assigns=chunker.assigns())
    return chunker


@Language.factory(
    "english_chunker",
    assigns=["doc.spans"],
    default_config=_defaults(
        "English", tag_source="own", set_tags=False, respect_ents=False, annotated_labels=None
    ),
    default_score_weights=_SCORE_WEIGHTS,
)
def make_english_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    noun_chunks: bool,
    possessives: str,
    set_ents: bool,
    set_heads: bool,
    scorer: Scorer,
    tag_source: str,
    set_tags: bool,
    respect_ents: bool,
    annotated_labels: list[str] | None,
) -> Chunker:
    return make_chunker(
        nlp,
        name,
        factory="english_chunker",
        model=model,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        noun_chunks=noun_chunks,
        possessives=possessives,
        set_ents=set_ents,
        set_heads=set_heads,
        scorer=scorer,
        tag_source=tag_source,
        set_tags=set_tags,
        respect_ents=respect_ents,
        annotated_labels=annotated_labels,
    )


@Language.factory(
    "english_phrases",
    assigns=["doc.spans", "token.is_sent_start", "doc.sents"],
    default_config={
        "model": {"@architectures": "spacy_chunkers.EnglishPhrases.v1"},
        "spans_key": PHRASES_KEY,
        "labels": None,
        "threshold": 0.0,
        "set_heads": True,
        "scorer": {"@scorers": "spacy_chunkers.chunker_scorer.v1"},
    },
)
def make_english_phrases(
    nlp: Language,
    name: str,
    *,
    model: Model,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    set_heads: bool,
    scorer: Scorer,
) -> PhraseFinder:
    finder = PhraseFinder(
        nlp.vocab,
        model,
        name,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        set_heads=set_heads,
        scorer=scorer,
    )
    finder.followers.watch(nlp, finder)
    return finder


@Language.factory(
    "phrase_chunker",
    assigns=["doc.spans"],
    default_config=_defaults("Phrase", tag_source="own", set_tags=False, respect_ents=False),
    default_score_weights=_SCORE_WEIGHTS,
)
def make_phrase_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    noun_chunks: bool,
    possessives: str,
    set_ents: bool,
    set_heads: bool,
    scorer: Scorer,
    tag_source: str,
    set_tags: bool,
    respect_ents: bool,
) -> Chunker:
    return make_chunker(
        nlp,
        name,
        factory="phrase_chunker",
        model=model,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        noun_chunks=noun_chunks,
        possessives=possessives,
        set_ents=set_ents,
        set_heads=set_heads,
        scorer=scorer,
        tag_source=tag_source,
        set_tags=set_tags,
        respect_ents=respect_ents,
    )


@Language.factory(
    "perceptron_chunker",
    requires=["token.tag"],
    assigns=["doc.spans"],
    default_config=_defaults("Perceptron"),
    default_score_weights=_SCORE_WEIGHTS,
)
def make_perceptron_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    noun_chunks: bool,
    possessives: str,
    set_ents: bool,
    set_heads: bool,
    scorer: Scorer,
) -> Chunker:
    return make_chunker(
        nlp,
        name,
        factory="perceptron_chunker",
        model=model,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        noun_chunks=noun_chunks,
        possessives=possessives,
        set_ents=set_ents,
        set_heads=set_heads,
        scorer=scorer,
    )


@Language.factory(
    "winnow_chunker",
    requires=["token.tag"],
    assigns=["doc.spans"],
    default_config=_defaults("Winnow"),
    default_score_weights=_SCORE_WEIGHTS,
)
def make_winnow_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    noun_chunks: bool,
    possessives: str,
    set_ents: bool,
    set_heads: bool,
    scorer: Scorer,
) -> Chunker:
    return make_chunker(
        nlp,
        name,
        factory="winnow_chunker",
        model=model,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        noun_chunks=noun_chunks,
        possessives=possessives,
        set_ents=set_ents,
        set_heads=set_heads,
        scorer=scorer,
    )


@Language.factory(
    "svm_chunker",
    requires=["token.tag"],
    assigns=["doc.spans"],
    default_config=_defaults("SVM"),
    default_score_weights=_SCORE_WEIGHTS,
)
def make_svm_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    noun_chunks: bool,
    possessives: str,
    set_ents: bool,
    set_heads: bool,
    scorer: Scorer,
) -> Chunker:
    return make_chunker(
        nlp,
        name,
        factory="svm_chunker",
        model=model,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        noun_chunks=noun_chunks,
        possessives=possessives,
        set_ents=set_ents,
        set_heads=set_heads,
        scorer=scorer,
    )


@Language.factory(
    "joint_chunker",
    assigns=["doc.spans", "token.tag"],
    default_config=_defaults("Joint", labels=["NP"], overwrite=False),
    default_score_weights=_SCORE_WEIGHTS | {"tag_acc": 0.0},
)
def make_joint_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    noun_chunks: bool,
    possessives: str,
    set_ents: bool,
    set_heads: bool,
    scorer: Scorer,
    overwrite: bool,
) -> Chunker:
    return make_chunker(
        nlp,
        name,
        factory="joint_chunker",
        model=model,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        noun_chunks=noun_chunks,
        possessives=possessives,
        set_ents=set_ents,
        set_heads=set_heads,
        scorer=scorer,
        overwrite=overwrite,
    )


@Language.factory(
    "filter_rank_chunker",
    requires=["token.tag"],
    assigns=["doc.spans"],
    default_config=_defaults("FilterRank", nested=False),
    default_score_weights=_SCORE_WEIGHTS,
)
def make_filter_rank_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    noun_chunks: bool,
    possessives: str,
    set_ents: bool,
    set_heads: bool,
    scorer: Scorer,
    nested: bool,
) -> Chunker:
    return make_chunker(
        nlp,
        name,
        factory="filter_rank_chunker",
        model=model,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        noun_chunks=noun_chunks,
        possessives=possessives,
        set_ents=set_ents,
        set_heads=set_heads,
        scorer=scorer,
        nested=nested,
    )


@Language.factory(
    "perceptron_tagger",
    assigns=["token.tag"],
    default_config={
        "model": {"@architectures": "spacy_chunkers.PerceptronTagger.v1"},
        "overwrite": False,
        "scorer": {"@scorers": "spacy_chunkers.tagger_scorer.v1"},
    },
    default_score_weights={"tag_acc": 1.0},
)
def make_tagger(
    nlp: Language, name: str, *, model: Model, overwrite: bool, scorer: Scorer
) -> Tagger:
    tagger = Tagger(nlp.vocab, model, name, overwrite=overwrite, scorer=scorer)
    declare("perceptron_tagger", requires=tagger.requires(), assigns=tagger.assigns())
    return tagger


@Language.factory(
    "merge_chunks",
    requires=["doc.spans"],
    retokenizes=True,
    default_config={"spans_key": "chunks", "labels": ["NP"]},
)
def make_merger(
    nlp: Language, name: str, *, spans_key: str, labels: list[str] | None
) -> ChunkMerger:
    return ChunkMerger(spans_key=spans_key, labels=labels)
