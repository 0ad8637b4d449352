"""The learner around a pretrained network."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ...arrays import Labelled, Prediction, Sentences, in_slabs
from ...errors import ChunkerError
from ...features.attributes import MARK
from ...features.weights import WeightTable
from ...schemes import Scheme
from ...storage import State, load_array, require
from ..abilities import ReadsRunningText
from ..batch import BatchLearner
from ..settings import EnglishSettings
from . import adapter
from .bracketed_words import score_as_one_word
from .decoder import decode
from .network import INPUTS, Network
from .punctuation import Constraints, find_constraints

STRUCTURE = {"network": "bilstm"}
#: Tokens that are scored and decoded together.
SLAB = 8192


@dataclass(frozen=True)
class NetworkModel:
    network: Network
    #: See `decode`.
    calibration: tuple[float, float]
    #: What further training has learned.
    weights: WeightTable | None = None


def _run(
    network: Network, sentences: Sentences, constraints: Constraints
) -> tuple[np.ndarray, np.ndarray]:
    """Each token's chunk scores and word class."""
    scores, classes = network.run(sentences, constraints.joins)
    score_as_one_word(scores, sentences.column(MARK), constraints.partner, network.n_labels)
    return scores, classes


class NetworkLearner(BatchLearner, ReadsRunningText):
    """The network is trained elsewhere, and loaded. Training here leaves it as it is."""

    resumable = True
    format_version = 2

    def __init__(self, settings: EnglishSettings) -> None:
        self.settings, self.gives_scores = settings, settings.probabilities
        self.inputs = INPUTS
        super().__init__()

    def structure(self) -> dict[str, Any]:
        return STRUCTURE

    def solve(self, data: Labelled, base: NetworkModel | None) -> NetworkModel:
        if base is None:
            raise ChunkerError("This model has no network to build on. Use english_chunker's own.")
        data, network = data.canonical(), base.network
        if len(data.spans) and data.spans.label.min() >= network.n_labels:
            data = adapter.with_unmarked_labels(data, self.apply(base, data.sentences).spans)
        scores, classes = _run(network, data.sentences, find_constraints(data.sentences))
        weights = adapter.train_adapter(
            replace(data, sentences=data.sentences.with_columns({"tag": classes})),
            adapter.with_new_labels(scores, network.n_labels, len(self.labels)),
            Scheme("IOBES", len(self.labels)),
            base.weights,
            epochs=self.settings.epochs,
            seed=self.settings.seed,
        )
        return replace(base, weights=weights)

    def apply(self, model: NetworkModel, sentences: Sentences) -> Prediction:
        return in_slabs(partial(self._apply, model), sentences, SLAB)

    def _apply(self, model: NetworkModel, sentences: Sentences) -> Prediction:
        network, constraints = model.network, find_constraints(sentences)
        scores, classes = _run(network, sentences, constraints)
        n_labels = len(self.labels)
        scores = adapter.with_new_labels(scores, network.n_labels, n_labels)
        if model.weights is not None:
            tagged = sentences.with_columns({"tag": classes})
            learned = model.weights.scores(adapter.TEMPLATES, tagged)
            scores[:, : learned.shape[1]] += learned
        calibration = model.calibration if self.gives_scores else None
        spans = decode(scores, sentences.offsets, constraints, n_labels, calibration=calibration)
        return Prediction(
            spans, network.tag_of_class.take(classes), network.pos_of_class.take(classes)
        )

    def get_state(self) -> State:
        model = self.solve_if_needed()
        return {
            "network": model.network.state,
            "calibration": np.array(model.calibration, np.float32),
            "adapter": model.weights and model.weights.to_state(),
        }

    def set_state(self, state: State) -> None:
        network = Network(state["network"], len(self.tags))
        require(network.n_labels <= len(self.labels), "labels")
        slope, shift = load_array(state, "calibration", np.float32, (2,)).tolist()
        require(0 < slope < 5 and abs(shift) < 5, "calibration")
        weights = None
        if state["adapter"] is not None:
            weights = WeightTable.from_state(state["adapter"], 1 + 4 * len(self.labels))
        self.start_from(NetworkModel(network, (slope, shift), weights))
