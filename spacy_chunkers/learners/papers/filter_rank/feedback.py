"""Learning from a sentence: recognition feedback (figure 1), or classification (section 3.2)."""

from typing import NamedTuple

import numpy as np

from ....kernels.jit import allocating_kernel, inner_kernel
from .features import Structure, Tokens, is_taken, phrase_keys, sentence_extent, word_keys
from .layout import Log, add_vector, is_full, n_logged
from .search import Layer, apply_layer, known_features, mark_candidate, recognize, start_filter


class GoldPhrases(NamedTuple):
    """Rows of (first word, last word, label) within each sentence, outer phrases first."""

    phrases: np.ndarray
    offsets: np.ndarray


class Pupil(NamedTuple):
    """The filters or the scorers in training."""

    layer: Layer
    log: Log
    #: How many decisions each function has got right, which weighs its vectors in the vote.
    clocks: np.ndarray


class Rules(NamedTuple):
    by_recognition: bool
    margin: float
    tight_filters: bool


@inner_kernel
def set_gold(structure: Structure, gold: np.ndarray, n: int) -> None:
    """Fill in a structure as if exactly the gold phrases had been recognized."""
    flags, last, nested = structure.flags, structure.last, structure.nested
    split, taken = structure.split, structure.taken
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


@inner_kernel
def _contains(phrases: np.ndarray, s: int, e: int, label: int) -> bool:
    for i in range(len(phrases)):  # noqa: SIM110 (numba has no generator expressions)
        if phrases[i, 0] == s and phrases[i, 1] == e and phrases[i, 2] == label:
            return True
    return False


@inner_kernel
def _learn(pupil: Pupil, n_keys: int, function: int, sign: float) -> None:
    """Promote (+1) or demote (-1) the keys in the layer for one function."""
    layer = pupil.layer
    features = layer.rows[: known_features(layer, n_keys)]
    delay = sign * pupil.clocks[function]
    add_vector(layer.perceptrons, pupil.log, function, features, sign, delay)


@inner_kernel
def _is_boundary(gold: np.ndarray, n_filters: int, word: int, function: int) -> bool:
    """goldS or goldE, for one filter."""
    found, side = False, function % 2
    for row in gold:
        found |= row[side] == word and start_filter(n_filters, row[2]) + side == function
    return found


@inner_kernel
def _margin_feedback(
    filters: Pupil,
    tokens: Tokens,
    structure: Structure,
    sentence: int,
    gold: np.ndarray,
    rules: Rules,
) -> None:
    """Not in the paper: push passing gold boundaries above the margin, and false ones below."""
    first, n = sentence_extent(tokens, sentence)
    n_filters = structure.flags.shape[1]
    for word in range(n):
        for function in range(n_filters):
            if not structure.flags[word, function]:
                continue
            is_gold = _is_boundary(gold, n_filters, word, function)
            is_above = structure.filter_values[word, function] > rules.margin
            is_too_weak = is_gold and not is_above
            is_too_strong = rules.tight_filters and is_above and not is_gold
            if is_too_weak or is_too_strong:
                n_keys = word_keys(tokens, structure, first, word, filters.layer.keys)
                _learn(filters, n_keys, function, 1.0 if is_gold else -1.0)


@inner_kernel
def _correct(
    filters: Pupil,
    scorers: Pupil,
    tokens: Tokens,
    structure: Structure,
    first: int,
    gold: np.ndarray,
    phrase: np.ndarray,
    sign: float,
) -> None:
    """Figure 1, for a phrase that was missed (+1) or over-predicted (-1).

    The scorer learns if it saw the phrase, and each filter if its decision was wrong.
    """
    s, e, label = phrase[0], phrase[1], phrase[2]
    flags = structure.flags
    at = start_filter(flags.shape[1], label)
    if flags[s, at] and flags[e, at + 1]:
        n_keys = phrase_keys(tokens, structure, first, s, e, scorers.layer.keys)
        _learn(scorers, n_keys, label, sign)
    for side in range(2):
        word, function = phrase[side], at + side
        is_wrong = _is_boundary(gold, flags.shape[1], word, function) != flags[word, function]
        if is_wrong and tokens.may_bound[first + word, side]:
            n_keys = word_keys(tokens, structure, first, word, filters.layer.keys)
            _learn(filters, n_keys, function, sign)


@inner_kernel
def _recognition_feedback(
    filters: Pupil,
    scorers: Pupil,
    tokens: Tokens,
    structure: Structure,
    sentence: int,
    gold: np.ndarray,
    found: np.ndarray,
) -> None:
    """Figure 1: recognize the sentence, and learn from the phrases that differ from the gold."""
    guess = found[: recognize(filters.layer, scorers.layer, tokens, structure, sentence, found)]
    first = tokens.offsets[sentence]
    for s, e, label in gold:
        if _contains(guess, s, e, label):
            at = start_filter(structure.flags.shape[1], label)
            filters.clocks[at] += 1
            filters.clocks[at + 1] += 1
            scorers.clocks[label] += 1
    for phrase in gold:
        if not _contains(guess, phrase[0], phrase[1], phrase[2]):
            _correct(filters, scorers, tokens, structure, first, gold, phrase, 1.0)
    for phrase in guess:
        if not _contains(gold, phrase[0], phrase[1], phrase[2]):
            _correct(filters, scorers, tokens, structure, first, gold, phrase, -1.0)


@inner_kernel
def _classify(pupil: Pupil, n_keys: int, truth: np.ndarray) -> None:
    """The plain perceptron step for each wanted function."""
    layer = pupil.layer
    apply_layer(layer, n_keys)
    for function in range(len(layer.wanted)):
        if not layer.wanted[function]:
            continue
        if truth[function] == (layer.values[function] > 0):
            pupil.clocks[function] += 1
        else:
            _learn(pupil, n_keys, function, 1.0 if truth[function] else -1.0)


@allocating_kernel
def _classification_feedback(
    filters: Pupil,
    scorers: Pupil,
    tokens: Tokens,
    structure: Structure,
    sentence: int,
    gold: np.ndarray,
) -> None:
    """Section 3.2: each function learns alone, from the gold's words and candidates."""
    first, n = sentence_extent(tokens, sentence)
    set_gold(structure, gold, n)
    truth = np.empty(len(scorers.layer.wanted), np.bool_)
    for s in range(n):
        for function in range(len(filters.layer.wanted)):
            filters.layer.wanted[function] = tokens.may_bound[first + s, function % 2]
        n_keys = word_keys(tokens, structure, first, s, filters.layer.keys)
        _classify(filters, n_keys, structure.flags[s])
        for e in range(s, n):
            if mark_candidate(structure, s, e, scorers.layer.wanted):
                for label in range(len(truth)):
                    truth[label] = _contains(gold, s, e, label)
                n_keys = phrase_keys(tokens, structure, first, s, e, scorers.layer.keys)
                _classify(scorers, n_keys, truth)


@inner_kernel
def _put_back(clocks: np.ndarray, earlier: np.ndarray) -> None:
    for function in range(len(clocks)):
        clocks[function] = earlier[function]


@allocating_kernel
def feedback_pass(
    filters: Pupil,
    scorers: Pupil,
    tokens: Tokens,
    structure: Structure,
    gold: GoldPhrases,
    order: np.ndarray,
    rules: Rules,
    found: np.ndarray,
) -> tuple[int, int, int]:
    """Learn from sentences until a log is full. The sentence that fills it does not count.

    Returns how many sentences were done, and how many vectors each log had then.
    """
    for visit, sentence in enumerate(order):
        n_for_filters, n_for_scorers = n_logged(filters.log), n_logged(scorers.log)
        filter_clocks, scorer_clocks = filters.clocks.copy(), scorers.clocks.copy()
        phrases = gold.phrases[gold.offsets[sentence] : gold.offsets[sentence + 1]]
        if rules.by_recognition:
            _recognition_feedback(filters, scorers, tokens, structure, sentence, phrases, found)
            if rules.margin:
                _margin_feedback(filters, tokens, structure, sentence, phrases, rules)
        else:
            _classification_feedback(filters, scorers, tokens, structure, sentence, phrases)
        if is_full(filters.log) or is_full(scorers.log):
            _put_back(filters.clocks, filter_clocks)
            _put_back(scorers.clocks, scorer_clocks)
            return visit, n_for_filters, n_for_scorers
    return len(order), n_logged(filters.log), n_logged(scorers.log)
