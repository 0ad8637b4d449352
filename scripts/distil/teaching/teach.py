"""Encode the gold once, and train the teacher on its features."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from ..loop import BATCHES_PER_STEP, Steps, Task, train
from ..parts import NO_GOLD, Part
from ..precision import autocast
from ..recipe import Recipe
from ..training import Mixture, shuffled_steps, teachers_report
from .features import JOINED_SHARE, keep_gold_features, kept_features
from .teacher import Teacher

LEARN_RATE, WARM_UP, WEIGHT_DECAY = 2e-3, 0.04, 0.05
FURTHER_RATE, FINAL_RATE = 1.2e-3, 3e-4
BATCH_TOKENS = 600
CLASS_WEIGHT = 0.5


def _checkpoint(recipe: Recipe, work: Path, seed: int, is_final: bool = False) -> Path:
    has_a_last_pass = is_final and recipe.teacher_final_shares
    return recipe.checkpoint(work, f"teacher_{seed}{'_final' if has_a_last_pass else ''}")


def load_teacher(recipe: Recipe, work: Path, seed: int = 0, *, is_final: bool = False) -> Teacher:
    """Unless it `is_final`, it has not seen any held-out part."""
    weights = torch.load(_checkpoint(recipe, work, seed, is_final))["model"]
    teacher = Teacher(recipe, len(weights["standardize.means"]))
    teacher.load_state_dict(weights)
    return teacher


def _gold_loss(scores: Tensor, gold: np.ndarray) -> Tensor:
    targets = torch.from_numpy(gold.astype(np.int64))
    total = functional.cross_entropy(scores, targets, ignore_index=NO_GOLD, reduction="sum")
    return total / len(gold)


class _Teaching(Task):
    warm_up = WARM_UP

    def __init__(
        self, recipe: Recipe, work: Path, *, seed: int, start: Teacher | None, rate: float
    ) -> None:
        self.recipe, self.work, self.seed = recipe, work, seed
        self.mixture = Mixture(work, recipe.teacher_shares)
        self.features = np.concatenate([kept_features(work, n) for n in recipe.teacher_shares])
        torch.manual_seed(seed)
        self.teacher = Teacher(recipe, self.features.shape[1])
        if start is None:
            self.teacher.standardize.fit(self.features)
        else:  # it may have no rows for spelling
            self.teacher.load_state_dict(start.state_dict(), strict=False)
        self.model, self.rows = self.teacher, self.teacher.rows_of(self.mixture.part)
        optimizer = torch.optim.AdamW(
            self.teacher.parameters(), betas=(0.9, 0.98), weight_decay=WEIGHT_DECAY, fused=True
        )
        self.rates = {optimizer: rate}

    def steps(self, epoch: int) -> Steps:
        random = np.random.default_rng([self.seed, epoch])
        starts, ends = self.mixture.draw(self.recipe.teacher_shares, JOINED_SHARE, random)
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
    keep_gold_features(recipe, work, folder)
    torch.set_num_threads(1)
    for seed in range(recipe.n_teachers):
        start, rate = (load_teacher(base, work), FURTHER_RATE) if base else (None, LEARN_RATE)
        task = _Teaching(recipe, work, seed=seed, start=start, rate=rate)
        train(task, _checkpoint(recipe, work, seed), epochs)
        if recipe.teacher_final_shares:
            last = replace(recipe, teacher_shares=recipe.teacher_final_shares)
            task = _Teaching(last, work, seed=seed, start=task.teacher, rate=FINAL_RATE)
            train(task, _checkpoint(recipe, work, seed, is_final=True), epochs=1)
