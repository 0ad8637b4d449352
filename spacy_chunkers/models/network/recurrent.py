"""The network's forward pass: a convolution, two BiLSTM layers, a dense layer and the scores.

Each layer but the last adds its output to the states. Four sequences of similar length step
through a recurrence together, so that its weights are read once for all of them.
"""

import threading
from typing import NamedTuple

import numpy as np

from ...kernels.integers import ONE, TILE_ROWS, sigmoid, store_activations, tanh
from ...kernels.jit import inner_kernel, kernel
from ...kernels.rows import unit_scale
from ...kernels.simd import (
    LANES,
    add,
    aligned_zeros,
    best_of_64,
    load,
    maximum,
    multiply,
    prefetch,
    splat,
    store,
    store_bytes,
)
from .layers import GATES, HIDDEN, N_LAYERS, WIDTH, Body, Matrix, apply_matrix, whole_tiles
from .word_vectors import ROW_WIDTH

#: The columns of an array of windows. The network reads from START to END, and its scores are
#: kept from KEPT_START to KEPT_END.
START, END, KEPT_START, KEPT_END = range(4)
_SHORTS_PER_LINE = 32
_TOKENS_AHEAD = 3


class Scratch(NamedTuple):
    """A row per token of a group of windows, and then a row per window."""

    states: np.ndarray
    activations: np.ndarray
    gates: np.ndarray
    outputs: np.ndarray
    hidden: np.ndarray
    cells: np.ndarray
    recurrent_gates: np.ndarray
    #: Where each window's rows start, and where the last one's end.
    bounds: np.ndarray


_THREAD = threading.local()


def scratch_for(n_tokens: int, body: Body) -> Scratch:
    """This thread's working arrays. They start on cache lines, which makes the kernels faster."""
    room, n_outputs = whole_tiles(n_tokens), len(body.output.biases)
    scratch = getattr(_THREAD, "scratch", None)
    if scratch is None or scratch.outputs.shape != (room, n_outputs):
        scratch = _THREAD.scratch = Scratch(
            states=aligned_zeros((room, WIDTH), np.float32),
            activations=aligned_zeros((room, WIDTH), np.int16),
            gates=aligned_zeros((room, GATES), np.float32),
            outputs=aligned_zeros((room, n_outputs), np.float32),
            hidden=aligned_zeros((TILE_ROWS, HIDDEN), np.int16),
            cells=aligned_zeros((TILE_ROWS, HIDDEN), np.float32),
            recurrent_gates=aligned_zeros((TILE_ROWS, GATES), np.float32),
            bounds=np.zeros(TILE_ROWS + 1, np.int64),
        )
    return scratch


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
def _activate(states: np.ndarray, n_tokens: int, activations: np.ndarray) -> None:
    for at in range(0, n_tokens * WIDTH, LANES):
        store_activations(activations, at, load(states, at))


@inner_kernel
def _recur(scratch: Scratch, from_hidden: Matrix, backward: int) -> None:
    """Run one direction of an LSTM, and add its output to that direction's half of the states."""
    states, gates, bounds = scratch.states, scratch.gates, scratch.bounds
    hidden, cells, recurrent = scratch.hidden, scratch.cells, scratch.recurrent_gates
    for at in range(0, TILE_ROWS * HIDDEN, LANES):
        store(cells, at, splat(0.0))
    for at in range(0, TILE_ROWS * GATES, LANES):
        store(recurrent, at, splat(0.0))
    for step in range(bounds[1]):  # the first window is the longest
        if step > 0:
            apply_matrix(hidden, len(hidden), from_hidden, recurrent)
        for window in range(TILE_ROWS):
            if step >= bounds[window + 1] - bounds[window]:
                break
            token = bounds[window + 1] - 1 - step if backward else bounds[window] + step
            for lane in range(0, HIDDEN, LANES):
                now, past = token * GATES + lane, window * GATES + lane
                opening = add(load(gates, now), load(recurrent, past))
                keeping = add(load(gates, now + HIDDEN), load(recurrent, past + HIDDEN))
                content = add(load(gates, now + 2 * HIDDEN), load(recurrent, past + 2 * HIDDEN))
                showing = add(load(gates, now + 3 * HIDDEN), load(recurrent, past + 3 * HIDDEN))
                kept = multiply(sigmoid(keeping), load(cells, window * HIDDEN + lane))
                cell = add(kept, multiply(sigmoid(opening), tanh(content)))
                output = multiply(sigmoid(showing), tanh(cell))
                store(cells, window * HIDDEN + lane, cell)
                store_activations(hidden, window * HIDDEN + lane, output)
                at = token * WIDTH + backward * HIDDEN + lane
                store(states, at, add(load(states, at), output))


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
    vectors: np.ndarray,
    rows: np.ndarray,
    windows: np.ndarray,
    scratch: Scratch,
    scores: np.ndarray,
    classes: np.ndarray,
    features: np.ndarray,
) -> None:
    """Write each kept token's tag scores and best word class. The windows come longest first.

    `rows`, `scores` and `classes` have an entry per token. The output layer fills a row of
    `scores`, and then scores 64 word classes. Unless `features` is empty, each token's row of it
    starts with its states after each LSTM layer.
    """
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

        for part in range(2 * N_LAYERS):
            backward = part % 2
            if not backward:
                _activate(states, n_tokens, activations)
            apply_matrix(activations, n_tokens, from_input[part], gates)
            _recur(scratch, from_hidden[part], backward)
            if backward and len(features):
                _keep_states(
                    states, windows[first : first + TILE_ROWS], bounds, part // 2, features
                )

        _activate(states, n_tokens, activations)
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
