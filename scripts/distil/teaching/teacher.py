"""A teacher in training: the package's layers, with dropout."""

import numpy as np
import torch
from torch import Tensor, nn

from spacy_chunkers.encoders.teacher.layers import TeacherLayers
from spacy_chunkers.encoders.teacher.spelling import spelling_rows

from ..parts import Part
from ..precision import autocast
from ..recipe import Recipe
from ..training import batches

_DROPOUT, _ROW_DROPOUT = 0.2, 0.35
_LABELLING_TOKENS = 3000
#: The features are standardized by every so-manieth token.
_STANDARDIZING_STEP = 20
_LEAST_SPREAD = 0.01
_FIRST_ROW_SPREAD = 0.02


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
        self._n_tags, self._spelled = len(recipe.scheme), recipe.spelled_languages
        self.standardize = Standardizer(n_features)
        n_outputs = self._n_tags + len(recipe.word_classes)
        self.layers = TeacherLayers(n_features, n_outputs, reads_spelling=bool(self._spelled))
        if self._spelled:
            self.layers.rows.weight.data *= _FIRST_ROW_SPREAD

    def rows_of(self, part: Part) -> np.ndarray:
        """Each token's rows. Row 0 adds nothing, and is for the languages that have none."""
        is_spelled = np.isin(part.languages, self._spelled)
        return (spelling_rows(part.words) * is_spelled[:, None])[part.tokens]

    def forward(
        self, features: np.ndarray, rows: np.ndarray, random: np.random.Generator | None = None
    ) -> tuple[Tensor, Tensor]:
        """Scores for `features[time, sequence]`. `random` draws the dropout, in training."""

        def dropped(values: Tensor) -> Tensor:
            if random is None:
                return values
            is_kept = random.integers(256, size=values.shape, dtype=np.uint8) >= 256 * _DROPOUT
            return values * torch.from_numpy(is_kept * np.float32(1 / (1 - _DROPOUT)))

        if random is not None:
            rows = rows * (random.random(rows.shape) >= _ROW_DROPOUT)
        spelling = torch.from_numpy(rows) if self._spelled else None
        scores = self.layers(self.standardize(features), spelling, dropped=dropped)
        scores = scores.flatten(0, 1).float()
        return scores[:, : self._n_tags], scores[:, self._n_tags :]

    @torch.no_grad()
    def distributions(self, part: Part, features: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Over the chunk tags and over the word classes, for each token."""
        n_classes = self.layers.output.out_features - self._n_tags
        chunks = np.empty((len(features), self._n_tags), np.float32)
        classes = np.empty((len(features), n_classes), np.float32)
        rows = self.rows_of(part)
        for tokens in batches(part.offsets[:-1], part.offsets[1:], _LABELLING_TOKENS):
            with autocast():
                both_scores = self(features[tokens], rows[tokens])
            for chances, scores in zip((chunks, classes), both_scores, strict=True):
                chances[tokens.ravel()] = scores.softmax(dim=1).numpy()
        return chunks, classes
