"""The dense features of each token: the English network's states, and word vectors."""

from dataclasses import dataclass

import numpy as np
from spacy.vocab import Vocab

from ..arrays import Sentences
from ..features.attributes import LETTERS
from ..features.punctuation import find_constraints
from ..kernels.jit import kernel
from ..kernels.rows import unit_scale
from ..kernels.simd import LANES, load, multiply, multiply_add, splat, store, store_bytes
from ..storage import State
from .network.network import INPUTS, STATES_WIDTH, Network
from .pieces import WordPieces
from .vocab_vectors import VocabVectors

PRETRAINED_INPUTS = (*INPUTS, *LETTERS)
#: Tokens whose features are computed together.
SLAB = 4096
#: A word's context is the sum of the vectors on one side of it, times this for each step away.
#: Saved weights depend on these two, so they never change.
_DECAY, _CONTEXT_WEIGHT = 0.6, 0.5


@kernel
def _add_vectors(vectors: np.ndarray, offsets: np.ndarray, column: int, rows: np.ndarray) -> None:
    """From `column` on, write each token's unit vector, and then its left and right contexts."""
    width, stride = vectors.shape[1], rows.shape[1]
    for token in range(len(vectors)):
        scale = splat(unit_scale(vectors, token))
        for lane in range(0, width, LANES):
            unit = multiply(load(vectors, token * width + lane), scale)
            store(vectors, token * width + lane, unit)
            store_bytes(rows, token * stride + column + lane, unit)
    for sentence in range(len(offsets) - 1):
        first, last = offsets[sentence], offsets[sentence + 1] - 1
        for side in range(2):
            for lane in range(0, width, LANES):
                context = splat(0.0)
                for done in range(last - first + 1):
                    token = last - done if side else first + done
                    at = token * stride + column + (1 + side) * width + lane
                    store_bytes(rows, at, multiply(context, splat(_CONTEXT_WEIGHT)))
                    word = load(vectors, token * width + lane)
                    context = multiply_add(context, splat(_DECAY), word)


@dataclass(frozen=True)
class DenseFeatures:
    """Any of the three sources may be missing."""

    network: Network | None = None
    pieces: WordPieces | None = None
    vectors: VocabVectors | None = None

    @property
    def _word_sources(self) -> list[WordPieces | VocabVectors]:
        return [source for source in (self.pieces, self.vectors) if source is not None]

    @property
    def width(self) -> int:
        states = 0 if self.network is None else STATES_WIDTH
        return states + sum(3 * source.width for source in self._word_sources)

    def without_states(self, sentences: Sentences) -> np.ndarray:
        """For a caller that runs the network itself, which fills in the rest."""
        rows = np.empty((sentences.n_tokens, self.width), np.int8)
        column = 0 if self.network is None else STATES_WIDTH
        for source in self._word_sources:
            _add_vectors(source.of(sentences), sentences.offsets, column, rows)
            column += 3 * source.width
        return rows

    def of(self, sentences: Sentences) -> np.ndarray:
        """A row of bytes per token."""
        parts = []
        for slab in sentences.slabs(SLAB):
            parts.append(self.without_states(slab))
            if self.network is not None:
                self.network.run(slab, find_constraints(slab).joins, parts[-1])
        return parts[0] if len(parts) == 1 else np.concatenate(parts)

    def to_state(self) -> State:
        sources = {"network": self.network, "pieces": self.pieces, "vectors": self.vectors}
        return {name: None if source is None else source.state for name, source in sources.items()}

    @classmethod
    def from_state(cls, state: State, vocab: Vocab) -> "DenseFeatures":
        return cls(
            network=state["network"] and Network(state["network"], n_tags=None),
            pieces=state["pieces"] and WordPieces(state["pieces"]),
            vectors=state["vectors"] and VocabVectors(vocab, state["vectors"]),
        )
