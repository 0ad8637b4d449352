"""The chain trainer, with dense features and without transitions."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...arrays import Labelled
from ...errors import ChunkerError
from ...features.hashing import Templates
from ...features.weights import WeightTable
from ...kernels.byte_features import BYTE_ONE
from ...kernels.simd import aligned_zeros, padded
from ...schemes import Scheme
from ..interface import progress
from ..papers.perceptron.passes import Corpus
from ..papers.perceptron.trainer import ChainTrainer
from ..settings import PhraseSettings
from .calibration import USUAL, fit_calibration
from .model import SpanModel
from .partial_targets import FixedToll, PartialGold, SteeredToll
from .passes import Dense, Recipe, span_pass
from .some_labels import gold_of, part_of, rivals_prior, with_part

WITH_DENSE = Recipe()
SPARSE_ALONE = Recipe(sparse_rate=0.6, miss_margin=3.5)
#: A saved model goes on with smaller steps, so that a few sentences do not undo the rest.
GOING_ON = Recipe(sparse_rate=0.1, dense_rate=0.1)
#: Folds are held out in turn until they have given enough spans to calibrate on.
_ENOUGH_HELD_SPANS, _MOST_HELD_FOLDS = 300, 3
_N_MASKS = 8192
_FIRST_ENERGY = 1.0


def recipe_for(n_dense: int, n_labels: int, base: SpanModel | None) -> Recipe:
    """A new label needs full steps, also in a saved model."""
    if base is not None and base.n_labels == n_labels:
        return GOING_ON
    return WITH_DENSE if n_dense else SPARSE_ALONE


class SpanTrainer(ChainTrainer):
    """`rows` has each token's dense features, and `prior` any fixed scores to add to.

    `coverage` is the share of the spans that the gold marks.
    """

    def __init__(
        self,
        data: Labelled,
        rows: np.ndarray,
        templates: Templates,
        n_labels: int,
        *,
        base: SpanModel | None = None,
        prior: np.ndarray | None = None,
        min_count: int = 1,
        coverage: float = 1.0,
    ) -> None:
        super().__init__(templates, base=None if base is None else base.sparse)
        scheme, sentences = Scheme("IOBES", n_labels), data.sentences
        self._data, self._rows, self._base = data, rows, base
        self._n_labels, self._n_tags = n_labels, len(scheme)
        self._coverage, self._gaps = coverage, PartialGold.of(data, coverage)
        gold = scheme.encode(data.spans, sentences.offsets)
        self.corpus = Corpus(self.rows(sentences, min_count), gold, sentences.offsets)
        if prior is not None:
            self.corpus = self.corpus._replace(prior=prior)
        has_prior_of_each = prior is None or prior.shape == (len(gold), padded(len(scheme)))
        if len(rows) != len(gold) or not has_prior_of_each or gold.max() >= len(scheme):
            raise ChunkerError("The features or the gold do not fit. Pass a row per token.")

    def start_dense(self, recipe: Recipe, random: np.random.Generator) -> Dense:
        n_dense = self._rows.shape[1]
        weights = aligned_zeros((n_dense, padded(self._n_tags)), np.float32)
        if self._base is not None:
            earlier = self._base.dense
            weights[: len(earlier), : earlier.shape[1]] = earlier
        is_kept = random.random(_N_MASKS + n_dense) >= recipe.dense_dropout
        return Dense(
            rows=self._rows,
            weights=weights,
            energy=np.full(self._n_tags + self._n_labels + 4, _FIRST_ENERGY, np.float32),
            masks=(is_kept / (1 - recipe.dense_dropout) / BYTE_ONE).astype(np.float32),
        )

    def dense_pass(
        self,
        dense: Dense,
        order: np.ndarray,
        recipe: Recipe,
        random: np.random.Generator,
        penalty: float = 0.0,
    ) -> tuple[float, float]:
        self._make_room(padded(self._n_tags))
        seeds = random.integers(2**64, size=len(order), dtype=np.uint64)
        clock, longest = self.clock, self._data.sentences.longest
        self.clock += len(order)
        gaps = self._gaps._replace(penalty=float(penalty))
        shared = (self._parameters(), dense, self.corpus, gaps, order, seeds, clock)
        return span_pass(*shared, recipe, self._n_labels, longest)

    def _penalty(self, chosen: np.ndarray) -> FixedToll | SteeredToll:
        if self._coverage == 1:
            has_all_labels = self._base is not None and self._base.n_labels == self._n_labels
            is_informed = has_all_labels or self.corpus.prior[:, 1:].any()
            return FixedToll.of(self._data, self._gaps, is_new=not is_informed)
        n_marked = np.diff(self._data.span_offsets)[chosen].sum()
        return SteeredToll(n_marked / self._coverage - n_marked)

    def train(
        self,
        chosen: np.ndarray,
        recipe: Recipe,
        random: np.random.Generator,
        *,
        epochs: int,
        precision: float,
    ) -> SpanModel:
        """The dense weights are the mean of those after each epoch."""
        dense = self.start_dense(recipe, random)
        mean, penalty = np.zeros_like(dense.weights), self._penalty(chosen)
        for _ in progress(range(epochs), "epoch"):
            for order in np.array_split(random.permutation(chosen), penalty.steps_per_epoch):
                _, n_expected = self.dense_pass(dense, order, recipe, random, penalty.value)
                penalty.steer(n_expected)
            mean += dense.weights / np.float32(epochs)
        sparse = WeightTable.quantize(*self.finish(), precision)
        return SpanModel(self.templates, self._n_labels, sparse, mean)

    def train_calibrated(
        self,
        folds: np.ndarray | None,
        recipe: Recipe,
        random: np.random.Generator,
        *,
        epochs: int,
        precision: float,
    ) -> SpanModel:
        """Train on all sentences, and calibrate on `folds` that other models have not seen.

        A model that goes on from a saved one keeps its calibration. Gold that has gaps cannot
        tell which spans are wrong, so it gets the usual one.
        """
        train = partial(
            self.train, recipe=recipe, random=random, epochs=epochs, precision=precision
        )
        model = train(np.arange(len(self._data)))
        if self._base is not None:
            return replace(model, calibration=self._base.calibration)
        if folds is None or (folds == folds[0]).all() or len(self._gaps.is_open):
            return replace(model, calibration=USUAL)
        chances, is_right = [], []
        for fold in np.unique(folds)[:_MOST_HELD_FOLDS]:
            chosen = np.flatnonzero(folds == fold)
            held = self._data.select(chosen)
            rows = self._rows[self._data.sentences.tokens_of(chosen)]
            rest = train(np.flatnonzero(folds != fold))
            spans = rest.spans(held.sentences, rows, gives_scores=True)
            assert spans.score is not None
            chances.append(spans.score)
            is_right.append(spans.found_in(held.spans))
            if sum(map(len, chances)) >= _ENOUGH_HELD_SPANS:
                break
        calibration = fit_calibration(np.concatenate(chances), np.concatenate(is_right))
        return replace(model, calibration=calibration)


def train_labels(
    data: Labelled,
    rows: np.ndarray,
    templates: Templates,
    labels: Sequence[int],
    *,
    base: SpanModel | None,
    folds: np.ndarray,
    coverage: float,
    settings: PhraseSettings,
    random: np.random.Generator,
) -> SpanModel:
    """The whole recipe, for the `labels` that the gold marks. Any others of `base` stay."""
    first_new = 0 if base is None else base.n_labels
    labels = sorted({*labels, *range(first_new, labels[-1])})  # a model has no gap in its labels
    has_others = base is not None and not set(range(base.n_labels)) <= set(labels)
    start, prior = base, None
    if base is not None and has_others:
        start, prior = part_of(base, labels), rivals_prior(base, data, rows, labels)
    trainer = SpanTrainer(
        gold_of(data, labels),
        rows,
        templates,
        len(labels),
        base=start,
        prior=prior,
        min_count=settings.min_count,
        coverage=coverage,
    )
    model = trainer.train_calibrated(
        folds if settings.probabilities and base is None else None,
        recipe_for(rows.shape[1], len(labels), start),
        random,
        epochs=settings.epochs,
        precision=settings.precision,
    )
    return with_part(base, model, labels) if base is not None and has_others else model
