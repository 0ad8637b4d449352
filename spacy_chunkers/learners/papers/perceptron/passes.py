"""One pass of training over a chain, for each objective."""

from typing import NamedTuple

import numpy as np

from ....decoders.marginals import forward_backward, move_factors
from ....decoders.viterbi import first_order_path, second_order_path
from ....features.weights import sum_rows
from ....kernels.jit import allocating_kernel, inner_kernel
from ....kernels.random import next_state
from ....kernels.simd import LANES, add, load, multiply, splat, store, subtract
from ..additive import add_step, margin_step

#: A token whose gradient is smaller than this for every tag updates no feature.
NEGLIGIBLE_GRADIENT = 0.005


class Parameters(NamedTuple):
    """The weights in training, and where the transitions' rows are among them.

    Most rare features never take part in a mistake, so a feature gets its row of weights when
    it is first updated. Until then it has row 0, which stays zero.
    """

    weights: np.ndarray
    delays: np.ndarray  # for averaging: see `add_step`
    energy: np.ndarray  # each row's summed squared gradient, for AdaGrad
    legal: np.ndarray  # `moves` with scores of zero
    move_rows: np.ndarray
    triple_rows: np.ndarray
    row_of: np.ndarray  # by feature
    columns: np.ndarray  # those of a corpus's rows that are read
    n_rows: np.ndarray  # one number: how many rows are in use


class Corpus(NamedTuple):
    """Each token's features, as rows of the trainer's table, and its gold tag."""

    rows: np.ndarray
    gold: np.ndarray
    offsets: np.ndarray
    #: For `span_pass`: fixed scores that the learned ones add to.
    prior: np.ndarray = np.zeros((0, 0), np.float32)


@inner_kernel
def claim_row(row_of: np.ndarray, n_rows: np.ndarray, feature: int) -> int:
    """A feature's row of weights, which it is given if it has none. Feature 0 keeps row 0."""
    if row_of[feature] == 0 and feature != 0:
        row_of[feature] = n_rows[0]
        n_rows[0] += 1
    return row_of[feature]


@inner_kernel
def _score(
    model: Parameters,
    rows: np.ndarray,
    gold: np.ndarray,
    dropout: float,
    margin: float,
    seed: np.uint64,
    kept: np.ndarray,
    weight_rows: np.ndarray,
    scores: np.ndarray,
    moves: np.ndarray,
) -> None:
    """Score a sentence for training, with some features dropped and the gold handicapped."""
    threshold, state = np.uint64(dropout * 2.0**32), seed
    for token in range(len(rows)):
        for feature, column in enumerate(model.columns):
            state = next_state(state)
            is_kept = (state >> np.uint64(32)) >= threshold
            kept[token, feature] = rows[token, column] * is_kept
            weight_rows[token, feature] = model.row_of[np.uint32(kept[token, feature])]
    sum_rows(model.weights, weight_rows[: len(rows)], 1 / (1 - dropout), scores)
    for token in range(len(rows)):
        scores[token, gold[token]] -= margin
    width = moves.shape[1]
    for source in range(len(moves)):
        for lane in range(0, width, LANES):
            learned = load(model.weights, model.move_rows[source] * width + lane)
            store(
                moves, source * width + lane, add(learned, load(model.legal, source * width + lane))
            )


@inner_kernel
def _list_difference(
    model: Parameters,
    rows: np.ndarray,
    gold: np.ndarray,
    guess: np.ndarray,
    indices: np.ndarray,
    signs: np.ndarray,
) -> int:
    """List Φ(gold) - Φ(guess) as flat weight indices and signs, and return how many."""
    n_tags, width, count = len(model.legal) - 2, model.weights.shape[1], 0
    for sign, path in ((1, gold), (-1, guess)):
        first, previous, previous_error = n_tags, n_tags, -3
        start = count
        for token in range(len(rows)):
            tag = int(path[token])
            if gold[token] != guess[token]:
                previous_error = token
                for feature in rows[token]:
                    if feature != 0:
                        indices[count] = (
                            claim_row(model.row_of, model.n_rows, feature) * width + tag
                        )
                        count += 1
            if token - previous_error < 2:
                indices[count] = model.move_rows[previous] * width + tag
                count += 1
            if token - previous_error < 3 and len(model.triple_rows):
                indices[count] = model.triple_rows[first * (n_tags + 1) + previous] * width + tag
                count += 1
            first, previous = previous, tag
        if previous_error == len(rows) - 1:
            indices[count] = model.move_rows[n_tags + 1] * width + previous
            count += 1
        signs[start:count] = sign
    return count


@allocating_kernel
def perceptron_pass(
    model: Parameters,
    corpus: Corpus,
    order: np.ndarray,
    seeds: np.ndarray,
    clock: int,
    dropout: float,
    margin: float,
    max_margin: bool,
    longest: int,
    lattice: np.ndarray,
) -> float:
    """Collins' figure 1, or its max-margin variant. Returns the number of wrong tags."""
    width, n_features = model.weights.shape[1], len(model.columns)
    weights, delays = model.weights.reshape(-1), model.delays.reshape(-1)
    all_kept = np.empty((longest, n_features), np.int32)
    weight_rows = np.empty_like(all_kept)
    all_scores, path = np.empty((longest, width), np.float32), np.empty(longest, np.int32)
    moves = np.empty((len(model.legal), width), np.float32)
    triples = np.empty((len(model.triple_rows), width), np.float32)
    indices = np.empty(2 * longest * (n_features + 3), np.int64)
    signs = np.empty(len(indices), np.int8)
    loss = 0.0
    for visit, sentence in enumerate(order):
        start, end = corpus.offsets[sentence], corpus.offsets[sentence + 1]
        gold, kept = corpus.gold[start:end], all_kept[: end - start]
        scores, guess = all_scores[: end - start], path[: end - start]
        rows = corpus.rows[start:end]
        _score(model, rows, gold, dropout, margin, seeds[visit], kept, weight_rows, scores, moves)
        if len(triples):
            for pair, row in enumerate(model.triple_rows):
                for lane in range(0, width, LANES):
                    store(triples, pair * width + lane, load(weights, row * width + lane))
            second_order_path(scores, moves, triples, lattice, guess)
        else:
            first_order_path(scores, moves, lattice, guess)
        errors = 0
        for token in range(len(gold)):
            errors += gold[token] != guess[token]
        if errors:
            count = _list_difference(model, kept, gold, guess, indices, signs)
            step = 1.0
            if max_margin:
                step = margin_step(weights, indices[:count], signs[:count], errors)
            add_step(weights, delays, indices[:count], signs[:count], step, clock + visit)
            loss += errors
    return loss


@inner_kernel
def ascend(
    model: Parameters, rows: np.ndarray, gradient: np.ndarray, rate: float, clock: int
) -> None:
    """Move some rows along one gradient, by AdaGrad with one rate per row."""
    width, squared = len(gradient), np.float32(0)
    for value in gradient:
        squared += value * value
    for row in rows:
        if row != 0:
            model.energy[row, 0] += squared
            step = splat(rate / np.sqrt(np.float32(1) + model.energy[row, 0]))
            for lane in range(0, width, LANES):
                at, change = row * width + lane, multiply(step, load(gradient, lane))
                store(model.weights, at, add(load(model.weights, at), change))
                store(model.delays, at, add(load(model.delays, at), multiply(change, splat(clock))))


@inner_kernel
def _move_gradient(
    gold: np.ndarray, factors: np.ndarray, work: np.ndarray, mass: np.ndarray, gradient: np.ndarray
) -> None:
    """Each transition's gold count less its expected count."""
    n_tags, width, last = len(factors) - 2, factors.shape[1], len(gold) - 1
    gradient[:] = 0
    for token in range(1, last + 1):
        for tag in range(width):  # the backward table is no longer needed, so reuse it
            forward = np.float64(work[1, token, tag]) * mass[token]
            share = work[3, token, tag] * work[0, token, tag] / forward if forward > 0 else 0.0
            work[2, token, tag] = share
        for source in range(n_tags):
            if work[3, token - 1, source] > 1e-5:
                arrived = splat(work[1, token - 1, source])
                for lane in range(0, width, LANES):
                    at = source * width + lane
                    onward = multiply(load(factors, at), load(work[2], token * width + lane))
                    store(gradient, at, subtract(load(gradient, at), multiply(arrived, onward)))
        gradient[gold[token - 1], gold[token]] += 1
    for row, token in ((n_tags, 0), (n_tags + 1, last)):
        for tag in range(n_tags):
            gradient[row, tag] = (tag == gold[token]) - work[3, token, tag]


@allocating_kernel
def crf_pass(
    model: Parameters,
    corpus: Corpus,
    order: np.ndarray,
    seeds: np.ndarray,
    clock: int,
    dropout: float,
    margin: float,
    rate: float,
    longest: int,
) -> float:
    """Stochastic ascent of the conditional log-likelihood. Returns its negative."""
    n_tags, width = len(model.legal) - 2, model.weights.shape[1]
    all_kept = np.empty((longest, len(model.columns)), np.int32)
    weight_rows = np.empty_like(all_kept)
    all_scores = np.empty((longest, width), np.float32)
    moves, factors = np.empty_like(model.legal), np.empty_like(model.legal)
    reverse, move_gradient = np.zeros_like(model.legal), np.empty_like(model.legal)
    work, mass = np.empty((4, longest, width), np.float32), np.empty(longest, np.float32)
    loss = 0.0
    for visit, sentence in enumerate(order):
        start, end = corpus.offsets[sentence], corpus.offsets[sentence + 1]
        gold, kept = corpus.gold[start:end], all_kept[: end - start]
        rows, scores = corpus.rows[start:end], all_scores[: end - start]
        _score(model, rows, gold, dropout, margin, seeds[visit], kept, weight_rows, scores, moves)
        loss += move_factors(moves, factors, reverse) * (len(gold) + 1)
        loss += forward_backward(scores, factors, reverse, work, mass) - moves[n_tags + 1, gold[-1]]
        _move_gradient(gold, factors, work, mass, move_gradient)
        for source in range(len(moves)):
            row = model.move_rows[source : source + 1]
            ascend(model, row, move_gradient[source], rate, clock + visit)
        for token, tag in enumerate(gold):
            loss -= scores[token, tag] + moves[gold[token - 1] if token else n_tags, tag]
            gradient = work[3, token]
            if gradient[tag] < 1 - NEGLIGIBLE_GRADIENT:
                gradient[tag] -= 1
                for i, feature in enumerate(kept[token]):
                    weight_rows[token, i] = claim_row(model.row_of, model.n_rows, feature)
                ascend(model, weight_rows[token], gradient, -rate, clock + visit)
    return loss
