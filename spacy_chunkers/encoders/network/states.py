"""The network as an encoder."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...arrays import Sentences
from ...features.attributes import CHARACTER
from ...features.punctuation import find_constraints
from ...storage import State, require
from ...threads import finished
from ..interface import Encoder
from .network import INPUTS, STATES_WIDTH, Network
from .spelling import Spelling


class NetworkStates(Encoder):
    """A token's state after each LSTM layer. The `shipped` weights load unless others are set."""

    inputs = INPUTS

    def __init__(self, shipped: Callable[[], State]) -> None:
        self._shipped = shipped

    @cached_property
    def _network(self) -> Network:
        return Network(self._shipped(), n_tags=None)

    @property
    def width(self) -> int:
        return STATES_WIDTH

    def encode(self, sentences: Sentences) -> np.ndarray:
        rows = np.empty((sentences.n_tokens, self.width), np.int8)
        finished(self._network.running(sentences, find_constraints(sentences).joins, rows))
        return rows

    def get_state(self) -> State:
        return self._network.state

    def set_state(self, state: State) -> None:
        network = Network(state, n_tags=None)
        require(set(network.inputs) <= set(self.inputs), "network")
        self._network = network


class StatesAndPieces(NetworkStates):
    """A network for many languages holds its word pieces, whose row follows the states."""

    inputs = (*Spelling.of("xx").inputs, CHARACTER)

    @property
    def _pieces(self) -> Encoder:
        assert self._network.pieces is not None
        return self._network.pieces

    @property
    def width(self) -> int:
        return STATES_WIDTH + self._pieces.width

    def encode(self, sentences: Sentences) -> np.ndarray:
        rows = super().encode(sentences)
        rows[:, STATES_WIDTH:] = self._pieces.encode(sentences)
        return rows
