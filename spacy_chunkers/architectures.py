"""The registered architectures. Each imports its learner, and so numba, only when built.

Their keys and defaults are the fields of a class in `learners/settings.py`.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

from spacy.util import registry
from thinc.api import Model

from . import bundles
from .kernels import lazily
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


@registry.architectures("spacy_chunkers.EnglishPhrases.v1")
def english_phrases() -> Model:
    from .bundles.models import ShippedPhrases

    return bundled_model(ShippedPhrases(bundles.load("english")))


@_architecture("Phrase.v1", keys.StackedSettings)
def phrase(settings: keys.StackedSettings) -> Model:
    """The only network that it knows is the English one."""
    from .learners.stacked.learner import Stacked

    return as_model(Stacked(settings, bundles.default_for))


@_architecture("Phrase.v2", keys.StackedSettings)
def phrase_in_any_language(settings: keys.StackedSettings) -> Model:
    from .learners.stacked.learner import Stacked

    return as_model(Stacked(settings, bundles.for_language))


def _plain(learner: str, module: str, settings_class: type) -> Callable[..., Model]:
    """The architecture of a learner that needs nothing but its settings."""

    @_architecture(f"{learner}.v1", settings_class)
    def build(settings: Any) -> Model:
        return as_model(getattr(lazily(f"learners.{module}"), learner)(settings))

    return build


perceptron = _plain("Perceptron", "perceptron.learners", keys.PerceptronSettings)
perceptron_tagger = _plain("PerceptronTagger", "perceptron.learners", keys.TaggerSettings)
winnow = _plain("Winnow", "winnow.learner", keys.WinnowSettings)
svm = _plain("SVM", "svm.learner", keys.SVMSettings)
joint = _plain("Joint", "joint.learner", keys.JointSettings)
filter_rank = _plain("FilterRank", "filter_rank.learner", keys.FilterRankSettings)
