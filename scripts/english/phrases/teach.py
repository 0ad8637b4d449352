"""Step 2: train a teacher of phrases on the gold.

It has phrase layers as the student does, but wider ones, which read a pretrained encoder.
"""

from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from ...distil.loop import train
from ...distil.teaching.encoder import FrozenEncoder
from ...distil.teaching.features import keep_features, kept_features
from ...distil.teaching.teacher import Standardizer
from .layers import PhraseLayers
from .lessons import Lessons
from .targets import load_labelled
from .training import HELD_OUT, PhraseTask

#: How much of each part of the gold an epoch sees.
SHARES = {"masc": 1.0, "masc_hasty": 0.3, "news": 0.7, "craft_sample": 0.7, "gum": 0.8}
LEARN_RATE = 2e-3
WIDTH, N_LAYERS, DROPOUT = 256, 3, 0.25
_BATCH_TOKENS = 1200


class PhraseTeacher(nn.Module):
    def __init__(self, n_features: int) -> None:
        super().__init__()
        self.standardize = Standardizer(n_features)
        self.layers = PhraseLayers(n_features, width=WIDTH, n_layers=N_LAYERS, dropout=DROPOUT)

    def forward(self, features: np.ndarray, random: np.random.Generator | None = None) -> Tensor:
        return self.layers(self.standardize(features), random)


def teacher_file(work: Path) -> Path:
    return work / "phrases" / "teacher.pt"


def features_name(name: str) -> str:
    """A part's features are kept beside those of the chunks' parts, under another name."""
    return f"phrases_{name}"


def teach(work: Path, encoder: Path, epochs: int) -> None:
    names = [*SHARES, *HELD_OUT]
    parts = {features_name(name): load_labelled(work, name)[0] for name in names}
    keep_features(partial(FrozenEncoder, encoder), work, parts)
    lessons = Lessons(work, names, lambda name, _: kept_features(work, features_name(name)))
    torch.manual_seed(0)
    teacher = PhraseTeacher(lessons.features.shape[1])
    teacher.standardize.fit(lessons.features)
    task = PhraseTask(
        teacher,
        layers=teacher.layers,
        read=lambda batch, random: teacher(lessons.features[lessons.tokens_of(batch)], random),
        lessons=lessons,
        shares=SHARES,
        batch_tokens=_BATCH_TOKENS,
        rate=LEARN_RATE,
        kept_shares={},
    )
    train(task, teacher_file(work), epochs)
