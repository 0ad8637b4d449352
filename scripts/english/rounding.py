"""Weights as integers, in the form that the package loads."""

import numpy as np

from spacy_chunkers.kernels.integers import MAX_WEIGHT
from spacy_chunkers.storage import State

_LARGEST_BYTE = 127


def _quantized(values: np.ndarray, largest: int, dtype: type) -> State:
    scales = np.maximum(np.abs(values).max(axis=-1), 1e-12).astype(np.float32) / largest
    return {"weights": np.rint(values / scales[..., None]).astype(dtype), "scales": scales}


def quantize_matrix(weights: np.ndarray, biases: np.ndarray) -> State:
    """The saved form of a layer that has a row of `weights` per output."""
    return _quantized(weights, MAX_WEIGHT, np.int16) | {"biases": biases.astype(np.float32)}


def quantize_rows(rows: np.ndarray) -> State:
    """The saved form of the embedding table: a byte per weight, and a scale per row."""
    return _quantized(rows, _LARGEST_BYTE, np.int8)
