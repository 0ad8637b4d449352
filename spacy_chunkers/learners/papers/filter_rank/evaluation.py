"""The values f(x) = Σ α (x·z + 1)^d of kernel perceptrons (section 3.3). See `layout`."""

from typing import NamedTuple

import numpy as np

from ....kernels.jit import inner_kernel, kernel
from ....kernels.simd import LANES, add, count_ones, load, prefetch, store
from .layout import (
    EARLIER_EXTRA,
    END_OF_HOLDERS,
    FIRST_HOLDER,
    FIRST_TERM,
    FUNCTION_BITS,
    LATEST_EXTRA,
    MAX_COMMON,
    N_RANKS,
    N_TERMS,
    NUMBER,
    RECORD,
    Common,
    Perceptrons,
    Rare,
    function_bit,
    n_records,
    pair_number,
)


class Scratch(NamedTuple):
    """What one thread needs to evaluate some perceptrons."""

    #: The ranks of x's common features: in rising order, as bits, and as a byte each.
    ranks: np.ndarray
    rank_bits: np.ndarray
    has_rank: np.ndarray
    #: The records that share a rare feature with x, and by record's number, how many.
    hits: np.ndarray
    overlaps: np.ndarray
    sums: np.ndarray

    @classmethod
    def of(cls, perceptrons: Perceptrons, room: int) -> "Scratch":
        rare = perceptrons.rare
        return cls(
            ranks=np.empty(MAX_COMMON, np.int64),
            rank_bits=np.zeros(MAX_COMMON // 64, np.uint64),
            has_rank=np.zeros(MAX_COMMON, np.uint8),
            hits=np.empty(len(rare.holders) + len(rare.extras) + 1, np.uint32),
            overlaps=np.zeros(n_records(perceptrons) + room, np.uint16),
            sums=np.empty(perceptrons.n_functions + 2 * LANES, np.float32),
        )


@inner_kernel
def _list_ranks(common: Common, features: np.ndarray, scratch: Scratch) -> int:
    """List x's ranks in rising order, which the dense sums need. Returns how many."""
    bits, count = scratch.rank_bits, 0
    for feature in features:
        rank = np.int64(common.rank[feature])
        bits[rank >> 6] |= np.uint64(rank > 0) << np.uint64(rank & 63)
    for word in range(len(bits)):
        while bits[word]:
            below_lowest = ~bits[word] & (bits[word] - np.uint64(1))
            rank = word * 64 + count_ones(below_lowest)
            bits[word] &= bits[word] - np.uint64(1)
            scratch.ranks[count] = rank
            scratch.has_rank[rank] = 1
            count += 1
    return count


@inner_kernel
def _common_together(common: Common, degree: int, ranks: np.ndarray, sums: np.ndarray) -> None:
    """Σ α (c + 1)^d for all functions at once."""
    weights, stride = common.weights, common.pair_stride
    for lane in range(0, stride, 2 * LANES):  # lanes past the last function hold another pair's
        low, high = load(weights, lane), load(weights, lane + LANES)
        for i in range(len(ranks)):
            row = pair_number(ranks[i], 0) * stride + lane
            for j in range(0 if degree == 2 else i, i + 1):
                at = row + ranks[np.uint64(j)] * stride
                low = add(low, load(weights, at))
                if stride - lane > LANES:
                    high = add(high, load(weights, at + LANES))
        store(sums, lane, low)
        store(sums, lane + LANES, high)


@inner_kernel
def _common_alone(common: Common, degree: int, ranks: np.ndarray, function: int) -> np.float32:
    """Σ α (c + 1)^d for one function."""
    weights, origin = common.weights, function * common.function_stride
    summed = np.float32(weights[origin])
    for i in range(len(ranks)):
        row, part = origin + pair_number(ranks[i], 0), np.float32(0)
        for j in range(0 if degree == 2 else i, i + 1):
            part += np.float32(weights[np.uint64(row + ranks[np.uint64(j)])])
        summed += part
    return summed


@inner_kernel
def _find_hits(rare: Rare, features: np.ndarray, wanted_bits: int, hits: np.ndarray) -> int:
    """List the records of the wanted functions, once for each rare feature that they share."""
    directory, holders, extras, count = rare.directory, rare.holders, rare.extras, 0
    for feature in features:
        first, end = directory[feature, FIRST_HOLDER], directory[feature, END_OF_HOLDERS]
        for row in range(np.uint64(first), np.uint64(end)):
            hits[np.uint64(count)] = holders[row, RECORD]
            count += (holders[row, FUNCTION_BITS] & wanted_bits) != 0
        extra = directory[feature, LATEST_EXTRA]
        while extra >= 0:
            hits[count] = extras[extra, RECORD]
            count += (extras[extra, FUNCTION_BITS] & wanted_bits) != 0
            extra = extras[extra, EARLIER_EXTRA]
    for i in range(count):
        prefetch(rare.words, hits[i])
        prefetch(rare.words, hits[i] + LANES - 1)
    return count


@inner_kernel
def _add_rare(rare: Rare, degree: int, n_hits: int, scratch: Scratch, values: np.ndarray) -> None:
    """Add α ((c + r + 1)^d - (c + 1)^d) for each term of each record that was hit."""
    words, hits, overlaps, n_distinct = rare.words, scratch.hits, scratch.overlaps, 0
    for i in range(n_hits):
        number = np.uint32(words[np.uint32(hits[i] + NUMBER)])
        hits[np.uint64(n_distinct)] = hits[i]
        n_distinct += overlaps[number] == 0
        overlaps[number] += 1
    for i in range(n_distinct):
        record = np.int64(hits[i])
        number = np.uint32(words[record + NUMBER])
        n_rare = np.int64(overlaps[number])
        overlaps[number] = 0
        first_term = record + FIRST_TERM
        end_of_terms = first_term + 2 * words[record + N_TERMS]
        n_common, first_rank = 0, 2 * end_of_terms
        for at in range(np.uint64(first_rank), np.uint64(first_rank + words[record + N_RANKS])):
            n_common += scratch.has_rank[rare.shorts[at]]
        gain = n_rare * (2 * n_common + n_rare + 2) if degree == 2 else n_rare
        for term in range(np.uint64(first_term), np.uint64(end_of_terms), np.uint64(2)):
            values[np.uint32(words[term])] += rare.floats[term + np.uint64(1)] * gain


@kernel
def evaluate(
    perceptrons: Perceptrons,
    features: np.ndarray,
    wanted: np.ndarray,
    scratch: Scratch,
    values: np.ndarray,
) -> None:
    """The value of each wanted function. `features` are distinct, and numbered from 1."""
    degree, _, common, rare = perceptrons
    for feature in features:
        prefetch(rare.holders, 2 * rare.directory[feature, FIRST_HOLDER])
    ranks, wanted_bits = scratch.ranks[: _list_ranks(common, features, scratch)], 0
    for function in range(len(values)):
        if wanted[function]:
            wanted_bits |= function_bit(function)
    n_hits = _find_hits(rare, features, wanted_bits, scratch.hits)
    together = common.function_stride == 1
    if together:
        _common_together(common, degree, ranks, scratch.sums)
    for function in range(len(values)):
        if together:
            values[function] = common.scale * scratch.sums[function]
        elif wanted[function]:
            values[function] = common.scale * _common_alone(common, degree, ranks, function)
    _add_rare(rare, degree, n_hits, scratch, values)
    for rank in ranks:
        scratch.has_rank[rank] = 0
