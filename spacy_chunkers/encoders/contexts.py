"""From a vector per word to a row per token, which also sums up the words on either side."""

import numpy as np

from ..kernels.byte_features import unit_scale
from ..kernels.jit import kernel
from ..kernels.simd import LANES, load, multiply, multiply_add, splat, store, store_bytes

#: A row holds the word's vector, its left context and its right context.
N_PARTS = 3
#: A word's context is the sum of the vectors on one side of it, times this for each step away.
#: Saved weights depend on these two, so they never change.
_DECAY, _CONTEXT_WEIGHT = 0.6, 0.5


@kernel
def _add_vectors(vectors: np.ndarray, offsets: np.ndarray, rows: np.ndarray) -> None:
    """Write each token's unit vector, and then its left and right contexts."""
    width, stride = vectors.shape[1], rows.shape[1]
    for token in range(len(vectors)):
        scale = splat(unit_scale(vectors, token))
        for lane in range(0, width, LANES):
            unit = multiply(load(vectors, token * width + lane), scale)
            store(vectors, token * width + lane, unit)
            store_bytes(rows, token * stride + lane, unit)
    for sentence in range(len(offsets) - 1):
        first, last = offsets[sentence], offsets[sentence + 1] - 1
        for side in range(2):
            for lane in range(0, width, LANES):
                context = splat(0.0)
                for done in range(last - first + 1):
                    token = last - done if side else first + done
                    at = token * stride + (1 + side) * width + lane
                    store_bytes(rows, at, multiply(context, splat(_CONTEXT_WEIGHT)))
                    word = load(vectors, token * width + lane)
                    context = multiply_add(context, splat(_DECAY), word)


def with_contexts(vectors: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    """`vectors` has a padded row of float32 per token, and is changed."""
    rows = np.empty((len(vectors), N_PARTS * vectors.shape[1]), np.int8)
    _add_vectors(vectors, offsets, rows)
    return rows
