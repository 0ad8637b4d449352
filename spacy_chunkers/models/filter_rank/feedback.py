"""Learning from a sentence: recognition feedback (figure 1), or classification (section 3.2)."""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import allocating_kernel, kernel
from .dual import add_vector, is_full, n_vectors
from .features import Structure, Tokens, is_taken, phrase_keys, word_keys
from .search import Layer, apply_layer, known_features, mark_candidate, recognize, start_filter


class Gold(NamedTuple):
    """Rows of (first word, last word, label) within each sentence, outer phrases first."""

    phrases: np.ndarray
    offsets: np.ndarray


@kernel
def set_gold(structure: Structure, gold: np.ndarray, n: int) -> None:
    """Fill in a structure as if exactly the gold phrases had been recognized."""
    flags, last, split, taken, nested = structure[:5]
    flags[:n] = False
    for i in range(n):
        last[i + 1, 0], last[i + 1, 1] = i, -1
    if nested:
        taken[:n, :n] = False
    for s, e, label in gold:
        at = start_filter(flags.shape[1], label)
        flags[s, at] = flags[e, at + 1] = True
        last[e + 1, 0], last[e + 1, 1] = s, label
        if nested:
            taken[s, e, label] = True
    for s in range(n if nested else 0):
        longest = -1
        for e in range(s, n):
            split[s, e] = longest
            longest = e if is_taken(taken, s, e) else longest


@kernel
def _contains(phrases: np.ndarray, s: int, e: int, label: int) -> bool:
    for i in range(len(phrases)):  # noqa: SIM110 (numba has no generator expressions)
        if phrases[i, 0] == s and phrases[i, 1] == e and phrases[i, 2] == label:
            return True
    return False


@kernel
def _learn(layer: Layer, n_keys: int, function: int, sign: float, clocks: np.ndarray) -> None:
    features = layer.rows[: known_features(layer, n_keys)]
    add_vector(layer.perceptrons, function, features, sign, sign * clocks[function])


@kernel
def _is_boundary(gold: np.ndarray, n_filters: int, word: int, function: int) -> bool:
    """goldS or goldE, for one filter."""
    found, side = False, function % 2
    for row in gold:
        found |= row[side] == word and start_filter(n_filters, row[2]) + side == function
    return found


@kernel
def _margin_feedback(
    filters: Layer,
    tokens: Tokens,
    structure: Structure,
    sentence: int,
    gold: np.ndarray,
    margin: float,
    tight: bool,
    clocks: np.ndarray,
) -> None:
    """Push passing gold boundaries above `margin`, and with `tight` false ones below it."""
    first, n_filters = tokens.offsets[sentence], structure.flags.shape[1]
    for word in range(tokens.offsets[sentence + 1] - first):
        for function in range(n_filters):
            if structure.flags[word, function]:
                is_gold = _is_boundary(gold, n_filters, word, function)
                if is_gold != (structure.filter_values[word, function] > margin) and (
                    is_gold or tight
                ):
                    n_keys = word_keys(tokens, structure, first, word, filters.keys)
                    _learn(filters, n_keys, function, 1.0 if is_gold else -1.0, clocks)


@kernel
def _recognition_feedback(
    filters: Layer,
    scorers: Layer,
    tokens: Tokens,
    structure: Structure,
    sentence: int,
    gold: np.ndarray,
    found: np.ndarray,
    clocks: np.ndarray,
) -> None:
    guess = found[: recognize(filters, scorers, tokens, structure, sentence, found)]
    first, flags = tokens.offsets[sentence], structure.flags
    for s, e, label in gold:
        at = start_filter(flags.shape[1], label)
        if _contains(guess, s, e, label):
            clocks[0, at] += 1
            clocks[0, at + 1] += 1
            clocks[1, label] += 1
    for sign, phrases, others in ((1.0, gold, guess), (-1.0, guess, gold)):
        for s, e, label in phrases:
            if _contains(others, s, e, label):
                continue
            at = start_filter(flags.shape[1], label)
            if flags[s, at] and flags[e, at + 1]:
                n_keys = phrase_keys(tokens, structure, first, s, e, scorers.keys)
                _learn(scorers, n_keys, label, sign, clocks[1])
            for side, word in enumerate((s, e)):
                is_boundary = _is_boundary(gold, flags.shape[1], word, at + side)
                if is_boundary != flags[word, at + side] and tokens.may_bound[first + word, side]:
                    n_keys = word_keys(tokens, structure, first, word, filters.keys)
                    _learn(filters, n_keys, at + side, sign, clocks[0])


@kernel
def _classify(layer: Layer, n_keys: int, truth: np.ndarray, clocks: np.ndarray) -> None:
    """The plain perceptron step for each wanted function."""
    apply_layer(layer, n_keys)
    for function in range(len(layer.wanted)):
        if layer.wanted[function] and truth[function] == (layer.values[function] > 0):
            clocks[function] += 1
        elif layer.wanted[function]:
            _learn(layer, n_keys, function, 1.0 if truth[function] else -1.0, clocks)


@allocating_kernel
def _classification_feedback(
    filters: Layer,
    scorers: Layer,
    tokens: Tokens,
    structure: Structure,
    sentence: int,
    gold: np.ndarray,
    clocks: np.ndarray,
) -> None:
    first, n = tokens.offsets[sentence], tokens.offsets[sentence + 1] - tokens.offsets[sentence]
    set_gold(structure, gold, n)
    truth = np.empty(len(scorers.wanted), np.bool_)
    for s in range(n):
        for function in range(len(filters.wanted)):
            filters.wanted[function] = tokens.may_bound[first + s, function % 2]
        n_keys = word_keys(tokens, structure, first, s, filters.keys)
        _classify(filters, n_keys, structure.flags[s], clocks[0])
        for e in range(s, n):
            if mark_candidate(structure, s, e, scorers.wanted):
                for label in range(len(truth)):
                    truth[label] = _contains(gold, s, e, label)
                n_keys = phrase_keys(tokens, structure, first, s, e, scorers.keys)
                _classify(scorers, n_keys, truth, clocks[1])


@allocating_kernel
def feedback_pass(
    filters: Layer,
    scorers: Layer,
    tokens: Tokens,
    structure: Structure,
    gold: Gold,
    order: np.ndarray,
    recognition: bool,
    margin: float,
    tight: bool,
    found: np.ndarray,
    clocks: np.ndarray,
) -> tuple[int, int, int]:
    """Learn from sentences until a layer is full.

    Returns how many were done, and how many vectors each layer had then. `clocks` has a row
    per layer, and counts each function's correct decisions.
    """
    for visit, sentence in enumerate(order):
        sizes = n_vectors(filters.perceptrons), n_vectors(scorers.perceptrons)
        phrases, ticked = (
            gold.phrases[gold.offsets[sentence] : gold.offsets[sentence + 1]],
            clocks.copy(),
        )
        if recognition:
            _recognition_feedback(
                filters, scorers, tokens, structure, sentence, phrases, found, ticked
            )
            if margin:
                _margin_feedback(
                    filters, tokens, structure, sentence, phrases, margin, tight, ticked[0]
                )
        else:
            _classification_feedback(filters, scorers, tokens, structure, sentence, phrases, ticked)
        if is_full(filters.perceptrons) or is_full(scorers.perceptrons):
            return visit, sizes[0], sizes[1]
        for function in range(clocks.shape[1]):
            clocks[0, function], clocks[1, function] = ticked[0, function], ticked[1, function]
    return len(order), n_vectors(filters.perceptrons), n_vectors(scorers.perceptrons)
