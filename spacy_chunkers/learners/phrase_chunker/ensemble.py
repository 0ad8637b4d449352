"""The ensemble of `phrase_chunker`: several chain models, summed into one weight table.

The members are a perceptron with a margin, a CRF, and a perceptron that ignores tags. All train
with feature dropout. Because of the single table, prediction costs as much as with one member.
Calibration on a held-out fold doubles the training time.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Labelled, Sentences, Spans
from ...features.hashing import Templates
from ...features.table import FeatureTable
from ...features.weights import WeightTable
from ...kernels.simd import padded
from ...schemes import Scheme
from ...storage import State, require
from ..interface import progress
from ..papers.perceptron.model import ChainModel
from ..papers.perceptron.passes import Corpus
from ..papers.perceptron.trainer import ChainTrainer, Learned, Objective
from ..settings import ENSEMBLE, PhraseSettings
from ..span_crf.some_labels import with_unmarked_labels


@dataclass(frozen=True)
class Member:
    objective: Objective
    #: What its weights are multiplied by in the sum, which is on a CRF's scale.
    share: float
    #: A member that ignores tags keeps the word features from being undertrained.
    reads_tags: bool = True


MEMBERS = {
    "margin": Member(Objective("perceptron", margin=50, dropout=0.25), 0.02),
    "crf": Member(Objective("crf", dropout=0.3, learn_rate=0.25), 0.4),
    "words": Member(Objective("perceptron", margin=30, dropout=0.2), 0.008, reads_tags=False),
}
#: The one member that trains on from existing weights.
CONTINUING = Member(Objective("crf", dropout=0.1, learn_rate=0.1), 1.0)

_SCHEME = "IOBES"
_ROWS_AT_ONCE = 1 << 18
_SHARPNESS_GRID = 2 ** np.linspace(-2, 2, 25)


@dataclass(frozen=True)
class EnsembleModel:
    chain: ChainModel
    #: The factor that calibrates its scores.
    sharpness: float

    format_version = 1

    def spans(
        self, sentences: Sentences, n_labels: int, *, gives_scores: bool, recall_bias: float
    ) -> Spans:
        sharpness = self.sharpness if gives_scores else None
        return self.chain.spans(sentences, Scheme(_SCHEME, n_labels), sharpness, recall_bias)

    def to_state(self) -> State:
        return {"weights": self.chain.weights.to_state(), "sharpness": self.sharpness}

    @classmethod
    def from_state(cls, state: State, templates: Templates, n_labels: int) -> "EnsembleModel":
        scheme = Scheme(_SCHEME, n_labels)
        require(0 < state["sharpness"] < 100, "calibration")
        weights = WeightTable.from_state(state["weights"], len(scheme))
        return cls(ChainModel(templates, weights, scheme.legal), float(state["sharpness"]))


class EnsembleTrainer:
    """It keeps only feature rows and one held-out fold, so the caller can free the data."""

    def __init__(
        self,
        data: Labelled,
        *,
        base: EnsembleModel | None,
        templates: Templates,
        labels: list[int],
        n_labels: int,
        folds: np.ndarray,
        settings: PhraseSettings,
    ) -> None:
        """`labels` are those that the gold annotates. The `base` predicts the others."""
        self.base, self.templates, self.settings = base, templates, settings
        self.scheme = Scheme(_SCHEME, n_labels)
        if base is not None and len(labels) < n_labels:
            data = with_unmarked_labels(data, base.chain.spans(data.sentences, self.scheme), labels)
        self.trainer = ChainTrainer(templates, base=None if base is None else base.chain.weights)
        rows = self.trainer.rows(data.sentences, settings.min_count)
        offsets = data.sentences.offsets
        self.corpus = Corpus(rows, self.scheme.encode(data.spans, offsets), offsets)
        self.is_held = folds == folds[0]
        self.held = data.select(np.flatnonzero(self.is_held))

    def train(self, random: np.random.Generator) -> EnsembleModel:
        chain = self._train_members(np.arange(len(self.is_held)), random)
        sharpness = 1.0 if self.base is None else self.base.sharpness
        if self.settings.probabilities and not self.is_held.all():
            without_held = self._train_members(np.flatnonzero(~self.is_held), random)
            sharpness = calibrate(without_held, self.scheme, self.held)
        return EnsembleModel(chain, sharpness)

    def _members(self) -> list[Member]:
        if self.base is not None:
            return [CONTINUING]
        return [MEMBERS[name] for name in self.settings.members or ENSEMBLE]

    def _train_members(self, chosen: np.ndarray, random: np.random.Generator) -> ChainModel:
        """Train each member on the chosen sentences, and sum their weights."""
        blocks: deque[_Block] = deque()
        for member in self._members():
            self._run(member, chosen, self.settings.epochs, random)
            blocks.extend(_blocks(self.trainer.finish(), member.share))
        summed = _summed(blocks, padded(len(self.scheme)))
        table = WeightTable.quantize(*summed, self.settings.precision)
        return ChainModel(self.templates, table, self.scheme.legal)

    def _run(
        self, member: Member, chosen: np.ndarray, epochs: int, random: np.random.Generator
    ) -> None:
        is_tagless = [all(name != "tag" for name, _ in t) for t in self.templates.templates]
        columns = None if member.reads_tags else np.flatnonzero(is_tagless)
        for _ in progress(range(epochs), "epoch"):
            order = random.permutation(chosen)
            self.trainer.train_pass(
                self.corpus, self.scheme.legal, order, random, member.objective, columns
            )


class _Block(NamedTuple):
    """Some rows of a member's weights without their zeros, which are most of a perceptron's."""

    keys: np.ndarray
    is_present: np.ndarray  # as bits
    values: np.ndarray


def _blocks(member: Learned, share: float) -> Iterator[_Block]:
    for first in range(0, len(member.keys), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        is_present = member.weights[rows] != 0
        values = member.weights[rows][is_present]
        values *= np.float32(share)
        yield _Block(member.keys[rows], np.packbits(is_present), values)


def _summed(blocks: deque[_Block], width: int) -> Learned:
    """Takes the blocks out one by one, so that their memory is freed as the sum fills."""
    table = FeatureTable()
    total = np.zeros((1 + sum(len(block.keys) for block in blocks), width), np.float32)
    while blocks:
        block = blocks.popleft()
        weights = np.zeros((len(block.keys), width), np.float32)
        weights.ravel()[np.unpackbits(block.is_present).view(bool)] = block.values
        rows = table.add(block.keys)
        weights += total[rows]
        total[rows] = weights
    return Learned(table.keys, total[: len(table) + 1])


def calibrate(model: ChainModel, scheme: Scheme, held: Labelled) -> float:
    """The factor for the scores that gives held-out spans the least log loss."""
    losses = []
    for sharpness in _SHARPNESS_GRID:
        spans = model.spans(held.sentences, scheme, sharpness)
        assert spans.score is not None
        chances = np.where(spans.found_in(held.spans), spans.score, 1 - spans.score)
        # The penalty keeps the factor near 1 when there are too few spans to tell.
        losses.append(-np.log(np.maximum(chances, 1e-6)).sum() + np.log(sharpness) ** 2)
    return float(_SHARPNESS_GRID[np.argmin(losses)])
