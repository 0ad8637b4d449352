"""The learner behind `english_chunker`, which starts from the bundled weights."""

from dataclasses import asdict
from importlib.resources import files
from typing import Any

from ..errors import check_choice
from ..features.hashing import Templates
from ..models.interface import Learner
from ..models.network.learner import STRUCTURE, NetworkLearner
from ..models.phrase.learner import Phrase
from ..models.settings import EnglishSettings, PhraseSettings
from ..storage import State, unpack

WEIGHTS = files(__package__) / "model.bin"


class English(NetworkLearner):
    pretrained = True

    def configure(self, tag_source: str = "own", **options: Any) -> None:
        check_choice("tag_source of english_chunker", tag_source, ["own"])
        super().configure(**options)

    def reset(self) -> None:
        self.loaded(unpack(WEIGHTS.read_bytes()))

    def loaded(self, state: State) -> Learner:
        if state["structure"] != STRUCTURE:
            return Format1English(self.settings).loaded(state)
        return super().loaded(state)


class Format1English(Phrase):
    """In format 1, `english_chunker` was a `phrase_chunker`. Such a saved model stays one."""

    pretrained = True

    def __init__(self, settings: EnglishSettings) -> None:
        self._english_settings = settings
        super().__init__(PhraseSettings(**asdict(settings)))

    def restarted(self) -> Learner:
        return English(self._english_settings)

    def loaded(self, state: State) -> Learner:
        if state["structure"] == STRUCTURE:
            return self.restarted().loaded(state)
        return super().loaded(state)

    def adopt(self, structure: dict[str, Any]) -> None:
        """The config of an `english_chunker` has no templates, so take them from the weights."""
        check_choice("tag_source of english_chunker", structure["tag_source"], ["own"])
        self.templates = Templates.parse(structure["templates"])
        self.tagger_templates = Templates.parse(structure["tagger_templates"])
        self.configure()
