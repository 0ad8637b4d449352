"""Several chains, trained in different ways and summed into one weight table."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Labelled
from ...features.hashing import Templates
from ...features.table import FeatureTable
from ...features.weights import WeightTable
from ...kernels.simd import padded
from ...schemes import Scheme
from ..interface import progress
from ..perceptron.model import ChainModel
from ..perceptron.passes import Corpus
from ..perceptron.trainer import ChainTrainer, Learned, Objective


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

_ROWS_AT_ONCE = 1 << 18
_SHARPNESS_GRID = 2 ** np.linspace(-2, 2, 25)


class Ensemble:
    def __init__(
        self,
        data: Labelled,
        templates: Templates,
        scheme: Scheme,
        min_count: int,
        base: WeightTable | None = None,
    ) -> None:
        self.templates, self.scheme = templates, scheme
        self.trainer = ChainTrainer(templates, base=base)
        rows, offsets = self.trainer.rows(data.sentences, min_count), data.sentences.offsets
        self.corpus = Corpus(rows, scheme.encode(data.spans, offsets), offsets)

    def train(
        self,
        members: Sequence[Member],
        chosen: np.ndarray,
        epochs: int,
        precision: float,
        random: np.random.Generator,
    ) -> ChainModel:
        """Train each member on the chosen sentences, and fold them together."""
        blocks: deque[_Block] = deque()
        for member in members:
            self._run(member, chosen, epochs, random)
            blocks.extend(_blocks(self.trainer.finish(), member.share))
        table = WeightTable.quantize(*_summed(blocks, padded(len(self.scheme))), precision)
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
