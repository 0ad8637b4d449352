"""The factories. Their keys and defaults are the fields of a class in `pipeline/settings.py`.

spaCy imports this module in every process that makes a pipeline, so it must stay light:
nothing it imports may import numba.
"""

from collections.abc import Callable, Sequence
from dataclasses import MISSING, fields
from functools import wraps
from typing import Any

from spacy.language import Language

from . import architectures  # noqa: F401 (registers them)
from .data import training  # noqa: F401 (registers the reader)
from .data.fit_items import gold_for_fit
from .pipeline import scoring  # noqa: F401 (registers the scorers)
from .pipeline import settings as keys
from .pipeline.chunker import Chunker
from .pipeline.component import Component
from .pipeline.declarations import DEFAULT_KEY, declare
from .pipeline.merger import ChunkMerger
from .pipeline.phrase_finder import PhraseFinder
from .pipeline.tagger import Tagger
from .pipeline.triples import PHRASES_KEY

_SPAN_WEIGHTS: dict[str, float | None] = {
    "spans_chunks_f": 1.0,
    "spans_chunks_p": 0.0,
    "spans_chunks_r": 0.0,
    "spans_chunks_per_type": None,
}


def make_chunker(settings: keys.ChunkerSettings) -> Chunker:
    return Chunker(keys.AllChunkerSettings(**vars(settings)), read_items=gold_for_fit)


def make_english_phrases(settings: keys.ThreadedSettings) -> PhraseFinder:
    return PhraseFinder(settings)


def make_tagger(settings: keys.TagWriterSettings) -> Tagger:
    return Tagger(settings)


def _register(
    factory: str,
    architecture: str,
    settings_class: type,
    *,
    make: Callable[[Any], Component] = make_chunker,
    requires: Sequence[str] = (),
    assigns: Sequence[str] = ("doc.spans",),
    weights: dict[str, float | None] = _SPAN_WEIGHTS,
    **own_defaults: Any,
) -> None:
    """spaCy checks a config against the class that the factory wraps, and refuses other keys."""

    @wraps(settings_class, assigned=(), updated=())
    def make_component(nlp: Language, name: str, **values: Any) -> Component:
        component = make(settings_class(nlp=nlp, name=name, **values))
        declare(factory, requires=component.requires(), assigns=component.assigns())
        return component

    defaults = {
        "model": {"@architectures": f"spacy_chunkers.{architecture}"},
        **{key.name: key.default for key in fields(settings_class) if key.default is not MISSING},
        "scorer": {"@scorers": "spacy_chunkers.chunker_scorer.v1"},
        **own_defaults,
    }
    Language.factory(
        factory,
        func=make_component,
        default_config=defaults,
        requires=list(requires),
        assigns=list(assigns),
        default_score_weights=weights,
    )


_register("english_chunker", "English.v1", keys.BundledChunkerSettings)
_register("pretrained_chunker", "Pretrained.v1", keys.BundledChunkerSettings)
_register("phrase_chunker", "Phrase.v2", keys.TextChunkerSettings)
_register("perceptron_chunker", "Perceptron.v1", keys.ChunkerSettings, requires=["token.tag"])
_register("winnow_chunker", "Winnow.v1", keys.ChunkerSettings, requires=["token.tag"])
_register("svm_chunker", "SVM.v1", keys.ChunkerSettings, requires=["token.tag"])
_register(
    "filter_rank_chunker", "FilterRank.v1", keys.NestingChunkerSettings, requires=["token.tag"]
)
_register(
    "joint_chunker",
    "Joint.v1",
    keys.JointChunkerSettings,
    assigns=["doc.spans", "token.tag"],
    weights=_SPAN_WEIGHTS | {"tag_acc": 0.0},
    labels=["NP"],
)
_register(
    "english_phrases",
    "EnglishPhrases.v1",
    keys.ThreadedSettings,
    make=make_english_phrases,
    assigns=PhraseFinder.ASSIGNS,
    weights={},
    spans_key=PHRASES_KEY,
)
_register(
    "perceptron_tagger",
    "PerceptronTagger.v1",
    keys.TagWriterSettings,
    make=make_tagger,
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
