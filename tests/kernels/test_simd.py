import re

import numpy as np
from numba import njit

from spacy_chunkers.decoders.viterbi import first_order_path
from spacy_chunkers.features.weights import sum_rows
from spacy_chunkers.kernels import simd


@njit
def _apply(values, out):
    for at in range(0, len(values), simd.LANES):
        simd.store(out, at, simd.exp(simd.load(values, at)))
    return simd.total(simd.load(values, 0)), simd.largest(simd.load(values, 0))


def test_exp_and_reductions_match_numpy():
    values = np.random.default_rng(0).uniform(-79, 79, 1600).astype(np.float32)
    out = np.empty_like(values)
    total, largest = _apply(values, out)
    assert np.allclose(out, np.exp(values), rtol=2e-5, atol=0)
    assert np.isclose(total, values[:16].sum(), atol=1e-3)
    assert largest == values[:16].max()


def test_scoring_and_viterbi_compile_to_vector_instructions():
    floats = np.zeros((4, 16), np.float32)
    calls = [
        (sum_rows, (np.zeros((1, 16), np.int16), np.zeros((4, 2), np.int32), 1.0, floats), "add"),
        (first_order_path, (floats, floats, floats.copy(), np.zeros(4, np.int32)), "max|cmp|cmgt"),
    ]
    for kernel, arguments, operation in calls:
        fresh = njit(kernel.py_func)  # cached code cannot be inspected
        fresh(*arguments)
        assembly = fresh.inspect_asm(fresh.signatures[0])
        assert re.search(rf"({operation})ps\s|f({operation})[^\n]*\.4s", assembly)
