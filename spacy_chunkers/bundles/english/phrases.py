"""The learner behind `english_phrases`."""

from typing import Any

from ...learners.interface import Learner
from ...learners.span_pairs.learner import NestedLearner
from ...learners.span_pairs.outputs import LABELS
from ...storage import require, unpack
from .weights import PHRASE_LAYERS, WEIGHTS


class PhrasesBundle:
    def shipped(self) -> Learner:
        """The package holds the network once, with `english_chunker`. A saved model has a copy."""
        chunker, phrases = unpack(WEIGHTS.read_bytes()), unpack(PHRASE_LAYERS.read_bytes())
        learner = NestedLearner()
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
        return NestedLearner()
