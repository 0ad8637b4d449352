"""A bundle's weights as learners. It imports numba."""

from dataclasses import asdict, dataclass
from typing import Any

from ..errors import check_choice
from ..learners.frozen_network.learner import STRUCTURE, FrozenNetwork
from ..learners.interface import Learner
from ..learners.saving import fill
from ..learners.settings import NetworkSettings, StackedSettings
from ..learners.span_pairs.learner import SpanPairs
from ..learners.span_pairs.outputs import LABELS
from ..learners.stacked.learner import Stacked
from ..storage import require
from . import Bundle, for_language


@dataclass(frozen=True)
class ShippedChunker:
    bundle: Bundle
    settings: NetworkSettings

    def shipped(self) -> Learner:
        return fill(FrozenNetwork(self.settings, self.bundle), self.bundle.chunker_state())

    def empty(self, structure: dict[str, Any]) -> Learner:
        """In format 1, the bundled chunker was a `phrase_chunker`. Such a saved model stays one."""
        if structure == STRUCTURE:
            return FrozenNetwork(self.settings, self.bundle)
        check_choice("tag_source of a pretrained chunker", structure["tag_source"], ["own"])
        settings = StackedSettings(
            **asdict(self.settings),
            pretrained=False,
            templates=structure["templates"],
            tagger_templates=structure["tagger_templates"],
        )
        return Stacked(settings, for_language)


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
                "network": chunker["weights"]["network"],
                "chunk_labels": chunker["labels"],
                "layers": phrases["layers"],
            }
        )
        require(phrases["network"] == learner.network.fingerprint, "layers, for another network")
        return learner

    def empty(self, structure: dict[str, Any]) -> Learner:
        return SpanPairs(self.bundle.text_rules)
