"""The network's weights, as they are saved and as the kernels read them."""

from typing import NamedTuple

import numpy as np

from ...kernels.integers import MAX_WEIGHT, ONE, TILE_COLUMNS, TILE_ROWS, multiply_tile
from ...kernels.jit import inner_kernel
from ...kernels.simd import aligned_zeros
from ...storage import State, load_array, require

WIDTH = 128
#: The size of each direction of a recurrent layer, and of its four gates together.
HIDDEN = WIDTH // 2
GATES = 4 * HIDDEN
N_LAYERS = 2


class Matrix(NamedTuple):
    """An affine layer, laid out for `multiply_tile`. Its outputs are padded to whole tiles."""

    weights: np.ndarray
    places: np.ndarray
    scales: np.ndarray
    biases: np.ndarray

    @classmethod
    def load(cls, state: State, n_outputs: int, n_inputs: int) -> "Matrix":
        """Pairs of inputs that were pruned from a block are left out."""
        weights = load_array(state, "weights", np.int16, (n_outputs, n_inputs))
        require(((weights >= -MAX_WEIGHT) & (weights <= MAX_WEIGHT)).all(), "weights")
        scales = load_array(state, "scales", np.float32, (n_outputs,))
        biases = load_array(state, "biases", np.float32, (n_outputs,))
        padding = (0, -n_outputs % TILE_COLUMNS)
        split = np.pad(weights, (padding, (0, 0))).reshape(-1, TILE_COLUMNS, n_inputs // 2, 2)
        by_pair = split.swapaxes(1, 2).reshape(len(split), n_inputs // 2, -1)
        is_used = by_pair.any(axis=2)
        pairs = np.argsort(~is_used, axis=1, kind="stable")[:, : is_used.sum(axis=1).max()]
        tiles = aligned_zeros((*pairs.shape, 2 * TILE_COLUMNS), np.int16)
        tiles[:] = np.take_along_axis(by_pair, pairs[..., None], axis=1)
        return cls(
            weights=tiles,
            places=np.ascontiguousarray(2 * pairs),
            scales=np.pad(scales, padding) / np.float32(ONE),
            biases=np.pad(biases, padding),
        )


@inner_kernel
def apply_matrix(inputs: np.ndarray, n_rows: int, matrix: Matrix, out: np.ndarray) -> None:
    """Multiply the first rows of `inputs`. Both arrays have room for a whole last tile."""
    for block in range(len(matrix.weights)):
        for row in range(0, n_rows, TILE_ROWS):
            multiply_tile(inputs, matrix, out, row, block)


def whole_tiles(n_rows: int) -> int:
    return -(-n_rows // TILE_ROWS) * TILE_ROWS


def _stacked(states: list[State], n_outputs: int, n_inputs: int) -> Matrix:
    """Several matrices in arrays that have one more axis. A kernel takes fewer arrays sooner."""
    together = {
        name: np.concatenate([load_array(state, name, dtype, shape) for state in states])
        for name, dtype, shape in (
            ("weights", np.int16, (n_outputs, n_inputs)),
            ("scales", np.float32, (n_outputs,)),
            ("biases", np.float32, (n_outputs,)),
        )
    }
    matrix = Matrix.load(together, len(states) * n_outputs, n_inputs)
    return Matrix(*(array.reshape(len(states), -1, *array.shape[1:]) for array in matrix))


def load_lstms(state: State, n_layers: int, width: int) -> tuple[Matrix, Matrix]:
    """The matrices from the input and from the hidden state, stacked by layer and direction."""
    parts, hidden = [state[f"lstm_{part}"] for part in range(2 * n_layers)], width // 2
    from_input = _stacked([part["from_input"] for part in parts], 4 * hidden, width)
    from_hidden = _stacked([part["from_hidden"] for part in parts], 4 * hidden, hidden)
    return from_input, from_hidden


class Body(NamedTuple):
    """The layers that read a sequence."""

    #: PhraseLearner by layer and direction. The gates are in order: input, forget, cell, output.
    from_input: Matrix
    from_hidden: Matrix
    dense: Matrix
    output: Matrix

    @classmethod
    def load(cls, state: State, n_outputs: int) -> "Body":
        from_input, from_hidden = load_lstms(state, N_LAYERS, WIDTH)
        return cls(
            from_input=from_input,
            from_hidden=from_hidden,
            dense=Matrix.load(state["dense"], WIDTH, WIDTH),
            output=Matrix.load(state["output"], n_outputs, WIDTH),
        )
