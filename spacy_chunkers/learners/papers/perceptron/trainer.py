"""The state of a chain in training."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....arrays import Sentences
from ....decoders.viterbi import legal_moves, make_lattice
from ....features.hashing import Templates
from ....features.table import FeatureTable
from ....features.weights import WeightTable, grown
from ....kernels.simd import padded
from .model import transition_keys
from .passes import Corpus, Parameters, crf_pass, perceptron_pass


@dataclass(frozen=True)
class Objective:
    """How a pass changes the weights."""

    name: str = "perceptron"
    margin: float = 0.0
    dropout: float = 0.0
    learn_rate: float = 0.1


class Learned(NamedTuple):
    """A row of weights for the key of each feature that was ever updated."""

    keys: np.ndarray
    weights: np.ndarray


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
        #: Each feature's row of weights, and how many rows are in use. See `Parameters`.
        self.row_of = np.arange(max(len(self.weights), 1), dtype=np.int32)
        self.n_rows = np.array([len(self.row_of)])

    def rows(
        self, sentences: Sentences, min_count: int = 1, new: np.ndarray | None = None
    ) -> np.ndarray:
        """Each token's features, with 0 for a feature seen under `min_count` times.

        `new` marks the sentences that have not been counted before; by default all are.
        """
        rows = self.templates.rows(sentences, self.table, grow=True)
        if min_count > 1:
            self.counts = grown(self.counts, len(self.table) + 1, 1)
            counts = self.counts[:, 0]
            np.add.at(counts, rows if new is None else rows[np.repeat(new, sentences.lengths)], 1)
            if self.base is not None:
                counts[: len(self.base.values)] = min_count
            rows *= (counts >= min_count)[rows]
        return rows

    def _make_room(self, width: int) -> None:
        """Room for a row per feature. The rows that are never claimed take no memory."""
        size, used = len(self.table) + 1, self.n_rows[0]
        if size > len(self.row_of):
            self.row_of = np.pad(
                self.row_of, (0, max(size, len(self.row_of) * 3 // 2) - len(self.row_of))
            )
        self.weights = grown(self.weights, size, width, used=used)
        self.delays = grown(self.delays, size, width, used=used)
        self.energy = grown(self.energy, size, 1, used=used)

    def _claim(self, features: np.ndarray) -> np.ndarray:
        new = np.unique(features[self.row_of[features] == 0])
        self.row_of[new] = self.n_rows[0] + np.arange(len(new))
        self.n_rows += len(new)
        return self.row_of[features]

    def _parameters(self) -> Parameters:
        """Those of a chain without transitions."""
        return Parameters(
            weights=self.weights,
            delays=self.delays,
            energy=self.energy,
            legal=np.zeros((0, 0), np.float32),
            move_rows=np.zeros(0, np.int32),
            triple_rows=np.zeros(0, np.int32),
            row_of=self.row_of,
            columns=np.zeros(0, np.uint32),
            n_rows=self.n_rows,
        )

    def train_pass(
        self,
        corpus: Corpus,
        legal: np.ndarray,
        order: np.ndarray,
        random: np.random.Generator,
        objective: Objective,
        columns: np.ndarray | None = None,
    ) -> float:
        """Visit these sentences of a corpus whose rows came from `rows`.

        `columns` chooses among the templates.
        """
        moves, triples = map(self.table.add, transition_keys(legal.shape[1], self.order))
        self._make_room(padded(legal.shape[1]))
        all_columns = np.arange(corpus.rows.shape[1], dtype=np.uint32)
        model = self._parameters()._replace(
            legal=legal_moves(legal),
            move_rows=self._claim(moves),
            triple_rows=self._claim(triples),
            columns=all_columns if columns is None else all_columns[columns],
        )
        longest = int(np.diff(corpus.offsets).max())
        seeds = random.integers(2**64, size=len(order), dtype=np.uint64)
        shared = (model, corpus, order, seeds, self.clock)
        noise = (float(objective.dropout), float(objective.margin))
        self.clock += len(order)
        if objective.name == "crf":
            return crf_pass(*shared, *noise, float(objective.learn_rate), longest)
        lattice = make_lattice(longest, model.legal, self.order)
        return perceptron_pass(*shared, *noise, objective.name == "max_margin", longest, lattice)

    def result(self, average: bool = True) -> Learned:
        """The mean weights, or else the last."""
        used = self.n_rows[0]
        if not average:
            return self._learned(self.weights[:used].copy())
        return self._learned(self._mean(out=np.empty_like(self.delays[:used])))

    def finish(self) -> Learned:
        """The mean weights, computed in place to save memory. Training then starts again."""
        learned = self._learned(self._mean(out=self.delays[: self.n_rows[0]]))
        self.restart()
        return learned

    def _mean(self, out: np.ndarray) -> np.ndarray:
        np.divide(self.delays[: len(out)], np.float32(-max(self.clock, 1)), out=out)
        out += self.weights[: len(out)]
        return out

    def _learned(self, weights: np.ndarray) -> Learned:
        features, claimed = np.zeros(len(weights), np.int64), np.flatnonzero(self.row_of)
        features[self.row_of[claimed]] = claimed
        return Learned(self.table.keys[features], weights)
