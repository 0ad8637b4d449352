"""Where sentences start in running text, and the pieces that the phrase layers read."""

from typing import NamedTuple

import numpy as np

from ...encoders.network.layers import Matrix, apply_matrix
from ...kernels.integers import TILE_ROWS
from ...kernels.jit import kernel
from ...kernels.simd import LANES, load, maximum, multiply_add, splat, total
from ...storage import State, load_array
from .features import N_FEATURES, widen
from .outputs import LONGEST

START_WIDTH = 64
#: The score of a token that cannot start a sentence.
_NEVER = np.float32(-1e6)
_TOKENS_AT_ONCE = 8 * TILE_ROWS


class StartLayer(NamedTuple):
    """Scores a token as a sentence's first, from its features and those of the token before."""

    hidden: Matrix
    weights: np.ndarray
    bias: np.ndarray

    @classmethod
    def load(cls, state: State) -> "StartLayer":
        return cls(
            hidden=Matrix.load(state["hidden"], START_WIDTH, 2 * N_FEATURES),
            weights=load_array(state, "weights", np.float32, (START_WIDTH,)),
            bias=load_array(state, "bias", np.float32, (1,)),
        )


@kernel
def _score(
    layer: StartLayer,
    features: np.ndarray,
    tokens: np.ndarray,
    inputs: np.ndarray,
    hidden: np.ndarray,
    scores: np.ndarray,
) -> None:
    for first in range(0, len(tokens), len(inputs)):
        count = min(len(inputs), len(tokens) - first)
        for row in range(count):
            token = tokens[first + row]
            widen(features[token - 1 : token + 1], inputs[row:])
        apply_matrix(inputs, count, layer.hidden, hidden)
        for row in range(count):
            sums = splat(0.0)
            for lane in range(0, START_WIDTH, LANES):
                active = maximum(load(hidden, row * START_WIDTH + lane), splat(0.0))
                sums = multiply_add(active, load(layer.weights, lane), sums)
            scores[tokens[first + row]] = total(sums) + layer.bias[0]


def start_scores(layer: StartLayer, features: np.ndarray, is_open: np.ndarray) -> np.ndarray:
    """The log odds that a sentence starts at each token that `is_open`, the first one aside."""
    assert features.shape == (len(is_open), N_FEATURES)
    scores = np.full(len(features), _NEVER)
    inputs = np.zeros((_TOKENS_AT_ONCE, 2 * N_FEATURES), np.int16)
    hidden = np.empty((_TOKENS_AT_ONCE, START_WIDTH), np.float32)
    _score(layer, features, is_open[1:].nonzero()[0] + 1, inputs, hidden, scores)
    return scores


def cut_into_pieces(offsets: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """The sentences' offsets, and more: a sentence over `LONGEST` is cut where it scores best."""
    cuts = []
    for sentence in (offsets[1:] - offsets[:-1] > LONGEST).nonzero()[0].tolist():
        start, end = offsets[sentence : sentence + 2].tolist()
        while end - start > LONGEST:
            earliest = start + LONGEST // 4
            start = earliest + int(scores[earliest : start + LONGEST + 1].argmax())
            cuts.append(start)
    return np.union1d(offsets, cuts) if cuts else offsets
