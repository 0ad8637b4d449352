"""The phrase layers in PyTorch. `learners/english_phrases` runs the same on integers."""

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from spacy_chunkers.learners.english_phrases import outputs
from spacy_chunkers.learners.english_phrases.outputs import LONGEST, N_LABELS, PAIR_WIDTH

_DISTANCE_ROWS = torch.from_numpy(outputs.DISTANCE_ROWS)


class PairScorer(nn.Module):
    """Scores two tokens from the sum of their vectors and a vector for their distance."""

    def __init__(self, n_scores: int) -> None:
        super().__init__()
        self.distances = nn.Parameter(torch.zeros(outputs.N_DISTANCES, PAIR_WIDTH))
        self.output = nn.Linear(PAIR_WIDTH, n_scores)

    def forward(self, first: Tensor, second: Tensor, distances: Tensor) -> Tensor:
        apart = functional.embedding(_DISTANCE_ROWS[distances + LONGEST], self.distances)
        return self.output((first + second + apart).relu()).float()


class PhraseLayers(nn.Module):
    """A linear layer, residual BiLSTMs, and a row of outputs per token."""

    def __init__(self, n_inputs: int, *, width: int, n_layers: int, dropout: float) -> None:
        super().__init__()
        self.dropout = dropout
        self.input = nn.Linear(n_inputs, width)
        self.layers = nn.ModuleList(
            nn.LSTM(width, width // 2, bidirectional=True) for _ in range(n_layers)
        )
        self.output = nn.Linear(width, outputs.N_OUTPUTS)
        self.phrases, self.arguments = PairScorer(N_LABELS), PairScorer(2)

    def forward(self, inputs: Tensor, random: np.random.Generator | None = None) -> Tensor:
        """Both are indexed by time, and then by sentence. `random` draws the dropout."""
        states = self.input(self._dropped(inputs, random))
        for layer in self.layers:
            states = states + layer(self._dropped(states, random))[0]
        return self.output(self._dropped(states, random)).float()

    def _dropped(self, values: Tensor, random: np.random.Generator | None) -> Tensor:
        """A sentence loses the same units at every token, which also makes for few draws."""
        if random is None:
            return values
        is_kept = torch.from_numpy(random.random(values.shape[1:]) >= self.dropout)
        return values * (is_kept / (1 - self.dropout)).to(values.dtype)

    def phrase_scores(self, rows: Tensor, pairs: Tensor) -> Tensor:
        """A score per label for each row of `pairs`: a sentence, a first token and a last."""
        sentence, first, last = pairs.T

        def taken(token: Tensor, column: int, width: int) -> Tensor:
            table = rows[..., column : column + width].flatten(0, 1)
            return table.index_select(0, token * rows.shape[1] + sentence)

        as_first = taken(first, outputs.AS_FIRST, PAIR_WIDTH)
        as_last = taken(last, outputs.AS_LAST, PAIR_WIDTH)
        edges = taken(first, outputs.OPENS, N_LABELS) + taken(last, outputs.CLOSES, N_LABELS)
        return self.phrases(as_first, as_last, last - first) + edges

    def argument_scores(self, rows: Tensor, verbs: Tensor) -> Tensor:
        """For each row of `verbs`, a time and a sentence: each token as subject and as object.

        The verb itself stands for none.
        """
        time, sentence = verbs.T
        as_verb = rows[..., outputs.AS_VERB : outputs.AS_VERB + PAIR_WIDTH][time, sentence]
        as_argument = rows[..., outputs.AS_ARGUMENT : outputs.AS_ARGUMENT + PAIR_WIDTH]
        candidates = as_argument.transpose(0, 1).index_select(0, sentence)
        distances = torch.arange(len(rows)) - time[:, None]
        return self.arguments(as_verb[:, None], candidates, distances)


def likely_pairs(rows: Tensor, gold_edges: Tensor | None = None) -> Tensor:
    """A row of sentence, first token and last token for each pair that the decoder scores.

    Any `gold_edges`, the chances that each label opens and closes at a token, add theirs.
    """
    is_likely = rows[..., outputs.OPENS : outputs.VERB_PARTS] > outputs.LEAST_EDGE_SCORE
    if gold_edges is not None:
        is_likely |= gold_edges > 0
    opens, closes = is_likely.transpose(0, 1).split(N_LABELS, dim=2)
    return (opens.any(dim=2)[:, :, None] & closes.any(dim=2)[:, None]).triu().nonzero()
