"""The weights of the phrase layers, as they are saved and as the kernels read them."""

from typing import NamedTuple

import numpy as np

from ...encoders.network.layers import Matrix, load_lstms
from ...kernels.jit import inner_kernel
from ...kernels.simd import LANES, add, load, maximum, multiply_add, splat, store, total
from ...storage import State, load_array
from .features import N_FEATURES
from .outputs import DISTANCE_ROWS, LONGEST, N_DISTANCES, N_LABELS, N_OUTPUTS, PAIR_WIDTH

WIDTH, N_LAYERS = 128, 3
#: With weights up to this, no sum in these layers overflows 32 bits.
MAX_WEIGHT = 1023


class PairScorer(NamedTuple):
    """Scores two tokens from the sum of their vectors and a vector for their distance."""

    distances: np.ndarray
    weights: np.ndarray
    biases: np.ndarray

    @classmethod
    def load(cls, state: State, n_scores: int) -> "PairScorer":
        return cls(
            distances=load_array(state, "distances", np.float32, (N_DISTANCES, PAIR_WIDTH)),
            weights=load_array(state, "weights", np.float32, (n_scores, PAIR_WIDTH)),
            biases=load_array(state, "biases", np.float32, (n_scores,)),
        )


@inner_kernel
def pair_up(
    scorer: PairScorer, rows: np.ndarray, first: int, second: int, distance: int, pair: np.ndarray
) -> None:
    """Write the hidden layer of a pair, whose two vectors start at these flat indices of `rows`."""
    apart = DISTANCE_ROWS[LONGEST + distance] * PAIR_WIDTH
    for lane in range(0, PAIR_WIDTH, LANES):
        both = add(load(rows, first + lane), load(rows, second + lane))
        store(pair, lane, maximum(add(both, load(scorer.distances, apart + lane)), splat(0.0)))


@inner_kernel
def pair_score(scorer: PairScorer, pair: np.ndarray, number: int) -> np.float32:
    sums = splat(0.0)
    for lane in range(0, PAIR_WIDTH, LANES):
        sums = multiply_add(
            load(pair, lane), load(scorer.weights, number * PAIR_WIDTH + lane), sums
        )
    return total(sums) + scorer.biases[number]


class Layers(NamedTuple):
    input: Matrix
    #: PhraseLearner by layer and direction, as in the network.
    from_input: Matrix
    from_hidden: Matrix
    output: Matrix
    phrases: PairScorer
    arguments: PairScorer

    @classmethod
    def load(cls, state: State) -> "Layers":
        from_input, from_hidden = load_lstms(state, N_LAYERS, WIDTH)
        return cls(
            input=Matrix.load(state["input"], WIDTH, N_FEATURES),
            from_input=from_input,
            from_hidden=from_hidden,
            output=Matrix.load(state["output"], N_OUTPUTS, WIDTH),
            phrases=PairScorer.load(state["phrases"], N_LABELS),
            arguments=PairScorer.load(state["arguments"], 2),
        )
