"""How typical a term is of one group of records."""

import numpy as np


def log_likelihood(
    counts: np.ndarray, totals: np.ndarray, sizes: np.ndarray, size: int
) -> np.ndarray:
    """Dunning's G² for a term in a group against all other groups, negative where it is rarer.

    Args:
        counts: How often each term occurs in its group.
        totals: How often it occurs in all groups.
        sizes: How many terms its group has.
        size: How many terms all groups have.
    """
    counts, totals, sizes = (np.asarray(array, float) for array in (counts, totals, sizes))
    observed = np.array([counts, totals - counts, sizes - counts, size - totals - sizes + counts])
    of_terms = np.array([totals, totals, size - totals, size - totals])
    of_groups = np.array([sizes, size - sizes, sizes, size - sizes])
    expected = of_terms * of_groups / size
    ratios = np.divide(observed, expected, out=np.ones_like(observed), where=observed > 0)
    statistic = np.abs(2 * (observed * np.log(ratios)).sum(axis=0))
    return np.where(counts < expected[0], -statistic, statistic)
