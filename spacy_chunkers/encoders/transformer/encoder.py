"""A transformer's states as features."""

import copy
from itertools import islice

import numpy as np

from ...arrays import Sentences
from ...features.attributes import SPACING, TEXT
from ...kernels.byte_features import BYTE_ONE
from ...storage import State, load_array, require
from ..interface import Encoder
from .files import check_installed
from .source import Source
from .text import Text, texts_of

#: The length of each layer's part of a row. Saved weights depend on it, so it never changes.
_LENGTH = 1.5
#: The states of about this many training tokens are kept, at 3 KB each for RoBERTa.
_MOST_KEPT = 60_000
#: The columns are standardized by at most this many of those, and read in slabs of this many.
_MOST_MEASURED, _SLAB = 20_000, 8192
_LEAST_DEVIATION = 0.01


class TransformerStates(Encoder):
    """Each word's states after two layers, with each column standardized by the training tokens."""

    inputs = (TEXT, SPACING)

    def __init__(self, name: str, *, saves_weights: bool) -> None:
        check_installed(name)
        self._source, self._saves_weights = Source(name), saves_weights
        self._means = self._deviations = np.zeros(0, np.float32)

    @property
    def width(self) -> int:
        return self._source.transformer.width

    def _states(self, texts: list[Text]) -> dict[Text, np.ndarray]:
        kept = self._source.kept
        new = [text for text in dict.fromkeys(texts) if text not in kept]
        found = dict(zip(new, self._source.transformer.states(new), strict=True))
        return found | {text: kept[text] for text in texts if text not in found}

    def prepared(self, sentences: Sentences) -> Encoder:
        """The states are kept, so that a sentence is read once however often training needs it."""
        states: dict[Text, np.ndarray] = {}
        for slab in islice(sentences.slabs(_SLAB), _MOST_KEPT // _SLAB):
            states |= self._states(texts_of(slab))
        self._source.kept = states
        if len(self._means):
            return self
        sample = np.concatenate(list(states.values()))[:_MOST_MEASURED].astype(np.float32)
        encoder = copy.copy(self)
        encoder._means = sample.mean(axis=0)
        encoder._deviations = np.maximum(sample.std(axis=0), _LEAST_DEVIATION)
        return encoder

    def encode(self, sentences: Sentences) -> np.ndarray:
        texts = texts_of(sentences)
        states = np.concatenate(list(map(self._states(texts).__getitem__, texts)))
        n_layers = len(self._source.transformer.layers)
        layers = ((states - self._means) / self._deviations).reshape(len(states), n_layers, -1)
        layers *= _LENGTH * BYTE_ONE / (np.linalg.norm(layers, axis=2, keepdims=True) + 1e-9)
        return np.rint(layers.clip(-BYTE_ONE, BYTE_ONE)).astype(np.int8).reshape(states.shape)

    def get_state(self) -> State:
        own = {"means": self._means, "deviations": self._deviations}
        return self._source.get_state(with_files=self._saves_weights) | own

    def set_state(self, state: State) -> None:
        self._source = Source.from_state(self._source.name, state)
        self._means = load_array(state, "means", np.float32, (self.width,))
        self._deviations = load_array(state, "deviations", np.float32, (self.width,))
        require((self._deviations > 0).all(), "deviations")
        if "probe" in state:  # version 0.4 saved none
            self._source.check_probe(state, self._deviations)
