"""The degree-2 polynomial kernel, written out as features.

Two binary vectors that share n features have the kernel (n + 1)² = 1 + 3n + 2·n(n - 1)/2.
That is a dot product over a constant, the features and their pairs, in which a shared
constant counts 1, a shared feature 3 and a shared pair 2.
"""

import numpy as np

from ....features.hashing import combine, named_key
from ....features.table import FeatureTable
from ....kernels.jit import inner_kernel, kernel

_CONSTANT = named_key("kernel constant")


def column_factors(n_templates: int) -> np.ndarray:
    """What a shared feature counts, for each column that `expand_token` fills."""
    n_pairs = n_templates * (n_templates - 1) // 2
    return np.array([1, *[3] * n_templates, *[2] * n_pairs], np.float32)


@inner_kernel
def expand_token(keys: np.ndarray, expanded: np.ndarray) -> None:
    expanded[0], at = _CONSTANT, len(keys) + 1
    for first in range(len(keys)):
        expanded[first + 1] = keys[first]
        for second in range(first):
            present = (keys[first] != 0) & (keys[second] != 0)
            expanded[at] = combine(keys[first], keys[second]) if present else np.uint64(0)
            at += 1


@kernel
def _expand(keys: np.ndarray, expanded: np.ndarray) -> None:
    for token in range(len(keys)):
        expand_token(keys[token], expanded[token])


def expanded_rows(keys: np.ndarray) -> tuple[FeatureTable, np.ndarray]:
    """A table of the tokens' expanded features, and each token's rows in it."""
    table, width = FeatureTable(), len(column_factors(keys.shape[1]))
    rows = np.empty((len(keys), width), np.int32)
    for first in range(0, len(keys), 4096):
        block = keys[first : first + 4096]
        expanded = np.empty((len(block), width), np.uint64)
        _expand(block, expanded)
        rows[first : first + 4096] = table.add(expanded)
    return table, rows
