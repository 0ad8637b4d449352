"""Encode the gold once, and train the teacher on its features."""

from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from ..loop import BATCHES_PER_STEP, Steps, Task, train
from ..parts import NO_GOLD, Part, load_part
from ..precision import autocast
from ..recipe import Recipe
from ..training import Mixture, shuffled_steps, teachers_report
from .features import keep_features, kept_features, load_encoder
from .teacher import Teacher

LEARN_RATE, WARM_UP, WEIGHT_DECAY = 2e-3, 0.04, 0.05
FURTHER_RATE = 1.2e-3
BATCH_TOKENS = 600
CLASS_WEIGHT = 0.5


def load_teacher(recipe: Recipe, work: Path) -> Teacher:
    weights = torch.load(recipe.checkpoint(work, "teacher"))["model"]
    teacher = Teacher(recipe, len(weights["standardize.means"]))
    teacher.load_state_dict(weights)
    return teacher


def _gold_loss(scores: Tensor, gold: np.ndarray) -> Tensor:
    targets = torch.from_numpy(gold.astype(np.int64))
    total = functional.cross_entropy(scores, targets, ignore_index=NO_GOLD, reduction="sum")
    return total / len(gold)


class _Teaching(Task):
    warm_up = WARM_UP

    def __init__(self, recipe: Recipe, work: Path, base: Recipe | None) -> None:
        self.recipe, self.work = recipe, work
        self.mixture = Mixture(work, recipe.teacher_shares)
        self.features = np.concatenate([kept_features(work, n) for n in recipe.teacher_shares])
        torch.manual_seed(0)
        if base is None:
            self.teacher = Teacher(recipe, self.features.shape[1])
            self.teacher.standardize.fit(self.features)
        else:
            self.teacher = load_teacher(base, work)
        self.model, self.rows = self.teacher, self.teacher.rows_of(self.mixture.part)
        optimizer = torch.optim.AdamW(
            self.teacher.parameters(), betas=(0.9, 0.98), weight_decay=WEIGHT_DECAY, fused=True
        )
        self.rates = {optimizer: LEARN_RATE if base is None else FURTHER_RATE}

    def steps(self, epoch: int) -> Steps:
        random = np.random.default_rng(epoch)
        starts, ends = self.mixture.draw(self.recipe.teacher_shares, 0, random)
        return shuffled_steps(starts, ends, BATCH_TOKENS, random)

    def gradients(self, tokens: np.ndarray, seed: int) -> tuple[Tensor, ...]:
        torch.set_num_threads(1)
        with autocast():
            chunks, classes = self.teacher(
                self.features[tokens], self.rows[tokens], np.random.default_rng(seed)
            )
        loss = _gold_loss(chunks, self.mixture.part.chunk_tags[tokens.ravel()])
        loss += CLASS_WEIGHT * _gold_loss(classes, self.mixture.part.word_classes[tokens.ravel()])
        loss = loss * tokens.size / BATCH_TOKENS / BATCHES_PER_STEP
        return torch.autograd.grad(loss, self.weights)

    def report(self) -> str:
        def distributions(name: str, part: Part) -> tuple[np.ndarray, np.ndarray]:
            return self.teacher.distributions(part, kept_features(self.work, name))

        return teachers_report(self.recipe, self.work, distributions)


def teach(
    recipe: Recipe, work: Path, folder: Path, epochs: int, base: Recipe | None = None
) -> None:
    """With a `base`, training goes on from that recipe's teacher."""
    parts = {name: load_part(work, name) for name in [*recipe.teacher_shares, *recipe.held_out]}
    keep_features(partial(load_encoder, recipe, work, folder), work, parts)
    torch.set_num_threads(1)
    train(_Teaching(recipe, work, base), recipe.checkpoint(work, "teacher"), epochs)
