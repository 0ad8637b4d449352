"""The network's forward pass: a convolution, two BiLSTM layers, a dense layer and the scores.

Each layer but the last adds its output to the states.
"""

import numpy as np

from ...kernels.byte_features import unit_scale
from ...kernels.integers import ONE, TILE_ROWS, store_activations
from ...kernels.jit import inner_kernel, kernel
from ...kernels.simd import (
    LANES,
    add,
    best_of_64,
    load,
    maximum,
    multiply,
    prefetch,
    splat,
    store,
    store_bytes,
)
from .layers import GATES, N_LAYERS, WIDTH, Body, apply_matrix
from .lstm import Scratch, activate, add_layer
from .word_vectors import ROW_WIDTH, LookedUp, fill

#: The columns of an array of windows. The network reads from START to END, and its scores are
#: kept from KEPT_START to KEPT_END.
START, END, KEPT_START, KEPT_END = range(4)
_SHORTS_PER_LINE = 32
_TOKENS_AHEAD = 3


@inner_kernel
def _convolve(vectors: np.ndarray, rows: np.ndarray, states: np.ndarray) -> None:
    """The first states of one window: each word's vector plus the convolution over three words."""
    last = len(rows) - 1
    for token in range(last + 1):
        if token + _TOKENS_AHEAD <= last:
            for line in range(0, ROW_WIDTH, _SHORTS_PER_LINE):
                prefetch(vectors, rows[token + _TOKENS_AHEAD] * ROW_WIDTH + line)
        own = rows[token] * ROW_WIDTH
        before = rows[token - 1] * ROW_WIDTH if token > 0 else 0
        after = rows[token + 1] * ROW_WIDTH if token < last else 0
        for lane in range(0, WIDTH, LANES):
            sides = add(
                load(vectors, before + WIDTH + lane), load(vectors, after + 3 * WIDTH + lane)
            )
            mixed = maximum(add(sides, load(vectors, own + 2 * WIDTH + lane)), splat(0.0))
            state = multiply(add(load(vectors, own + lane), mixed), splat(1 / ONE))
            store(states, token * WIDTH + lane, state)


@inner_kernel
def _keep_states(
    states: np.ndarray, windows: np.ndarray, bounds: np.ndarray, layer: int, features: np.ndarray
) -> None:
    """Each kept token's state, at unit length."""
    for window in range(len(windows)):
        for token in range(windows[window, KEPT_START], windows[window, KEPT_END]):
            row = token + bounds[window] - windows[window, START]
            scale, at = splat(unit_scale(states, row)), token * features.shape[1] + layer * WIDTH
            for lane in range(0, WIDTH, LANES):
                store_bytes(features, at + lane, multiply(load(states, row * WIDTH + lane), scale))


@kernel
def run_network(
    body: Body,
    words: LookedUp,
    windows: np.ndarray,
    scratch: Scratch,
    scores: np.ndarray,
    classes: np.ndarray,
    features: np.ndarray,
) -> None:
    """Write each kept token's tag scores and best word class. The windows come longest first.

    `words.rows`, `scores` and `classes` have an entry per token. The output layer fills a row of
    `scores`, and then scores 64 word classes. Unless `features` is empty, each token's row of it
    starts with its states after each LSTM layer.
    """
    vectors, rows, new = words
    fill(vectors, new)
    from_input, from_hidden, dense, output = body
    states, activations, bounds = scratch.states, scratch.activations, scratch.bounds
    gates, outputs = scratch.gates, scratch.outputs
    for first in range(0, len(windows), TILE_ROWS):
        for window in range(TILE_ROWS):
            bounds[window + 1] = bounds[window]
            if first + window < len(windows):
                start, end = windows[first + window, START], windows[first + window, END]
                _convolve(vectors, rows[start:end], states[bounds[window] :])
                bounds[window + 1] += end - start
        n_tokens = bounds[TILE_ROWS]

        for layer in range(N_LAYERS):
            add_layer(scratch, from_input, from_hidden, layer)
            if len(features):
                _keep_states(states, windows[first : first + TILE_ROWS], bounds, layer, features)

        activate(states, n_tokens, activations)
        apply_matrix(activations, n_tokens, dense, gates)
        for token in range(n_tokens):
            for lane in range(0, WIDTH, LANES):
                change = maximum(load(gates, token * GATES + lane), splat(0.0))
                at = token * WIDTH + lane
                store_activations(activations, at, add(load(states, at), change))
        apply_matrix(activations, n_tokens, output, outputs)

        for window in range(first, min(first + TILE_ROWS, len(windows))):
            shift = bounds[window - first] - windows[window, START]
            for token in range(windows[window, KEPT_START], windows[window, KEPT_END]):
                row = outputs[token + shift]
                for lane in range(0, scores.shape[1], LANES):
                    store(scores, token * scores.shape[1] + lane, load(row, lane))
                classes[token] = best_of_64(row, scores.shape[1])
