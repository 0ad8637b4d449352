"""The layers that learn on top of a frozen encoder's features."""

import numpy as np
import torch
from spacy.strings import hash_string
from torch import Tensor, nn
from torch.nn import functional

from ..parts import Part
from ..precision import autocast
from ..recipe import Recipe
from ..training import batches

WIDTH, N_LAYERS = 256, 2
_DROPOUT = 0.2
_LABELLING_TOKENS = 3000
#: The features are standardized by every so-manieth token.
_STANDARDIZING_STEP = 20
_LEAST_SPREAD = 0.01
#: In some languages, a token also has learned rows for itself and for its endings.
_N_ROWS, _ROW_WIDTH = 2**13, 32
_ENDINGS = (slice(-1, None), slice(-2, None), slice(-3, None), slice(None))
#: A row is seldom updated, so its values count this much more.
_ROW_GAIN = 8
_ROW_DROPOUT = 0.35


class Standardizer(nn.Module):
    """Gives each column of the features the mean 0 and the spread 1."""

    def __init__(self, n_features: int) -> None:
        super().__init__()
        self.register_buffer("means", torch.zeros(n_features))
        self.register_buffer("spreads", torch.ones(n_features))

    def fit(self, features: np.ndarray) -> None:
        sample = torch.from_numpy(features[::_STANDARDIZING_STEP]).float()
        spreads, self.means = torch.std_mean(sample, dim=0)
        self.spreads = spreads.clamp(min=_LEAST_SPREAD)

    def forward(self, features: np.ndarray) -> Tensor:
        return torch.from_numpy(features).float().sub_(self.means).div_(self.spreads)


class Teacher(nn.Module):
    def __init__(self, recipe: Recipe, n_features: int) -> None:
        super().__init__()
        self._n_tags = len(recipe.scheme)
        self._spelled = recipe.spelled_languages
        self.standardize = Standardizer(n_features)
        self.rows = nn.Parameter(torch.randn(_N_ROWS, _ROW_WIDTH) * 0.02)
        self.expand = nn.Linear(len(_ENDINGS) * _ROW_WIDTH, WIDTH, bias=False)
        self.reduce = nn.Linear(n_features, WIDTH)
        self.norm = nn.LayerNorm(WIDTH)
        self.layers = nn.ModuleList(
            nn.LSTM(WIDTH, WIDTH // 2, bidirectional=True) for _ in range(N_LAYERS)
        )
        self.dense = nn.Linear(WIDTH, WIDTH)
        self.output = nn.Linear(WIDTH, len(recipe.scheme) + len(recipe.word_classes))

    def rows_of(self, part: Part) -> np.ndarray:
        """Each token's rows. Row 0 adds nothing, and is for the languages that have none."""
        keys = [
            [hash_string(f"{lang} {n} {word.lower()[ending]}") for n, ending in enumerate(_ENDINGS)]
            for word, lang in zip(part.words, part.languages, strict=True)
        ]
        rows = (np.array(keys, np.uint64) % np.uint64(_N_ROWS - 1)).astype(np.int64) + 1
        return (rows * np.isin(part.languages, self._spelled)[:, None])[part.tokens]

    def _spelling(self, rows: np.ndarray, random: np.random.Generator | None) -> Tensor:
        if random is not None:
            rows = rows * (random.random(rows.shape) >= _ROW_DROPOUT)
        chosen = torch.from_numpy(rows)
        vectors = functional.embedding(chosen, self.rows) * (chosen > 0)[..., None]
        return self.expand(vectors.flatten(2) * _ROW_GAIN)

    def forward(
        self, features: np.ndarray, rows: np.ndarray, random: np.random.Generator | None = None
    ) -> tuple[Tensor, Tensor]:
        """Scores for `features[time, sequence]`. `random` draws the dropout, in training."""

        def dropped(values: Tensor) -> Tensor:
            if random is None:
                return values
            is_kept = random.integers(256, size=values.shape, dtype=np.uint8) >= 256 * _DROPOUT
            return values * torch.from_numpy(is_kept * np.float32(1 / (1 - _DROPOUT)))

        reduced = self.reduce(dropped(self.standardize(features)))
        states = functional.gelu(self.norm(reduced + self._spelling(rows, random)))
        for layer in self.layers:
            states = states + layer(dropped(states))[0]
        states = states + self.dense(states).relu()
        scores = self.output(states.flatten(0, 1)).float()
        return scores[:, : self._n_tags], scores[:, self._n_tags :]

    @torch.no_grad()
    def distributions(self, part: Part, features: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Over the chunk tags and over the word classes, for each token."""
        chunks = np.empty((len(features), self._n_tags), np.float32)
        classes = np.empty((len(features), self.output.out_features - self._n_tags), np.float32)
        rows = self.rows_of(part)
        for tokens in batches(part.offsets[:-1], part.offsets[1:], _LABELLING_TOKENS):
            with autocast():
                both_scores = self(features[tokens], rows[tokens])
            for chances, scores in zip((chunks, classes), both_scores, strict=True):
                chances[tokens.ravel()] = scores.softmax(dim=1).numpy()
        return chunks, classes
