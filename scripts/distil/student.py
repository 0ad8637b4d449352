"""The student in PyTorch. `spacy_chunkers.encoders.network` runs the same network on integers."""

from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from spacy_chunkers.encoders.network.embedding import PIECE_HIDDEN

from .recipe import Recipe

WIDTH = 128
N_LAYERS = 2
_DROPOUT = 0.1


class Scores(NamedTuple):
    """A row per token."""

    chunks: Tensor
    classes: Tensor
    #: That it starts a sentence. It is only learned, and is not part of the bundled network.
    start: Tensor


class Student(nn.Module):
    """`n_described` is how many numbers describe a word's pieces, if it reads those."""

    def __init__(self, recipe: Recipe, n_words: int, n_described: int = 0) -> None:
        super().__init__()
        self._n_tags = len(recipe.scheme)
        #: Row 0 is the unknown word, the known words follow, and then the hashed rows.
        self.rows = nn.Parameter(torch.randn(1 + n_words + recipe.n_hashed_rows, WIDTH) * 0.05)
        self.norm = nn.LayerNorm(WIDTH)
        self.window = nn.Linear(3 * WIDTH, WIDTH)
        self.layers = nn.ModuleList(
            nn.LSTM(WIDTH, WIDTH // 2, bidirectional=True) for _ in range(N_LAYERS)
        )
        self.dense = nn.Linear(WIDTH, WIDTH)
        self.output = nn.Linear(WIDTH, len(recipe.scheme) + len(recipe.word_classes))
        self.start = nn.Linear(WIDTH, 1)
        if n_described:
            self.piece_hidden = nn.Linear(n_described, PIECE_HIDDEN)
            self.piece_output = nn.Linear(PIECE_HIDDEN, WIDTH)

    def forward(
        self,
        table: Tensor,
        rows: Tensor,
        described: Tensor | None = None,
        random: np.random.Generator | None = None,
    ) -> Scores:
        """Scores for sequences of one length. `rows[time, sequence]` lists rows of `table`.

        `described` has a row per token, in the same order. `random` draws the dropout, in training.
        """
        summed = functional.embedding_bag(rows.flatten(0, 1), table, mode="sum")
        if described is not None:
            summed = summed + self.piece_output(self.piece_hidden(described).relu())
        words = self.norm(summed).unflatten(0, rows.shape[:2])
        if random is not None:
            is_kept = random.random(words.shape, np.float32) >= _DROPOUT
            words = words * torch.from_numpy(is_kept * np.float32(1 / (1 - _DROPOUT)))
        padded = functional.pad(words, (0, 0, 0, 0, 1, 1))
        states = words + self.window(torch.cat([padded[:-2], words, padded[2:]], dim=2)).relu()
        for layer in self.layers:
            states = states + layer(states)[0]
        start = self.start(states).flatten().float()
        states = states + self.dense(states).relu()
        scores = self.output(states.flatten(0, 1)).float()
        return Scores(scores[:, : self._n_tags], scores[:, self._n_tags :], start)
