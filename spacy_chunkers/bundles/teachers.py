"""The bundles' teachers as learners, for `transformer_chunker`. It imports numba."""

import warnings
from dataclasses import dataclass, replace
from typing import Any

from ..errors import ChunkerError
from ..learners.interface import Learner
from ..learners.saving import fill
from ..learners.settings import TeacherSettings
from ..learners.transformer_chunker.learner import FrozenTeacher
from . import DEFAULT, all_languages, load, teacher_bundles
from .models import advice_for


@dataclass(frozen=True)
class ShippedTeacher:
    """Its learner has no weights until a pipeline says which language to read."""

    settings: TeacherSettings
    lang: str | None = None

    def shipped(self) -> Learner:
        if self.lang is None:
            return self.empty({})
        return fill(self.empty({}), teacher_bundles()[self.lang].teacher_state(self.lang))

    def empty(self, structure: dict[str, Any]) -> Learner:
        bundle = load(DEFAULT) if self.lang is None else teacher_bundles()[self.lang]
        return FrozenTeacher(self.settings, bundle)

    def in_pipeline(self, lang: str, name: str) -> "ShippedTeacher":
        if lang not in teacher_bundles():
            raise ChunkerError(
                f"The encoder of '{name}' does not know the language {lang!r}. It knows: "
                f"{', '.join(sorted(teacher_bundles()))}. {advice_for(lang)}"
            )
        if lang not in all_languages():
            warnings.warn(
                f"The accuracy of '{name}' was not measured in the language {lang!r}. It uses "
                "layers that were trained on other languages, so check a sample of its chunks.",
                stacklevel=3,
            )
        return replace(self, lang=lang)
