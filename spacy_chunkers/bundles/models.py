"""A bundle's weights as learners. It imports numba."""

import warnings
from dataclasses import asdict, dataclass
from typing import Any

from ..errors import ChunkerError, check_choice
from ..learners.english_phrases.learner import NEWEST_RULES, SpanPairs
from ..learners.english_phrases.outputs import LABELS
from ..learners.interface import Learner
from ..learners.phrase_chunker.learner import PhraseLearner
from ..learners.pretrained_chunker.learner import STRUCTURE, FrozenNetwork
from ..learners.saving import fill
from ..learners.settings import NetworkSettings, PhraseSettings
from ..storage import require
from . import Bundle, all_languages, default_for, for_language, teacher_bundles

#: A pipeline of no one language.
_NO_LANGUAGE = ("xx", "")
_USE_THE_TEACHER = "Use transformer_chunker, which reads that language, or a model of your own."
_HOW_TO_TRAIN = (
    "Train one on a Universal Dependencies treebank: spacy-chunkers train TREEBANK.conllu "
    "--lang {lang} --set noun_chunks=true --output FOLDER"
)


def advice_for(lang: str) -> str:
    """How to get a chunker for a language."""
    if lang in all_languages():
        return f"Use {for_language(lang).chunker}, which supports that language."
    if lang in teacher_bundles():
        return f"{_USE_THE_TEACHER} {_HOW_TO_TRAIN.format(lang=lang)}"
    return _HOW_TO_TRAIN.format(lang=lang)


def _warn_of_other_language(bundle: Bundle, lang: str, name: str, advice: str) -> None:
    if lang not in (*bundle.languages, *_NO_LANGUAGE):
        warnings.warn(
            f"'{name}' reads {bundle.name.title()}, but the pipeline's language is {lang!r}, so "
            f"its results will be wrong. {advice}",
            stacklevel=3,
        )


@dataclass(frozen=True)
class ShippedChunker:
    bundle: Bundle
    settings: NetworkSettings

    def shipped(self) -> Learner:
        return fill(FrozenNetwork(self.settings, self.bundle), self.bundle.chunker_state())

    def empty(self, structure: dict[str, Any]) -> Learner:
        """In format 1, the bundled chunker was a `phrase_chunker`. Such a saved model stays one."""
        if "network" in structure:
            return FrozenNetwork(self.settings, self.bundle)
        check_choice("tag_source of a pretrained chunker", structure["tag_source"], ["own"])
        settings = PhraseSettings(
            **asdict(self.settings),
            pretrained=False,
            templates=structure["templates"],
            tagger_templates=structure["tagger_templates"],
        )
        return PhraseLearner(settings, default_for)

    def in_pipeline(self, lang: str, name: str) -> "ShippedChunker":
        _warn_of_other_language(self.bundle, lang, name, advice_for(lang))
        return self


@dataclass(frozen=True)
class ChunkerByLanguage(ShippedChunker):
    """Its learner has no weights until a pipeline says which language to read."""

    def shipped(self) -> Learner:
        return self.empty(STRUCTURE)

    def in_pipeline(self, lang: str, name: str) -> ShippedChunker:
        if lang not in all_languages():
            raise ChunkerError(
                f"'{name}' has no model for the language {lang!r}. It has: "
                f"{', '.join(all_languages())}. {advice_for(lang)}"
            )
        return ShippedChunker(for_language(lang), self.settings)


@dataclass(frozen=True)
class ShippedPhrases:
    bundle: Bundle

    def shipped(self) -> Learner:
        """A bundle holds the network once, with its chunker. A saved model has a copy."""
        chunker, phrases = self.bundle.chunker_state(), self.bundle.phrase_layers_state()
        learner = SpanPairs(self.bundle.text_rules)
        learner.labels, learner.tags = list(LABELS), chunker["tags"]
        learner.set_state(
            {
                "rules_version": NEWEST_RULES,
                "network": chunker["weights"]["network"],
                "chunk_labels": chunker["labels"],
                "layers": phrases["layers"],
            }
        )
        require(phrases["network"] == learner.network.fingerprint, "layers, for another network")
        return learner

    def empty(self, structure: dict[str, Any]) -> Learner:
        return SpanPairs(self.bundle.text_rules)

    def in_pipeline(self, lang: str, name: str) -> "ShippedPhrases":
        advice = "Remove it. For chunks in other languages, use pretrained_chunker."
        _warn_of_other_language(self.bundle, lang, name, advice)
        return self
