"""The registered architectures. Each imports its learner, and so numba, only when built.

Their keys and defaults are the fields of a class in `learners/settings.py`.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

from spacy.util import registry
from thinc.api import Model

from . import bundles
from .learners import settings as keys
from .learners.interface import as_model
from .learners.saving import bundled_model


def _architecture(name: str, settings_class: type) -> Callable[..., Callable[..., Model]]:
    """Register a function of the settings. spaCy checks a config against the wrapped class."""

    def register(build: Callable[[Any], Model]) -> Callable[..., Model]:
        @wraps(settings_class, assigned=(), updated=())
        def architecture(**values: Any) -> Model:
            return build(settings_class(**values))

        return registry.architectures(f"spacy_chunkers.{name}")(architecture)

    return register


@_architecture("English.v1", keys.NetworkSettings)
def english(settings: keys.NetworkSettings) -> Model:
    from .bundles.models import ShippedChunker

    return bundled_model(ShippedChunker(bundles.load("english"), settings))


@_architecture("Pretrained.v1", keys.NetworkSettings)
def pretrained(settings: keys.NetworkSettings) -> Model:
    from .bundles.models import ChunkerByLanguage

    return bundled_model(ChunkerByLanguage(bundles.load(bundles.DEFAULT), settings))


@_architecture("Transformer.v1", keys.TeacherSettings)
def transformer(settings: keys.TeacherSettings) -> Model:
    from .bundles.teachers import ShippedTeacher

    return bundled_model(ShippedTeacher(settings))


@registry.architectures("spacy_chunkers.EnglishPhrases.v1")
def english_phrases() -> Model:
    from .bundles.models import ShippedPhrases

    return bundled_model(ShippedPhrases(bundles.load("english")))


@_architecture("Phrase.v1", keys.PhraseSettings)
def phrase(settings: keys.PhraseSettings) -> Model:
    """The only network that it knows is the English one."""
    from .learners.phrase_chunker.learner import PhraseLearner

    return as_model(PhraseLearner(settings, bundles.default_for))


@_architecture("Phrase.v2", keys.PhraseSettings)
def phrase_in_fifteen_languages(settings: keys.PhraseSettings) -> Model:
    from .learners.phrase_chunker.learner import PhraseLearner

    return as_model(PhraseLearner(settings, bundles.among_first_languages))


@_architecture("Phrase.v3", keys.PhraseSettings)
def phrase_in_any_language(settings: keys.PhraseSettings) -> Model:
    from .learners.phrase_chunker.learner import PhraseLearner

    return as_model(PhraseLearner(settings, bundles.for_language))


@_architecture("Perceptron.v1", keys.PerceptronSettings)
def perceptron(settings: keys.PerceptronSettings) -> Model:
    from .learners.papers.perceptron.learners import Perceptron

    return as_model(Perceptron(settings))


@_architecture("PerceptronTagger.v1", keys.TaggerSettings)
def perceptron_tagger(settings: keys.TaggerSettings) -> Model:
    from .learners.papers.perceptron.learners import PerceptronTagger

    return as_model(PerceptronTagger(settings))


@_architecture("Winnow.v1", keys.WinnowSettings)
def winnow(settings: keys.WinnowSettings) -> Model:
    from .learners.papers.winnow.learner import Winnow

    return as_model(Winnow(settings))


@_architecture("SVM.v1", keys.SVMSettings)
def svm(settings: keys.SVMSettings) -> Model:
    from .learners.papers.svm.learner import SVM

    return as_model(SVM(settings))


@_architecture("Joint.v1", keys.JointSettings)
def joint(settings: keys.JointSettings) -> Model:
    from .learners.papers.joint.learner import Joint

    return as_model(Joint(settings))


@_architecture("FilterRank.v1", keys.FilterRankSettings)
def filter_rank(settings: keys.FilterRankSettings) -> Model:
    from .learners.papers.filter_rank.learner import FilterRank

    return as_model(FilterRank(settings))
