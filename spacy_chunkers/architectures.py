"""The registered architectures. Each imports its learner, and so numba, only when built."""

import inspect
from collections.abc import Callable
from importlib import import_module
from typing import Any

from spacy.util import registry
from thinc.api import Model

from .models import settings
from .models.interface import as_model


def _register(name: str, module: str, settings_class: type) -> Callable[..., Model]:
    """Register the learner `name`, with its settings class's fields as config keys."""

    def build(**options: Any) -> Model:
        checked = settings_class(**options)
        return as_model(getattr(import_module(module, __package__), name)(checked))

    signature = inspect.signature(settings_class).replace(return_annotation=Model)
    build.__signature__ = signature  # type: ignore[attr-defined]
    build.__annotations__ = {key: value.annotation for key, value in signature.parameters.items()}
    return registry.architectures(f"spacy_chunkers.{name}.v1")(build)


perceptron = _register("Perceptron", ".models.chain.learners", settings.PerceptronSettings)
perceptron_tagger = _register("PerceptronTagger", ".models.chain.learners", settings.TaggerSettings)
winnow = _register("Winnow", ".models.winnow.learner", settings.WinnowSettings)
svm = _register("SVM", ".models.svm.learner", settings.SVMSettings)
joint = _register("Joint", ".models.joint.learner", settings.JointSettings)
filter_rank = _register("FilterRank", ".models.filter_rank.learner", settings.FilterRankSettings)
phrase = _register("Phrase", ".models.phrase.learner", settings.PhraseSettings)
english = _register("English", ".english.learner", settings.EnglishSettings)
