"""The whole network: from sentences to a score per token and tag."""

from functools import partial

import numpy as np

from ...arrays import Sentences
from ...errors import ChunkerError
from ...features.attributes import CHARACTER, TEXT
from ...kernels.byte_features import BYTE_ONE
from ...kernels.integers import ONE, TILE_ROWS
from ...storage import State
from ...threads import Steps
from ..scored_pieces import ScoredPieces
from ..sharing import load_once
from .characters import contexts_in
from .embedding import Embedding
from .interface import CONTEXT, MAX_CLASSES, NO_FEATURES, ScoringNetwork, windows_of
from .layers import N_LAYERS, WIDTH, Body
from .lstm import scratch_for
from .recurrent import END, START, run_network
from .spelling import ONE_LANGUAGE, Spelling
from .word_vectors import LookedUp, WordVectors, fill_now

#: Those of a network for one language.
INPUTS = ONE_LANGUAGE.inputs
#: A longer sequence is cut into windows of about this length.
WINDOW = 192
#: The windows that are sorted by length and looked up together start within this many tokens.
_SLAB = 16_384
STATES_WIDTH = N_LAYERS * WIDTH
#: In a byte of a word vector, this stands for 1.
BYTE_STEPS = 16


class Network(ScoringNetwork):
    """A small recurrent network, in integers."""

    n_states = STATES_WIDTH
    pieces: ScoredPieces | None

    def __init__(self, state: State, n_tags: int | None) -> None:
        super().__init__(state, n_tags)
        embedding = load_once(Embedding.load, state["embedding"])
        #: A network for many languages reads word pieces, and is loaded for one language.
        self.pieces = None if embedding.piece_layers is None else embedding.piece_layers.pieces
        spelling = ONE_LANGUAGE if self.pieces is None else Spelling.of(state["language"])
        self.inputs, self._words = spelling.inputs, WordVectors(embedding, spelling)
        self._columns = frozenset(self.inputs) - {TEXT}
        self._body = Body.load(state["body"], self.width + MAX_CLASSES)

    def running(
        self, sentences: Sentences, joins: np.ndarray, features: np.ndarray = NO_FEATURES
    ) -> Steps[tuple[np.ndarray, np.ndarray]]:
        if len(features) and (
            len(features) != sentences.n_tokens or features.shape[1] < STATES_WIDTH
        ):
            raise ChunkerError("The features have no room for the states. Pass a row per token.")
        if joins.shape != (sentences.n_tokens,) or not self._columns <= set(sentences.attributes):
            raise ChunkerError(f"The network needs the inputs {self.inputs}, and a flag per token.")
        scores = np.empty((sentences.n_tokens, self.width), np.float32)
        classes = np.empty(sentences.n_tokens, np.uint8)
        windows, contexts = windows_of(sentences, WINDOW), self._contexts(sentences, joins)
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
