"""The phrase recognizer (section 2.2): filter the words, then find the best coherent set."""

from typing import NamedTuple

import numpy as np

from ....features.table import find_rows
from ....kernels.jit import inner_kernel, kernel
from .evaluation import Scratch, evaluate
from .features import Structure, Tokens, is_taken, phrase_keys, sentence_extent, word_keys
from .layout import Perceptrons


class Layer(NamedTuple):
    """The filters or the scorers: a feature table, the perceptrons, and scratch arrays."""

    slots: np.ndarray
    perceptrons: Perceptrons
    keys: np.ndarray
    rows: np.ndarray
    seen: np.ndarray
    scratch: Scratch
    wanted: np.ndarray
    values: np.ndarray

    @classmethod
    def of(cls, slots: np.ndarray, perceptrons: Perceptrons, n_keys: int, room: int) -> "Layer":
        n_functions = perceptrons.n_functions
        return cls(
            slots=slots,
            perceptrons=perceptrons,
            keys=np.empty(n_keys, np.uint64),
            rows=np.empty(n_keys, np.int32),
            seen=np.zeros(len(perceptrons.common.rank), bool),
            scratch=Scratch.of(perceptrons, room),
            wanted=np.ones(n_functions, bool),
            values=np.zeros(n_functions),
        )


@inner_kernel
def known_features(layer: Layer, n_keys: int) -> int:
    """Put the keys' distinct, known features in `layer.rows`, and return how many."""
    rows, seen, count = layer.rows, layer.seen, 0
    find_rows(layer.slots, layer.keys[:n_keys], rows)
    seen[0] = True
    for i in range(n_keys):
        row = rows[count] = rows[i]
        count += not seen[row]
        seen[row] = True
    for i in range(count):
        seen[rows[i]] = False
    return count


@inner_kernel
def apply_layer(layer: Layer, n_keys: int) -> None:
    """Set `layer.values` for the wanted functions, given the first keys in `layer.keys`."""
    features = layer.rows[: known_features(layer, n_keys)]
    evaluate(layer.perceptrons, features, layer.wanted, layer.scratch, layer.values)


@inner_kernel
def start_filter(n_filters: int, label: int) -> int:
    """A label's start filter, which may be shared. Its end filter is the next one."""
    return 2 * label if n_filters > 2 else 0


@inner_kernel
def mark_candidate(structure: Structure, s: int, e: int, wanted: np.ndarray) -> bool:
    """Mark the labels whose filters pass the words `s` to `e`, and say if there is any."""
    flags, found = structure.flags, False
    for label in range(len(wanted)):
        at = start_filter(flags.shape[1], label)
        wanted[label] = flags[s, at] & flags[e, at + 1] & (e - s < structure.max_lengths[label])
        found |= wanted[label]
    return found


@inner_kernel
def _filter(filters: Layer, tokens: Tokens, structure: Structure, first: int, n: int) -> None:
    """The start and end functions, h_S and h_E, on each word from left to right."""
    for i in range(n):
        apply_layer(filters, word_keys(tokens, structure, first, i, filters.keys))
        for function in range(len(filters.values)):
            structure.filter_values[i, function] = filters.values[function]
            allowed = tokens.may_bound[first + i, function % 2]
            structure.flags[i, function] = allowed & (filters.values[function] > 0)


@inner_kernel
def _reach(structure: Structure, e: int) -> int:
    """The length of the longest candidate that could end at a word."""
    reach = 0
    for label, length in enumerate(structure.max_lengths):
        if structure.flags[e, start_filter(structure.flags.shape[1], label) + 1]:
            reach = max(reach, length)
    return reach


@inner_kernel
def _is_sure_boundary(structure: Structure, word: int) -> bool:
    """Whether a filter is sure that a phrase starts at this word, or ends just before it."""
    values = structure.filter_values
    for start in range(0, values.shape[1], 2):
        ended = values[word - 1, start + 1] if word else 0.0
        if max(values[word, start], ended) > structure.sure:
            return True
    return False


@inner_kernel
def _write_phrase(found: np.ndarray, row: int, s: int, e: int, label: int) -> None:
    found[row, 0] = s
    found[row, 1] = e
    found[row, 2] = label


@inner_kernel
def _search_flat(
    scorers: Layer, tokens: Tokens, structure: Structure, first: int, n: int, found: np.ndarray
) -> int:
    """Phrases that cannot overlap: `best[i]` is the score of the best reading of `i` words."""
    best, last = structure.best[0], structure.last
    wanted, values = scorers.wanted, scorers.values
    best[0] = 0
    barrier = 0
    for e in range(n):
        best[e + 1] = best[e]
        last[e + 1, 0], last[e + 1, 1] = e, -1
        if _is_sure_boundary(structure, e):
            barrier = e
        earliest = max(e - _reach(structure, e) + 1, barrier)
        for s in range(e, earliest - 1, -1):
            if not mark_candidate(structure, s, e, wanted):
                continue
            apply_layer(scorers, phrase_keys(tokens, structure, first, s, e, scorers.keys))
            for label in range(len(wanted)):
                if wanted[label] and best[s] + values[label] > best[e + 1]:
                    best[e + 1] = best[s] + values[label]
                    last[e + 1, 0], last[e + 1, 1] = s, label
    count, end = 0, n
    while end > 0:
        start, label = last[end, 0], last[end, 1]
        if label >= 0:
            _write_phrase(found, count, start, end - 1, label)
            count += 1
        end = start
    return count


@inner_kernel
def _search_nested(
    scorers: Layer, tokens: Tokens, structure: Structure, first: int, n: int
) -> None:
    """Phrases that may nest: `best[s, e]` is the score of the best reading of words `s` to `e`."""
    split, taken = structure.split, structure.taken
    wanted, values = scorers.wanted, scorers.values
    best, ends = structure.best, structure.ends
    for s in range(n - 1, -1, -1):
        n_ends = 0  # of the phrases so far that start at `s`
        best[s + 1, s] = 0
        for e in range(s, n):
            best[s, e] = best[s + 1, e]
            split[s, e] = -1
            for end in ends[:n_ends]:
                if best[s, end] + best[end + 1, e] > best[s, e]:
                    best[s, e] = best[s, end] + best[end + 1, e]
                    split[s, e] = end
            if mark_candidate(structure, s, e, wanted):
                apply_layer(scorers, phrase_keys(tokens, structure, first, s, e, scorers.keys))
            for label in range(len(wanted)):
                taken[s, e, label] = wanted[label] and values[label] > 0
                if taken[s, e, label]:
                    best[s, e] += values[label]
            if is_taken(taken, s, e):
                ends[n_ends] = e
                n_ends += 1


@inner_kernel
def _list_nested(structure: Structure, n: int, found: np.ndarray) -> int:
    """Read the best reading off `split` and `taken`, outer phrases first."""
    open_ends, depth, count = structure.ends, 0, 0  # a stack of the ranges that contain `s`
    open_ends[0] = n - 1
    for s in range(n):
        while open_ends[depth] < s:
            depth -= 1
        e = open_ends[depth]
        while e >= 0:
            for label in range(structure.taken.shape[2]):
                if structure.taken[s, e, label]:
                    _write_phrase(found, count, s, e, label)
                    count += 1
            e = structure.split[s, e]
            if e >= 0:
                depth += 1
                open_ends[depth] = e
    return count


def most_phrases(n_tokens: int, n_labels: int, nested: bool) -> int:
    return 2 * n_tokens * n_labels if nested else n_tokens


@kernel
def recognize(
    filters: Layer,
    scorers: Layer,
    tokens: Tokens,
    structure: Structure,
    sentence: int,
    found: np.ndarray,
) -> int:
    """Equation 1. Writes rows of (first word, last word, label), and returns how many."""
    first, n = sentence_extent(tokens, sentence)
    _filter(filters, tokens, structure, first, n)
    if structure.nested:
        _search_nested(scorers, tokens, structure, first, n)
        return _list_nested(structure, n, found)
    return _search_flat(scorers, tokens, structure, first, n, found)


@kernel
def recognize_all(
    filters: Layer, scorers: Layer, tokens: Tokens, structure: Structure, found: np.ndarray
) -> int:
    """Writes rows of (start, exclusive end, label) for a whole batch."""
    total = 0
    for sentence in range(len(tokens.offsets) - 1):
        count = recognize(filters, scorers, tokens, structure, sentence, found[total:])
        for row in range(total, total + count):
            found[row, 0] += tokens.offsets[sentence]
            found[row, 1] += tokens.offsets[sentence] + 1
        total += count
    return total
