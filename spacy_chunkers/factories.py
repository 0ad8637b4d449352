"""The factories and their default configs.

spaCy imports this module in every process that makes a pipeline, so it must stay light:
nothing it imports may import numba.
"""

from collections.abc import Callable
from typing import Any

from spacy.language import Language
from thinc.api import Model

from . import architectures  # noqa: F401 (registers them)
from .corpus import training  # noqa: F401 (registers the reader)
from .models.interface import learner_of
from .pipeline.chunker import Chunker
from .pipeline.merger import ChunkMerger
from .pipeline.tagger import Tagger

Scorer = Callable[..., dict[str, Any]] | None


def _chunker_factory(name: str, architecture: str, *, tags: bool = False, **extra: Any) -> Any:
    return Language.factory(
        name,
        assigns=["doc.spans", *(["token.tag"] if tags else [])],
        default_config={
            "model": {"@architectures": f"spacy_chunkers.{architecture}.v1"},
            "spans_key": "chunks",
            "labels": None,
            "threshold": 0.0,
            "noun_chunks": False,
            "set_ents": False,
            "scorer": {"@scorers": "spacy_chunkers.chunker_scorer.v1"},
            **extra,
        },
        default_score_weights={
            "spans_chunks_f": 1.0,
            "spans_chunks_p": 0.0,
            "spans_chunks_r": 0.0,
            "spans_chunks_per_type": None,
            **({"tag_acc": 0.0} if tags else {}),
        },
    )


@_chunker_factory("perceptron_chunker", "Perceptron")
@_chunker_factory("winnow_chunker", "Winnow")
@_chunker_factory("svm_chunker", "SVM")
def make_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    noun_chunks: bool,
    set_ents: bool,
    scorer: Scorer,
) -> Chunker:
    return Chunker(
        nlp.vocab,
        model,
        name,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        noun_chunks=noun_chunks,
        set_ents=set_ents,
        scorer=scorer,
    )


@_chunker_factory("phrase_chunker", "Phrase", tag_source="own")
@_chunker_factory("english_chunker", "English", tag_source="own")
def make_phrase_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    tag_source: str,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    noun_chunks: bool,
    set_ents: bool,
    scorer: Scorer,
) -> Chunker:
    if tag_source != "own":
        learner_of(model).configure(tag_source=tag_source)
    return Chunker(
        nlp.vocab,
        model,
        name,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        noun_chunks=noun_chunks,
        set_ents=set_ents,
        scorer=scorer,
    )


@_chunker_factory("joint_chunker", "Joint", tags=True, labels=["NP"], overwrite=False)
def make_joint_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    overwrite: bool,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    noun_chunks: bool,
    set_ents: bool,
    scorer: Scorer,
) -> Chunker:
    return Chunker(
        nlp.vocab,
        model,
        name,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        noun_chunks=noun_chunks,
        set_ents=set_ents,
        overwrite=overwrite,
        scorer=scorer,
    )


@_chunker_factory("filter_rank_chunker", "FilterRank", nested=False)
def make_filter_rank_chunker(
    nlp: Language,
    name: str,
    *,
    model: Model,
    nested: bool,
    spans_key: str,
    labels: list[str] | None,
    threshold: float,
    noun_chunks: bool,
    set_ents: bool,
    scorer: Scorer,
) -> Chunker:
    if nested:
        learner_of(model).configure(nested=True)
    return Chunker(
        nlp.vocab,
        model,
        name,
        spans_key=spans_key,
        labels=labels,
        threshold=threshold,
        noun_chunks=noun_chunks,
        set_ents=set_ents,
        scorer=scorer,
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
    return Tagger(nlp.vocab, model, name, overwrite=overwrite, scorer=scorer)


@Language.factory(
    "merge_chunks", retokenizes=True, default_config={"spans_key": "chunks", "labels": ["NP"]}
)
def make_merger(
    nlp: Language, name: str, *, spans_key: str, labels: list[str] | None
) -> ChunkMerger:
    return ChunkMerger(spans_key=spans_key, labels=labels)
