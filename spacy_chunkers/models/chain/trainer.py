"""The state of a chain in training."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Sentences
from ...features.hashing import Templates
from ...features.table import FeatureTable
from ...features.weights import WeightTable, grown
from ...kernels.simd import padded
from ..decoders.viterbi import legal_moves, make_lattice
from .model import transition_keys
from .passes import Corpus, Parameters, crf_pass, perceptron_pass


@dataclass(frozen=True)
class Objective:
    """How a pass changes the weights."""

    name: str = "perceptron"
    margin: float = 0.0
    dropout: float = 0.0
    learn_rate: float = 0.1


class ChainTrainer:
    """Weights that grow with the features and tags they meet, and their running mean."""

    def __init__(
        self, templates: Templates, order: int = 1, base: WeightTable | None = None
    ) -> None:
        self.templates, self.order, self.base = templates, order, base
        self.table = FeatureTable(None if base is None else base.table.keys[1:])
        self.counts = np.zeros((0, 1), np.int64)
        self.restart()

    def restart(self) -> None:
        """Go back to the first weights, keeping the features."""
        self.clock = 0
        self.weights, self.delays = np.zeros((0, 0), np.float32), np.zeros((0, 0), np.float32)
        self.energy = np.zeros((0, 1), np.float32)
        if self.base is not None:
            self.weights = self.base.values * np.float32(self.base.scale)

    def rows(
        self, sentences: Sentences, min_count: int = 1, new: np.ndarray | None = None
    ) -> np.ndarray:
        """Each token's feature rows, with 0 for a feature seen under `min_count` times.

        `new` marks the sentences that have not been counted before; by default all are.
        """
        rows = self.templates.rows(sentences, self.table, grow=True)
        if min_count > 1:
            self.counts = grown(self.counts, len(self.table) + 1, 1)
            counts = self.counts[:, 0]
            np.add.at(counts, rows if new is None else rows[np.repeat(new, sentences.lengths)], 1)
            if self.base is not None:
                counts[: len(self.base.values)] = min_count
            rows[(counts < min_count)[rows]] = 0
        return rows

    def train_pass(
        self,
        corpus: Corpus,
        legal: np.ndarray,
        order: np.ndarray,
        random: np.random.Generator,
        objective: Objective,
    ) -> float:
        """Visit these sentences of a corpus whose rows came from `rows`."""
        move_rows, triple_rows = map(self.table.add, transition_keys(legal.shape[1], self.order))
        size, width = len(self.table) + 1, padded(legal.shape[1])
        self.weights = grown(self.weights, size, width)
        self.delays = grown(self.delays, size, width)
        self.energy = grown(self.energy, size, 1)
        moves = legal_moves(legal)
        model = Parameters(self.weights, self.delays, self.energy, moves, move_rows, triple_rows)
        longest = int(np.diff(corpus.offsets).max())
        lattice = make_lattice(longest, moves, self.order)
        seeds = random.integers(2**64, size=len(order), dtype=np.uint64)
        shared = (model, corpus, order, seeds, self.clock)
        noise = (float(objective.dropout), float(objective.margin))
        self.clock += len(order)
        if objective.name == "crf":
            return crf_pass(*shared, *noise, float(objective.learn_rate), longest)
        return perceptron_pass(*shared, *noise, objective.name == "max_margin", longest, lattice)

    def result(self, average: bool = True) -> np.ndarray:
        """A row of weights for each row of the table."""
        size = len(self.table) + 1
        if not average:
            return self.weights[:size].copy()
        mean = self.delays[:size] / np.float32(-max(self.clock, 1))
        mean += self.weights[:size]
        return mean

    def finish(self) -> np.ndarray:
        """The mean weights, computed in place to save memory. Training then starts again."""
        size = len(self.table) + 1
        mean = self.delays[:size]
        mean /= np.float32(-max(self.clock, 1))
        mean += self.weights[:size]
        self.restart()
        return mean
