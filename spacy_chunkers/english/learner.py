"""The learner behind `english_chunker`: `Phrase`, starting from the bundled weights."""

from dataclasses import asdict
from importlib.resources import files
from typing import Any

from ..errors import check_choice
from ..features.hashing import Templates
from ..models.phrase.learner import Phrase
from ..models.settings import EnglishSettings, PhraseSettings

WEIGHTS = files(__package__) / "model.bin"


class English(Phrase):
    pretrained = True

    def __init__(self, settings: EnglishSettings) -> None:
        super().__init__(PhraseSettings(**asdict(settings)))

    def configure(self, tag_source: str = "own", **options: Any) -> None:
        check_choice("tag_source of english_chunker", tag_source, ["own"])
        super().configure(tag_source, **options)

    def reset(self) -> None:
        self.from_bytes(WEIGHTS.read_bytes())

    def adopt(self, structure: dict[str, Any]) -> None:
        """Take the templates from the weights, so a saved pipeline outlives the bundled model."""
        self.templates = Templates.parse(structure["templates"])
        self.tagger_templates = Templates.parse(structure["tagger_templates"])
        self.configure(structure["tag_source"])
