"""Weights as integers, in the form that the package loads."""

import numpy as np

from spacy_chunkers.kernels.integers import MAX_WEIGHT
from spacy_chunkers.storage import State

LARGEST_BYTE = 127


def _quantized(values: np.ndarray, largest: int, dtype: type) -> State:
    scales = np.maximum(np.abs(values).max(axis=-1), 1e-12).astype(np.float32) / largest
    return {"weights": np.rint(values / scales[..., None]).astype(dtype), "scales": scales}


def quantize_matrix(weights: np.ndarray, biases: np.ndarray, largest: int = MAX_WEIGHT) -> State:
    """The saved form of a layer that has a row of `weights` per output."""
    return _quantized(weights, largest, np.int16) | {"biases": biases.astype(np.float32)}


def quantize_lstms(
    weights: dict[str, np.ndarray], n_layers: int, largest: int = MAX_WEIGHT
) -> State:
    """The saved form of each direction of the BiLSTMs that a module has as its `layers`."""
    state = {}
    for part in range(2 * n_layers):
        layer, is_backward = divmod(part, 2)
        name = f"layers.{layer}.{{}}_l0{'_reverse' * is_backward}".format
        biases = weights[name("bias_ih")] + weights[name("bias_hh")]
        state[f"lstm_{part}"] = {
            "from_input": quantize_matrix(weights[name("weight_ih")], biases, largest),
            "from_hidden": quantize_matrix(
                weights[name("weight_hh")], np.zeros_like(biases), largest
            ),
        }
    return state


def quantize_rows(rows: np.ndarray, largest: int = LARGEST_BYTE) -> State:
    """The saved form of the embedding table: a byte per weight, and a scale per row."""
    return _quantized(rows, largest, np.int8)
