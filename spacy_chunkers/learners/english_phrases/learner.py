"""The learner around a network and the phrase layers. Both are trained elsewhere."""

from typing import Any

import numpy as np

from ...arrays import Labelled, Sentences, Spans, ranges
from ...decoders.spans.bracketed_words import score_as_one_word
from ...decoders.spans.decoder import decoding
from ...encoders.network.network import INPUTS, Network
from ...encoders.network.relay import Relay
from ...features.attributes import GIVEN_START, MARK
from ...features.punctuation import find_constraints
from ...features.text_rules import TextRules, check_rules_version
from ...storage import State, require
from ...threads import Steps, finished
from ..abilities import ReadsRunningText, RunsANetwork
from ..interface import Learner
from ..pretrained_chunker.learner import SLAB
from .arguments import Chunking, find_triples
from .cleanup import join_hyphenated, trimmed
from .features import reading
from .forward import running_layers
from .outputs import LABELS
from .starts import StartLayer, cut_into_pieces, start_scores
from .structure import Structure, join_structures, not_trainable
from .weights import Layers

#: The versions of the rules for triples and roots. A saved model keeps its own, and so its results.
#: The second joins hyphenated verbs, and widens a verb to its negation.
FIRST_RULES, WHOLE_VERB_RULES = 1, 2
NEWEST_RULES = WHOLE_VERB_RULES


def _rules_version_of(state: State) -> int:
    if "rules_version" in state:
        return check_rules_version(state["rules_version"], NEWEST_RULES)
    # Version 0.4 and earlier did not save it. These weights came with the second rules.
    return WHOLE_VERB_RULES if "marks" in state["layers"]["starts"] else FIRST_RULES


class SpanPairs(Learner, ReadsRunningText, RunsANetwork):
    """It finds the network's chunks first. No sentence or phrase starts or ends inside one."""

    inputs = (*INPUTS, GIVEN_START)
    nested = gives_scores = True

    def __init__(self, text_rules: TextRules) -> None:
        self.text_rules = text_rules
        super().__init__()

    @property
    def is_trained(self) -> bool:
        return self._state is not None

    @property
    def format_version(self) -> int:  # type: ignore[override]
        return 3 if self._rules_version == FIRST_RULES else 4

    def clear(self) -> None:
        self._state: State | None = None
        self._rules_version = FIRST_RULES

    def update(self, data: Labelled) -> float:
        raise not_trainable()

    def structure(self) -> dict[str, Any]:
        return {"network": "bilstm", "layers": "nested"}

    def get_state(self) -> State:
        assert self._state is not None
        return self._state

    def set_state(self, state: State) -> None:
        self.network = Network(state["network"], len(self.tags))
        self._chunk_labels = tuple(state["chunk_labels"])
        require(tuple(self.labels) == LABELS, "labels")
        require(len(self._chunk_labels) == self.network.n_labels, "labels")
        require(all(isinstance(label, str) for label in self._chunk_labels), "labels")
        self._layers = Layers.load(state["layers"])
        self._start_layer = StartLayer.load(state["layers"]["starts"])
        self._rules_version = _rules_version_of(state)
        self._state = state | {"rules_version": self._rules_version}

    def predict(self, sentences: Sentences) -> Structure:
        return finished(self.predicting(sentences, None))

    def predicting(self, sentences: Sentences, relay: Relay | None) -> Steps[Structure]:
        parts = []
        for slab in sentences.slabs(SLAB):
            parts.append((yield from self._predicting(slab, relay)))
        return join_structures(parts)

    def _predicting(self, sentences: Sentences, relay: Relay | None) -> Steps[Structure]:
        network, constraints = self.network, find_constraints(sentences)
        scores, classes, features = yield from reading(network, sentences, constraints.joins, relay)
        score_as_one_word(scores, sentences.column(MARK), constraints.partner, network.n_labels)
        # This call is too short to be worth a wait for the GIL.
        steps = decoding(scores, sentences.offsets, constraints, network.n_labels, calibration=None)
        chunks = finished(steps)
        del scores
        chunking = _chunking(chunks, constraints.partner)

        odds = start_scores(self._start_layer, sentences, features, chunking.is_edge[:-1])
        is_start = (odds > 0) & (sentences.column(GIVEN_START) == 0)
        is_start[sentences.offsets[:-1]] = True
        starts = is_start.nonzero()[0]
        pieces = cut_into_pieces(np.append(starts, len(is_start)), odds)

        phrases, verbs = yield from running_layers(self._layers, features, pieces, chunking.is_edge)
        phrases = trimmed(phrases, sentences.column(MARK), starts)
        has_whole_verbs = self._rules_version >= WHOLE_VERB_RULES
        if has_whole_verbs:
            join_hyphenated(verbs, constraints.joins, pieces)
        main_verbs, verb_groups, triples = find_triples(phrases, verbs, chunking, pieces)
        return Structure(
            spans=phrases,
            tags=network.tag_of_class.take(classes),
            pos=network.pos_of_class.take(classes),
            chunks=chunks,
            chunk_labels=self._chunk_labels,
            sentence_starts=starts,
            piece_starts=pieces[:-1],
            main_verbs=main_verbs,
            verb_groups=verb_groups,
            triples=triples,
            widens_verbs=has_whole_verbs,
        )


def _chunking(chunks: Spans, partner: np.ndarray) -> Chunking:
    is_edge = np.ones(len(partner) + 1, bool)
    is_edge[ranges(chunks.start + 1, chunks.end - chunks.start - 1)] = False
    may_end_a_phrase = partner < 0
    may_end_a_phrase[chunks.end - 1] = True
    return Chunking(is_edge, may_end_a_phrase)
