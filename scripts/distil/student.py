"""The student in PyTorch. `spacy_chunkers.encoders.network` runs the same network on integers."""

from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from spacy_chunkers.arrays import Sentences
from spacy_chunkers.encoders.network.spelling import (
    HASHED,
    LEXICON_FORM,
    lexicon_rows,
    spelling_rows,
)
from spacy_chunkers.features.word_types import WordTypes

from .recipe import Recipe

WIDTH = 128
N_LAYERS = 2
N_HASHED_ROWS = 16_384
_DROPOUT = 0.1


class Student(nn.Module):
    def __init__(self, recipe: Recipe, n_words: int) -> None:
        super().__init__()
        self._n_tags = len(recipe.scheme)
        #: Row 0 is the unknown word, the known words follow, and then the hashed rows.
        self.rows = nn.Parameter(torch.randn(1 + n_words + N_HASHED_ROWS, WIDTH) * 0.05)
        self.norm = nn.LayerNorm(WIDTH)
        self.window = nn.Linear(3 * WIDTH, WIDTH)
        self.layers = nn.ModuleList(
            nn.LSTM(WIDTH, WIDTH // 2, bidirectional=True) for _ in range(N_LAYERS)
        )
        self.dense = nn.Linear(WIDTH, WIDTH)
        self.output = nn.Linear(WIDTH, len(recipe.scheme) + len(recipe.word_classes))

    def forward(
        self, table: Tensor, rows: Tensor, random: np.random.Generator | None = None
    ) -> tuple[Tensor, Tensor]:
        """Scores for sequences of one length. `rows[time, sequence]` lists rows of `table`.

        `random` draws the dropout, in training.
        """
        summed = functional.embedding_bag(rows.flatten(0, 1), table, mode="sum")
        words = self.norm(summed).unflatten(0, rows.shape[:2])
        if random is not None:
            is_kept = random.random(words.shape, np.float32) >= _DROPOUT
            words = words * torch.from_numpy(is_kept * np.float32(1 / (1 - _DROPOUT)))
        padded = functional.pad(words, (0, 0, 0, 0, 1, 1))
        states = words + self.window(torch.cat([padded[:-2], words, padded[2:]], dim=2)).relu()
        for layer in self.layers:
            states = states + layer(states)[0]
        states = states + self.dense(states).relu()
        scores = self.output(states.flatten(0, 1)).float()
        return scores[:, : self._n_tags], scores[:, self._n_tags :]


class Spellings(NamedTuple):
    """The attributes of some word types, each as a sentence of one token."""

    sentences: Sentences

    @classmethod
    def of(cls, words: list[str]) -> "Spellings":
        attributes = (LEXICON_FORM, *HASHED)
        columns = WordTypes(attributes, normalizes=True).columns(
            np.arange(len(words)), words.__getitem__
        )
        return cls(Sentences(attributes, columns, np.arange(len(words) + 1)))

    @property
    def forms(self) -> np.ndarray:
        return self.sentences.column(LEXICON_FORM)

    def rows(self, lexicon: np.ndarray, *, joins: bool) -> np.ndarray:
        """The rows of `Student.rows` that each word is the sum of."""
        everything = np.arange(len(self.sentences))
        flags = np.full(len(everything), joins)
        hashed = spelling_rows(self.sentences, everything, flags, N_HASHED_ROWS)
        return np.column_stack([lexicon_rows(lexicon, self.forms), hashed + 1 + len(lexicon)])
