"""The one interface of pretrained knowledge. It imports no numba."""

from abc import ABC, abstractmethod

import numpy as np

from ..arrays import Sentences
from ..storage import State


class Encoder(ABC):
    """Turns a batch into a row of features per token. Training a chunker does not change it.

    Attributes:
        inputs: The attributes that it reads, by their template names, and `text` for the tokens'
            strings.
    """

    inputs: tuple[str, ...] = ()

    @property
    @abstractmethod
    def width(self) -> int:
        """The length of a row."""

    @abstractmethod
    def encode(self, sentences: Sentences) -> np.ndarray:
        """A row per token. It may depend on the token's sentence, but not on the others.

        A row of floats that is longer than 1 is scaled to that length. A row of int8 is taken as
        it is, with 127 for 1.
        """

    def prepared(self, sentences: Sentences) -> "Encoder":
        """Called with the training sentences. Returns the encoder that the model will keep."""
        return self

    def get_state(self) -> State:
        """What a model saves of it, as plain values and NumPy arrays.

        Without a state, a saved model depends on the encoder's code staying the same.
        """
        return {}

    def set_state(self, state: State) -> None:  # noqa: B027 (most have nothing to load)
        """Become the encoder that was saved, or raise a `ChunkerError`."""
