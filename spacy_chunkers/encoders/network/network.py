"""The whole network: from sentences to a score per token and tag."""

import hashlib
from functools import cached_property, partial

import numpy as np
import srsly

from ...arrays import Sentences, ranges
from ...errors import ChunkerError
from ...features.attributes import CHARACTER, TEXT
from ...kernels.byte_features import BYTE_ONE
from ...kernels.integers import ONE, TILE_ROWS
from ...kernels.simd import padded
from ...storage import State, load_array, require
from ...threads import Steps
from ..sharing import load_once
from .characters import contexts_in
from .embedding import Embedding
from .layers import N_LAYERS, WIDTH, Body
from .lstm import scratch_for
from .recurrent import END, KEPT_END, KEPT_START, START, run_network
from .spelling import ONE_LANGUAGE, Spelling
from .word_vectors import LookedUp, WordVectors, fill_now

#: Those of a network for one language.
INPUTS = ONE_LANGUAGE.inputs
#: The output layer has room for this many word classes.
MAX_CLASSES = 64
#: A longer sequence is cut into windows of about this length, each read with some context.
WINDOW, CONTEXT = 192, 16
#: The windows that are sorted by length and looked up together start within this many tokens.
_SLAB = 16_384
STATES_WIDTH = N_LAYERS * WIDTH
#: In a byte of a word vector, this stands for 1.
BYTE_STEPS = 16
NO_FEATURES = np.zeros((0, 0), np.int8)


def windows_of(sentences: Sentences) -> np.ndarray:
    """A row per window, in order."""
    starts, ends = sentences.offsets[:-1], sentences.offsets[1:]
    if sentences.longest <= WINDOW:
        return np.array([starts, ends, starts, ends]).T
    counts = -(-sentences.lengths // WINDOW)
    number = ranges(np.zeros_like(counts), counts)
    starts, ends, counts = (np.repeat(values, counts) for values in (starts, ends, counts))
    windows = np.empty((len(number), 4), np.int64)
    windows[:, KEPT_START] = starts + (ends - starts) * number // counts
    windows[:, KEPT_END] = starts + (ends - starts) * (number + 1) // counts
    windows[:, START] = np.maximum(windows[:, KEPT_START] - CONTEXT, starts)
    windows[:, END] = np.minimum(windows[:, KEPT_END] + CONTEXT, ends)
    return windows


class Network:
    """It scores the IOBES tags of `n_labels` labels, and picks a word class for each token."""

    def __init__(self, state: State, n_tags: int | None) -> None:
        #: What it was loaded from. The weights never change, so this is also what is saved.
        self.state = state
        self.n_labels = state["n_labels"]
        require(isinstance(self.n_labels, int) and self.n_labels > 0, "labels")
        self.width = padded(1 + 4 * self.n_labels)
        embedding = load_once(Embedding.load, state["embedding"])
        #: A network for many languages reads word pieces, and is loaded for one language.
        self.pieces = None if embedding.piece_layers is None else embedding.piece_layers.pieces
        spelling = ONE_LANGUAGE if self.pieces is None else Spelling.of(state["language"])
        self.inputs, self._words = spelling.inputs, WordVectors(embedding, spelling)
        self._columns = frozenset(self.inputs) - {TEXT}
        self._body = Body.load(state["body"], self.width + MAX_CLASSES)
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

    def running(
        self, sentences: Sentences, joins: np.ndarray, features: np.ndarray = NO_FEATURES
    ) -> Steps[tuple[np.ndarray, np.ndarray]]:
        """A padded row of tag scores per token, and its word class.

        The first `STATES_WIDTH` columns of any `features` are filled with the token's states.
        """
        if len(features) and (
            len(features) != sentences.n_tokens or features.shape[1] < STATES_WIDTH
        ):
            raise ChunkerError("The features have no room for the states. Pass a row per token.")
        if joins.shape != (sentences.n_tokens,) or not self._columns <= set(sentences.attributes):
            raise ChunkerError(f"The network needs the inputs {self.inputs}, and a flag per token.")
        scores = np.empty((sentences.n_tokens, self.width), np.float32)
        classes = np.empty(sentences.n_tokens, np.uint8)
        windows, contexts = windows_of(sentences), self._contexts(sentences, joins)
        while len(windows):
            first = int(windows[0, START])
            count = windows[:, START].searchsorted(first + _SLAB)
            slab, windows = windows[:count], windows[count:]
            words = self._words.look_up(sentences, contexts, slice(first, slab[-1, END]))
            longest_first = (slab[:, START] - slab[:, END]).argsort(kind="stable")
            slab = np.ascontiguousarray(slab.take(longest_first, axis=0) - first)
            outputs = (scores[first:], classes[first:], features[first:])
            yield partial(self._run, words, slab, outputs)
        return scores, classes

    def _contexts(self, sentences: Sentences, joins: np.ndarray) -> np.ndarray:
        if self.pieces is None or CHARACTER not in self._columns or not sentences.n_tokens:
            return joins
        return contexts_in(self.pieces, sentences, joins)

    def _run(self, words: LookedUp, slab: np.ndarray, outputs: tuple) -> None:
        room = TILE_ROWS * (WINDOW + 2 * CONTEXT)
        scratch = scratch_for(room, WIDTH, len(self._body.output.biases))
        run_network(self._body, words, slab, scratch, *outputs)

    def write_word_vectors(self, sentences: Sentences, joins: np.ndarray, out: np.ndarray) -> None:
        """Fill a row of `out` per token with its word's vector, in steps of 1 / `BYTE_STEPS`."""
        contexts = self._contexts(sentences, joins)
        for first in range(0, sentences.n_tokens, _SLAB):
            tokens = slice(first, first + _SLAB)
            vectors, rows, new = self._words.look_up(sentences, contexts, tokens)
            if len(new.targets):
                fill_now(vectors, new)
            steps = vectors[rows, :WIDTH] // (ONE // BYTE_STEPS)
            out[tokens] = steps.clip(-BYTE_ONE, BYTE_ONE, out=steps)
