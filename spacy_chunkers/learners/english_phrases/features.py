"""What the phrase layers read of each token: the network's states, and its word vector."""

import numpy as np

from ...arrays import Sentences
from ...encoders.network.layers import WIDTH
from ...encoders.network.network import BYTE_STEPS, STATES_WIDTH, Network
from ...encoders.network.relay import Relay
from ...kernels.integers import store_activations
from ...kernels.jit import inner_kernel
from ...kernels.simd import LANES, load, multiply, splat
from ...threads import Steps

N_FEATURES = STATES_WIDTH + WIDTH


def reading(
    network: Network, sentences: Sentences, joins: np.ndarray, relay: Relay | None = None
) -> Steps[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """The network's scores and word classes, which may come from a `relay`, and the features."""
    features = np.empty((sentences.n_tokens, N_FEATURES), np.int8)
    output = None if relay is None else relay.take(network, sentences)
    if output is None:
        scores, classes = yield from network.running(sentences, joins, features)
    else:
        scores, classes, features[:, :STATES_WIDTH] = output
    network.write_word_vectors(sentences, joins, features[:, STATES_WIDTH:])
    return scores, classes, features


@inner_kernel
def widen(features: np.ndarray, activations: np.ndarray) -> None:
    """Write some rows of features, one after another, to the start of `activations`."""
    for at in range(0, features.size, LANES):
        store_activations(activations, at, multiply(load(features, at), splat(1 / BYTE_STEPS)))
