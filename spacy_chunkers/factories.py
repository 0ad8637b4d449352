"""The factories and their default configs.

spaCy imports this module in every process that makes a pipeline, so it must stay light:
nothing it imports may import numba.
"""

import inspect
from collections.abc import Callable, Sequence
from typing import Any

from spacy.language import Language
from thinc.api import Model

from . import architectures  # noqa: F401 (registers them)
from .corpus import training  # noqa: F401 (registers the reader)
from .models.abilities import configure
from .models.interface import learner_of
from .pipeline.chunker import Chunker
from .pipeline.merger import ChunkMerger
from .pipeline.tagger import Tagger

Scorer = Callable[..., dict[str, Any]] | None
_SETTING_TYPES = {
    **{"model": Model, "scorer": Scorer, "labels": list[str] | None, "threshold": float},
    **dict.fromkeys(("spans_key", "possessives", "tag_source"), str),
    **dict.fromkeys(("noun_chunks", "set_ents", "set_tags", "respect_ents"), bool),
    **dict.fromkeys(("overwrite", "nested"), bool),
}


def _register_chunker(
    name: str, architecture: str, *, requires: Sequence[str] = (), tags: bool = False, **own: Any
) -> None:
    """Register a chunker factory, with `own` as its further settings and their defaults."""
    defaults = {
        "model": {"@architectures": f"spacy_chunkers.{architecture}.v1"},
        "spans_key": "chunks",
        "labels": None,
        "threshold": 0.0,
        "noun_chunks": False,
        "possessives": "split",
        "set_ents": False,
        "scorer": {"@scorers": "spacy_chunkers.chunker_scorer.v1"},
        **own,
    }

    def factory(nlp: Language, name: str, **settings: Any) -> Chunker:
        return make_chunker(nlp, name, **settings)

    # spaCy checks a config against the signature, so it lists this factory's settings alone.
    positional = list(inspect.signature(factory).parameters.values())[:2]
    keywords = [
        inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, annotation=_SETTING_TYPES[key])
        for key in defaults
    ]
    signature = inspect.Signature([*positional, *keywords], return_annotation=Chunker)
    factory.__signature__ = signature  # type: ignore[attr-defined]
    factory.__annotations__ = {key: value.annotation for key, value in signature.parameters.items()}
    Language.factory(
        name,
        requires=requires,
        assigns=["doc.spans", *(["token.tag"] if tags else [])],
        default_config=defaults,
        default_score_weights={
            "spans_chunks_f": 1.0,
            "spans_chunks_p": 0.0,
            "spans_chunks_r": 0.0,
            "spans_chunks_per_type": None,
            **({"tag_acc": 0.0} if tags else {}),
        },
        func=factory,
    )


def make_chunker(
    nlp: Language,
    name: str,
    *,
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
    return Chunker(nlp.vocab, model, name, **settings)


# The entry points of an editable install of an earlier release name these.
make_phrase_chunker = make_joint_chunker = make_filter_rank_chunker = make_chunker

_FROM_WORDS: dict[str, Any] = {"tag_source": "own", "set_tags": False, "respect_ents": False}
_register_chunker("english_chunker", "English", **_FROM_WORDS)
_register_chunker("phrase_chunker", "Phrase", **_FROM_WORDS)
_register_chunker("perceptron_chunker", "Perceptron", requires=["token.tag"])
_register_chunker("winnow_chunker", "Winnow", requires=["token.tag"])
_register_chunker("svm_chunker", "SVM", requires=["token.tag"])
_register_chunker("joint_chunker", "Joint", tags=True, labels=["NP"], overwrite=False)
_register_chunker("filter_rank_chunker", "FilterRank", requires=["token.tag"], nested=False)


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
    "merge_chunks",
    requires=["doc.spans"],
    retokenizes=True,
    default_config={"spans_key": "chunks", "labels": ["NP"]},
)
def make_merger(
    nlp: Language, name: str, *, spans_key: str, labels: list[str] | None
) -> ChunkMerger:
    return ChunkMerger(spans_key=spans_key, labels=labels)
