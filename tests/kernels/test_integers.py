import numpy as np
import pytest
from hypothesis import given

from spacy_chunkers.encoders.network.layers import Matrix, apply_matrix, whole_tiles
from spacy_chunkers.kernels import integers, simd
from spacy_chunkers.kernels.jit import kernel

from ..helpers import seeds

APPLY_MATRIX = kernel(apply_matrix.py_func)


def product(inputs, weights):
    state = {
        "weights": weights,
        "scales": np.full(len(weights), integers.ONE, np.float32),
        "biases": np.zeros(len(weights), np.float32),
    }
    matrix = Matrix.load(state, *weights.shape)
    padded = np.resize(inputs, (whole_tiles(len(inputs)), inputs.shape[1]))
    out = np.empty((len(padded), len(matrix.biases)), np.float32)
    APPLY_MATRIX(padded, len(inputs), matrix, out)
    return out[: len(inputs), : len(weights)]


@given(seeds)
def test_a_product_is_exact(seed):
    random = np.random.default_rng(seed)
    n_rows, depth, width = (
        random.integers(1, 10),
        2 * random.integers(1, 65),
        random.integers(1, 200),
    )
    inputs = random.integers(-8191, 8192, (n_rows, depth), np.int16)
    weights = random.integers(-2047, 2048, (width, depth), np.int16)
    weights[:64, np.repeat(random.random(depth // 2) < 0.5, 2)] = 0  # pruned pairs
    expected = (inputs.astype(np.int64) @ weights.T).astype(np.float32)
    assert (product(inputs, weights) == expected).all()


def test_the_largest_values_do_not_overflow():
    inputs = np.full((1, integers.MAX_DEPTH), integers.MAX_ACTIVATION, np.int16)
    weights = np.full((1, integers.MAX_DEPTH), integers.MAX_WEIGHT, np.int16)
    assert product(inputs, weights)[0, 0] == np.float32(128 * 8191 * 2047)


@kernel
def activations(values, tanhs, sigmoids, stored):
    for at in range(0, len(values), simd.LANES):
        vector = simd.load(values, at)
        simd.store(tanhs, at, integers.tanh(vector))
        simd.store(sigmoids, at, integers.sigmoid(vector))
        integers.store_activations(stored, at, vector)
    return simd.best_of_64(values, 0)


def test_activations():
    values = np.random.default_rng(0).permutation(np.linspace(-40, 40, 1600, dtype=np.float32))
    tanhs, sigmoids, stored = np.empty_like(values), np.empty_like(values), np.empty(1600, np.int16)
    assert activations(values, tanhs, sigmoids, stored) == values[:64].argmax()
    assert tanhs == pytest.approx(np.tanh(values), abs=5e-4)
    assert sigmoids == pytest.approx(1 / (1 + np.exp(-values)), abs=5e-4)
    assert (stored == np.clip(np.rint(values * 256), -8191, 8191)).all()
