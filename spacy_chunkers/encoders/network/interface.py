"""A network that scores tokens. The small networks and the teachers are both of this kind."""

import hashlib
from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np
import srsly

from ...arrays import Sentences, ranges
from ...kernels.simd import padded
from ...storage import State, load_array, require
from ...threads import Steps
from ..interface import Encoder
from .recurrent import END, KEPT_END, KEPT_START, START

#: The output layer has room for this many word classes.
MAX_CLASSES = 64
#: A window of a long sequence is read with this many more tokens on each side.
CONTEXT = 16
NO_FEATURES = np.zeros((0, 0), np.int8)


def windows_of(sentences: Sentences, size: int) -> np.ndarray:
    """A row per window, in order. A sequence is cut if it has more than `size` tokens."""
    starts, ends = sentences.offsets[:-1], sentences.offsets[1:]
    if sentences.longest <= size:
        return np.array([starts, ends, starts, ends]).T
    counts = -(-sentences.lengths // size)
    number = ranges(np.zeros_like(counts), counts)
    starts, ends, counts = (np.repeat(values, counts) for values in (starts, ends, counts))
    windows = np.empty((len(number), 4), np.int64)
    windows[:, KEPT_START] = starts + (ends - starts) * number // counts
    windows[:, KEPT_END] = starts + (ends - starts) * (number + 1) // counts
    windows[:, START] = np.maximum(windows[:, KEPT_START] - CONTEXT, starts)
    windows[:, END] = np.minimum(windows[:, KEPT_END] + CONTEXT, ends)
    return windows


class ScoringNetwork(ABC):
    """It scores the IOBES tags of `n_labels` labels, and picks a word class for each token."""

    #: The attributes that it reads.
    inputs: tuple[str, ...]
    #: How many states it has per token, for what is trained on top of it.
    n_states: int
    #: What that training reads beside the states. None stands for the bundle's word pieces.
    pieces: Encoder | None

    def __init__(self, state: State, n_tags: int | None) -> None:
        #: What it was loaded from. The weights never change, so this is also what is saved.
        self.state = state
        self.n_labels = state["n_labels"]
        require(isinstance(self.n_labels, int) and self.n_labels > 0, "labels")
        self.width = padded(1 + 4 * self.n_labels)
        #: For each word class, an index into the learner's tags, and spaCy's part of speech.
        self.tag_of_class = load_array(state, "tag_of_class", np.int32, (MAX_CLASSES,), n_tags)
        self.pos_of_class = load_array(state, "pos_of_class", np.int32, (MAX_CLASSES,), 128)
        #: And whether it is a chunk's head, if the network has learned that.
        self.is_head_class = None
        if "is_head_class" in state:
            self.is_head_class = load_array(state, "is_head_class", bool, (MAX_CLASSES,))
        #: And whether that head depends on the term before it.
        self.is_dependent_class = None
        if "is_dependent_class" in state:
            self.is_dependent_class = load_array(state, "is_dependent_class", bool, (MAX_CLASSES,))

    @cached_property
    def fingerprint(self) -> str:
        """Equal for networks that have the same weights."""
        return hashlib.sha256(srsly.msgpack_dumps(self.state)).hexdigest()

    @abstractmethod
    def running(
        self, sentences: Sentences, joins: np.ndarray, features: np.ndarray = NO_FEATURES
    ) -> Steps[tuple[np.ndarray, np.ndarray]]:
        """A padded row of tag scores per token, and its word class.

        The first `n_states` columns of any `features` are filled with the token's states.
        """
