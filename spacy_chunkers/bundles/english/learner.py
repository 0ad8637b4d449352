"""The learners behind `english_chunker`."""

from dataclasses import asdict, dataclass
from typing import Any

from ...errors import check_choice
from ...learners.abilities import Configurable
from ...learners.frozen_network.learner import STRUCTURE, NetworkLearner
from ...learners.interface import Learner
from ...learners.saving import fill
from ...learners.settings import EnglishSettings, PhraseSettings
from ...learners.stacked.learner import Phrase
from ...storage import unpack
from .weights import WEIGHTS


def _check_tag_source(tag_source: str) -> None:
    check_choice("tag_source of english_chunker", tag_source, ["own"])


class English(NetworkLearner, Configurable):
    def configure(self, tag_source: str = "own", **options: Any) -> None:
        _check_tag_source(tag_source)
        super().configure(**options)


@dataclass(frozen=True)
class EnglishBundle:
    settings: EnglishSettings

    def shipped(self) -> Learner:
        return fill(English(self.settings), unpack(WEIGHTS.read_bytes()))

    def empty(self, structure: dict[str, Any]) -> Learner:
        """In format 1, `english_chunker` was a `phrase_chunker`. Such a saved model stays one."""
        if structure == STRUCTURE:
            return English(self.settings)
        _check_tag_source(structure["tag_source"])
        settings = PhraseSettings(
            **asdict(self.settings),
            pretrained=False,
            templates=structure["templates"],
            tagger_templates=structure["tagger_templates"],
        )
        return Phrase(settings)
