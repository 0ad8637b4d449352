"""Handing a network's output from a chunker on to a later component that reads the same."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...arrays import Sentences
from ...features.attributes import SPACING

if TYPE_CHECKING:
    from .interface import ScoringNetwork

#: It holds the output for at most this many tokens, at about 500 bytes each.
CAPACITY = 250_000


class Output(NamedTuple):
    """Per token, as `ScoringNetwork.running` gives them."""

    scores: np.ndarray
    classes: np.ndarray
    states: np.ndarray


def _key(network: "ScoringNetwork", sentences: Sentences) -> tuple:
    """All that the output depends on."""
    arrays = (sentences.offsets, sentences.column("word"), sentences.column(SPACING))
    return network.fingerprint, *(array.tobytes() for array in arrays)


class Relay:
    """An output is found only by the weights and the text that it came from.

    So whatever else happens between the two components, as when another component changes the
    sentences or another thread takes the output, the network merely runs again.
    """

    def __init__(self) -> None:
        self.clear()

    def __reduce__(self) -> tuple:
        return Relay, ()

    def clear(self) -> None:
        self._outputs: dict[tuple, Output] = {}
        self._n_tokens = 0

    def put(self, network: "ScoringNetwork", sentences: Sentences, output: Output) -> None:
        self._n_tokens += sentences.n_tokens
        if self._n_tokens <= CAPACITY:
            self._outputs[_key(network, sentences)] = output

    def take(self, network: "ScoringNetwork", sentences: Sentences) -> Output | None:
        return self._outputs.pop(_key(network, sentences), None) if self._outputs else None
