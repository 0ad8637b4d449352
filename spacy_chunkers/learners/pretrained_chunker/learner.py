"""The learner around a pretrained network."""

from collections.abc import Sequence, Set
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...arrays import Labelled, Prediction, Sentences, concatenate_predictions
from ...encoders.interface import Encoder
from ...encoders.network.interface import ScoringNetwork
from ...encoders.network.network import INPUTS, Network
from ...encoders.network.relay import Relay
from ...encoders.pieces import WordPieces
from ...errors import ChunkerError, check_choice
from ...features.text_rules import (
    MANY_LANGUAGES,
    MANY_SCRIPTS,
    PARAGRAPHS,
    LineWords,
    RulesVersion,
    TextRules,
    check_rules_version,
)
from ...features.weights import WeightTable
from ...kernels.simd import padded
from ...storage import State, require
from ...threads import Steps, finished
from ..abilities import (
    Configurable,
    Pretrained,
    ReadsRunningText,
    RunsANetwork,
    TakesPartialGold,
    TradesPrecision,
)
from ..batch import BatchLearner
from ..settings import NetworkSettings
from ..span_crf.calibration import load_calibration
from ..span_crf.model import SpanModel
from ..span_crf.some_labels import with_unmarked_labels
from .corrections import TEMPLATES
from .model import OWN_TEMPLATES, NetworkModel, predicting, trained

STRUCTURE = {"network": "bilstm"}
#: Tokens that are scored and decoded together.
SLAB = 8192


def _further_inputs(network: ScoringNetwork) -> tuple[str, ...]:
    """What training adds reads more than the network alone does."""
    of_pieces = (network.pieces or WordPieces).inputs
    of_corrections = [name for name in TEMPLATES.attributes if name != "tag"]
    read = (*network.inputs, *of_pieces, *OWN_TEMPLATES.attributes, *of_corrections)
    return tuple(dict.fromkeys(read))


def _rules_version_of(state: State) -> int:
    if "rules_version" in state:
        return check_rules_version(state["rules_version"], max(RulesVersion))
    # Version 0.4 and earlier did not save it.
    if "line_words" in state["network"]:
        return RulesVersion.MANY_LANGUAGES
    if state["network"].get("reads_documents"):
        return RulesVersion.LINES
    return RulesVersion.PARAGRAPHS


class FrozenNetwork(
    BatchLearner, Configurable, ReadsRunningText, RunsANetwork, TakesPartialGold, TradesPrecision
):
    """The network is trained elsewhere, and loaded. Training here leaves it as it is."""

    resumable = True

    def __init__(self, settings: NetworkSettings, bundle: Pretrained) -> None:
        self.settings, self.gives_scores, self._bundle = settings, settings.probabilities, bundle
        super().__init__()

    def configure(self, tag_source: str = "own", **options: Any) -> None:
        check_choice("tag_source of a pretrained chunker", tag_source, ["own"])
        super().configure(**options)

    def clear(self) -> None:
        super().clear()
        self.inputs, self.text_rules = INPUTS, PARAGRAPHS
        self._rules_version: int = RulesVersion.PARAGRAPHS

    def extend(self, labels: Sequence[str] = (), tags: Sequence[str] = ()) -> None:
        """Training starts here."""
        self.check_annotated(labels)
        super().extend(labels, tags)
        if self._base is not None:
            self.inputs = _further_inputs(self._base.network)

    @property
    def format_version(self) -> int:  # type: ignore[override]
        model = self.solve_if_needed()
        if model is None:
            return 2
        if self._rules_version >= RulesVersion.MANY_SCRIPTS:
            return 5
        if model.network.pieces is not None:
            return 4
        has_newer_rules = self._rules_version > RulesVersion.PARAGRAPHS
        return 3 if model.pieces is not None or has_newer_rules else 2

    def structure(self) -> dict[str, Any]:
        return STRUCTURE

    def scored_labels(self, in_gold: Set[str]) -> Set[str] | None:
        model = self.solve_if_needed()
        annotated = self.annotated or model.annotated
        own = self.labels[model.network.n_labels :]
        return {*annotated, *(in_gold & set(own))} if annotated else None

    def _decide_annotated(self, data: Labelled, base: NetworkModel) -> tuple[str, ...] | None:
        """Gold that uses one of the network's labels is complete. An earlier decision stands."""
        if self.annotated is not None:
            return tuple(self.annotated)
        if self.are_all_new(names := self.labels_in(data)):
            return tuple(sorted(names))
        built_in = set(self.labels[: base.network.n_labels])
        if base.annotated is None or (names & built_in) - set(base.annotated):
            return None
        earlier = base.annotated or set(self.labels) - built_in
        return tuple(sorted({*earlier, *names}))

    def solve(self, data: Labelled, base: NetworkModel | None) -> NetworkModel:
        if base is None:
            raise ChunkerError("This model has no network to build on. Load a bundled model first.")
        data, names = data.canonical(), self._decide_annotated(data, base)
        annotated = [i for i, name in enumerate(self.labels) if names is None or name in names]
        if not annotated:
            return base
        if len(annotated) < len(self.labels):
            steps = predicting(
                base, data.sentences, gives_scores=False, recall_bias=0.0, relay=None
            )
            predicted = finished(steps).spans
            data = with_unmarked_labels(data, predicted, annotated)
        base = replace(base, pieces=base.pieces or self._pieces_for(base.network), annotated=names)
        return trained(base, data, annotated, settings=self.settings, coverage=self.coverage)

    def _pieces_for(self, network: ScoringNetwork) -> Encoder:
        return network.pieces or WordPieces(self._bundle.pieces_state)

    def apply(self, model: NetworkModel, sentences: Sentences) -> Prediction:
        return finished(self._applying(model, sentences, None))

    def predicting(self, sentences: Sentences, relay: Relay | None) -> Steps[Prediction]:
        return self._applying(self.solve_if_needed(), sentences, relay)

    def _applying(
        self, model: NetworkModel, sentences: Sentences, relay: Relay | None
    ) -> Steps[Prediction]:
        slabs, parts = list(sentences.slabs(SLAB)), []
        for slab in slabs:
            steps = predicting(
                model,
                slab,
                gives_scores=self.gives_scores,
                recall_bias=self.recall_bias,
                relay=relay,
            )
            parts.append((yield from steps))
        return concatenate_predictions(parts, slabs)

    def get_state(self) -> State:
        model = self.solve_if_needed()
        corrections = model.corrections
        state = {
            "rules_version": int(self._rules_version),
            "network": model.network.state,
            "calibration": np.array(model.calibration, np.float32),
        }
        if model.pieces is None:
            return state | {"adapter": corrections and corrections.sparse.to_state()}
        return state | {
            "pieces": model.pieces.get_state(),
            "corrections": corrections and corrections.to_state(),
            "own": model.own and model.own.to_state(),
            "annotated": model.annotated,
        }

    def _load_network(self, state: State) -> ScoringNetwork:
        return Network(state, len(self.tags))

    def set_state(self, state: State) -> None:
        network = self._load_network(state["network"])
        require(network.n_labels <= len(self.labels), "labels")
        model, self.inputs = NetworkModel(network, load_calibration(state)), network.inputs
        if "pieces" in state:
            model, self.inputs = self._with_further_training(model, state), _further_inputs(network)
        elif state["adapter"] is not None:  # format 2
            n_labels = len(self.labels)
            sparse = WeightTable.from_state(state["adapter"], 1 + 4 * n_labels)
            dense = np.zeros((0, padded(1 + 4 * n_labels)), np.float32)
            model = replace(model, corrections=SpanModel(TEMPLATES, n_labels, sparse, dense))
        self.start_from(model)
        self._rules_version = _rules_version_of(state)
        self.text_rules = self._rules_for(network)

    def _rules_for(self, network: ScoringNetwork) -> TextRules:
        if self._rules_version == RulesVersion.PARAGRAPHS:
            return PARAGRAPHS
        if self._rules_version == RulesVersion.LINES:
            return self._bundle.text_rules
        lists = {name: frozenset(words) for name, words in network.state["line_words"].items()}
        rules = (
            MANY_LANGUAGES if self._rules_version == RulesVersion.MANY_LANGUAGES else MANY_SCRIPTS
        )
        return replace(rules, line_words=LineWords(**lists))

    def _with_further_training(self, model: NetworkModel, state: State) -> NetworkModel:
        annotated = None if state["annotated"] is None else tuple(state["annotated"])
        require(all(isinstance(name, str) for name in annotated or ()), "labels")
        pieces = self._pieces_for(model.network)
        pieces.set_state(state["pieces"])
        model = replace(model, pieces=pieces, annotated=annotated)
        load = partial(SpanModel.from_state, n_dense=model.n_dense)
        if state["corrections"] is not None:
            corrections = load(state["corrections"], TEMPLATES, most_labels=len(self.labels))
            require(corrections.n_labels >= model.network.n_labels, "labels")
            model = replace(model, corrections=corrections)
        if state["own"] is not None:
            n_own = len(self.labels) - model.n_first_labels
            model = replace(model, own=load(state["own"], OWN_TEMPLATES, most_labels=n_own))
        return model
