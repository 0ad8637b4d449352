"""One pass of softmax-margin training (Gimpel & Smith 2010) over sparse and dense features.

A tag's weight is a sum of three: its own, one for its label, and one for its position (I, B, E
or S). Only the sum is kept. A step for the three parts moves it by their steps times their shares.
"""

from typing import NamedTuple

import numpy as np

from ...features.weights import sum_rows
from ...kernels.jit import allocating_kernel, inner_kernel
from ...kernels.random import next_state
from ...kernels.simd import LANES, PADDING, add, load, multiply, store
from ..papers.perceptron.passes import NEGLIGIBLE_GRADIENT, Corpus, Parameters, ascend, claim_row
from .marginals import to_marginals
from .partial_targets import PartialGold, count_open_spans, keep_agreeing
from .products import add_outer_products, add_products

OWN_SHARE, LABEL_SHARE, POSITION_SHARE = 0.6, 0.8, 0.8
_POSITIONS = 4


class Recipe(NamedTuple):
    sparse_rate: float = 0.2
    dense_rate: float = 1.2
    #: The share of the features that each visit hides.
    sparse_dropout: float = 0.5
    dense_dropout: float = 0.25
    #: In training every wrong tag gains `margin`, and O inside a gold span `miss_margin` more.
    margin: float = 1.0
    miss_margin: float = 2.5


class Dense(NamedTuple):
    #: A row of bytes per token of the corpus.
    rows: np.ndarray
    weights: np.ndarray
    #: AdaGrad's summed squared gradients: of each tag, then of each label, then of each position.
    energy: np.ndarray
    #: Random factors that scale a byte, or drop it. Each token reads them from a random place on.
    masks: np.ndarray


@inner_kernel
def _sum_parts(gradient: np.ndarray, n_labels: int, parts: np.ndarray) -> None:
    """The gradient of each tag's own weight, then of each label's, then of each position's."""
    n_tags = 1 + _POSITIONS * n_labels
    labels, positions = parts[n_tags:], parts[n_tags + n_labels :]
    for tag in range(n_tags):
        parts[tag] = OWN_SHARE * gradient[tag]
    for position in range(_POSITIONS):
        positions[position] = 0
    for label in range(n_labels):
        labels[label] = 0
        for position in range(_POSITIONS):
            own = gradient[1 + _POSITIONS * label + position]
            labels[label] += LABEL_SHARE * own
            positions[position] += POSITION_SHARE * own


@inner_kernel
def _fold_parts(parts: np.ndarray, n_labels: int, change: np.ndarray) -> None:
    """How the tags' weights change when their parts do."""
    n_tags = 1 + _POSITIONS * n_labels
    labels, positions = parts[n_tags:], parts[n_tags + n_labels :]
    change[0] = OWN_SHARE * parts[0]
    for label in range(n_labels):
        for position in range(_POSITIONS):
            tag = 1 + _POSITIONS * label + position
            shared = LABEL_SHARE * labels[label] + POSITION_SHARE * positions[position]
            change[tag] = OWN_SHARE * parts[tag] + shared


@inner_kernel
def _add_margins(scores: np.ndarray, gold: np.ndarray, recipe: Recipe) -> float:
    """Returns the gold's score."""
    gold_score = 0.0
    for token, tag in enumerate(gold):
        scores[token, tag] -= recipe.margin
        if tag != 0:
            scores[token, 0] += recipe.miss_margin
        gold_score += scores[token, tag]
    return gold_score


@inner_kernel
def _add_expected_margins(scores: np.ndarray, targets: np.ndarray, recipe: Recipe) -> float:
    """The same for a distribution over each token's tags."""
    expected_score = 0.0
    for token in range(len(scores)):
        for tag in range(scores.shape[1]):
            scores[token, tag] -= recipe.margin * targets[token, tag]
            expected_score += targets[token, tag] * scores[token, tag]
        scores[token, 0] += recipe.miss_margin * (1 - targets[token, 0])
    return expected_score


@inner_kernel
def _subtract_gold(marginals: np.ndarray, tag: int) -> bool:
    """Turn a token's marginals into its gradient, and return whether that is worth a step."""
    is_worth_it = marginals[tag] < 1 - NEGLIGIBLE_GRADIENT
    marginals[tag] -= 1
    return is_worth_it


@inner_kernel
def _subtract_target(marginals: np.ndarray, target: np.ndarray) -> bool:
    distance = 0.0
    for tag in range(len(marginals)):
        marginals[tag] -= target[tag]
        distance += abs(marginals[tag]) / 2
    return distance > NEGLIGIBLE_GRADIENT


@allocating_kernel
def span_pass(
    model: Parameters,
    dense: Dense,
    corpus: Corpus,
    gaps: PartialGold,
    order: np.ndarray,
    seeds: np.ndarray,
    clock: int,
    recipe: Recipe,
    n_labels: int,
    longest: int,
) -> tuple[float, float]:
    """Stochastic descent by AdaGrad, a sentence at a time.

    Returns the summed loss, and how many spans were expected in the gaps.
    """
    width, n_dense = model.weights.shape[1], len(dense.weights)
    kept = np.empty((longest, corpus.rows.shape[1]), np.int32)
    weight_rows = np.empty_like(kept)
    inputs = np.empty((longest, n_dense), np.float32)
    all_scores, changes = (
        np.empty((longest, width), np.float32),
        np.zeros((longest, width), np.float32),
    )
    all_targets, has_gaps = np.empty_like(all_scores), len(gaps.is_open) > 0
    forward, back = np.empty((longest + 1, n_labels + 2)), np.empty(n_labels + 1)
    parts = np.empty(len(dense.energy), np.float32)
    threshold, loss, n_expected = np.uint64(recipe.sparse_dropout * 2.0**32), 0.0, 0.0
    for visit, sentence in enumerate(order):
        start, end, state = corpus.offsets[sentence], corpus.offsets[sentence + 1], seeds[visit]
        gold, scores = corpus.gold[start:end], all_scores[: end - start]
        for token in range(len(gold)):
            for column, feature in enumerate(corpus.rows[start + token]):
                state = next_state(state)
                kept[token, column] = feature * ((state >> np.uint64(32)) >= threshold)
                weight_rows[token, column] = model.row_of[kept[token, column]]
            state = next_state(state)
            mask = np.int64(state >> np.uint64(32)) % (len(dense.masks) - n_dense)
            for lane in range(0, n_dense, LANES):
                value = load(dense.rows, (start + token) * n_dense + lane)
                store(
                    inputs, token * n_dense + lane, multiply(value, load(dense.masks, mask + lane))
                )
        sum_rows(model.weights, weight_rows[: len(gold)], 1 / (1 - recipe.sparse_dropout), scores)
        add_products(inputs, dense.weights, scores)
        if len(corpus.prior):
            for at in range(0, scores.size, LANES):
                store(scores, at, add(load(scores, at), load(corpus.prior, start * width + at)))
        for token in range(len(gold)):
            for padding in range(1 + _POSITIONS * n_labels, width):
                scores[token, padding] = PADDING
        targets = all_targets[: len(gold)]
        if has_gaps:
            keep_agreeing(scores, gold, gaps, sentence, start, targets)
            to_marginals(targets, n_labels, forward, back)
            n_expected += count_open_spans(targets, gaps.is_open[start:end], n_labels)
            loss -= _add_expected_margins(scores, targets, recipe)
        else:
            loss -= _add_margins(scores, gold, recipe)
        loss += to_marginals(scores, n_labels, forward, back)

        n_moving = 0  # the tokens that teach something, whose inputs move to the front
        for token, tag in enumerate(gold):
            gradient, change = scores[token], changes[n_moving]
            if has_gaps:
                teaches = _subtract_target(gradient, targets[token])
            else:
                teaches = _subtract_gold(gradient, tag)
            if not teaches:
                continue
            _sum_parts(gradient, n_labels, parts)
            _fold_parts(parts, n_labels, change)
            for column, feature in enumerate(kept[token]):
                weight_rows[token, column] = claim_row(model.row_of, model.n_rows, feature)
            ascend(model, weight_rows[token], change, -recipe.sparse_rate, clock + visit)
            for part in range(len(parts)):
                dense.energy[part] += parts[part] * parts[part]
                parts[part] *= np.float32(-recipe.dense_rate) / np.sqrt(dense.energy[part])
            _fold_parts(parts, n_labels, change)
            for lane in range(0, n_dense, LANES):
                store(inputs, n_moving * n_dense + lane, load(inputs, token * n_dense + lane))
            n_moving += 1
        add_outer_products(inputs, changes[:n_moving], dense.weights)
    return loss, n_expected
