"""A residual BiLSTM layer on integers.

Four windows of similar length step through a recurrence together, so that its weights are read
once for all of them.
"""

import threading
from typing import NamedTuple

import numpy as np

from ...kernels.integers import TILE_ROWS, sigmoid, store_activations, tanh
from ...kernels.jit import inner_kernel
from ...kernels.simd import LANES, add, aligned_zeros, load, multiply, splat, store
from .layers import Matrix, apply_matrix, whole_tiles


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


def scratch_for(n_tokens: int, width: int, n_outputs: int) -> Scratch:
    """This thread's working arrays. They start on cache lines, which makes the kernels faster."""
    known, sizes = vars(_THREAD).setdefault("scratches", {}), (n_tokens, width, n_outputs)
    if sizes not in known:
        room, n_gates = whole_tiles(n_tokens), 4 * (width // 2)
        known[sizes] = Scratch(
            states=aligned_zeros((room, width), np.float32),
            activations=aligned_zeros((room, width), np.int16),
            gates=aligned_zeros((room, n_gates), np.float32),
            outputs=aligned_zeros((room, n_outputs), np.float32),
            hidden=aligned_zeros((TILE_ROWS, width // 2), np.int16),
            cells=aligned_zeros((TILE_ROWS, width // 2), np.float32),
            recurrent_gates=aligned_zeros((TILE_ROWS, n_gates), np.float32),
            bounds=np.zeros(TILE_ROWS + 1, np.int64),
        )
    return known[sizes]


@inner_kernel
def activate(states: np.ndarray, n_tokens: int, activations: np.ndarray) -> None:
    for at in range(0, n_tokens * states.shape[1], LANES):
        store_activations(activations, at, load(states, at))


@inner_kernel
def _recur(scratch: Scratch, from_hidden: Matrix, backward: int) -> None:
    """Run one direction of an LSTM, and add its output to that direction's half of the states."""
    states, gates, bounds = scratch.states, scratch.gates, scratch.bounds
    hidden, cells, recurrent = scratch.hidden, scratch.cells, scratch.recurrent_gates
    size, n_gates = hidden.shape[1], gates.shape[1]
    for at in range(0, TILE_ROWS * size, LANES):
        store(cells, at, splat(0.0))
    for at in range(0, TILE_ROWS * n_gates, LANES):
        store(recurrent, at, splat(0.0))
    for step in range(bounds[1]):  # the first window is the longest
        if step > 0:
            apply_matrix(hidden, len(hidden), from_hidden, recurrent)
        for window in range(TILE_ROWS):
            if step >= bounds[window + 1] - bounds[window]:
                break
            token = bounds[window + 1] - 1 - step if backward else bounds[window] + step
            for lane in range(0, size, LANES):
                now, past = token * n_gates + lane, window * n_gates + lane
                opening = add(load(gates, now), load(recurrent, past))
                keeping = add(load(gates, now + size), load(recurrent, past + size))
                content = add(load(gates, now + 2 * size), load(recurrent, past + 2 * size))
                showing = add(load(gates, now + 3 * size), load(recurrent, past + 3 * size))
                kept = multiply(sigmoid(keeping), load(cells, window * size + lane))
                cell = add(kept, multiply(sigmoid(opening), tanh(content)))
                output = multiply(sigmoid(showing), tanh(cell))
                store(cells, window * size + lane, cell)
                store_activations(hidden, window * size + lane, output)
                at = (2 * token + backward) * size + lane
                store(states, at, add(load(states, at), output))


@inner_kernel
def add_layer(scratch: Scratch, from_input: Matrix, from_hidden: Matrix, layer: int) -> None:
    """Add a layer's output to the states. The matrices are stacked by layer and direction."""
    n_tokens = scratch.bounds[TILE_ROWS]
    activate(scratch.states, n_tokens, scratch.activations)
    for backward in range(2):
        part = 2 * layer + backward
        weights, places, scales, biases = from_input
        own = Matrix(weights[part], places[part], scales[part], biases[part])
        apply_matrix(scratch.activations, n_tokens, own, scratch.gates)
        weights, places, scales, biases = from_hidden
        _recur(scratch, Matrix(weights[part], places[part], scales[part], biases[part]), backward)
