"""Encode the gold once, and train the teacher on its features."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional
from tqdm import tqdm

from ..parts import NO_GOLD, Part, load_part
from ..precision import autocast
from ..recipe import Recipe
from ..training import (
    BATCHES_PER_STEP,
    N_SEEDS,
    Mixture,
    remaining_epochs,
    set_rate,
    shuffled_steps,
    teachers_report,
)
from .features import keep_features, kept_features, load_encoder
from .teacher import Teacher

LEARN_RATE, WARM_UP, WEIGHT_DECAY = 2e-3, 0.04, 0.05
BATCH_TOKENS = 600
CLASS_WEIGHT = 0.5


def load_teacher(recipe: Recipe, work: Path) -> Teacher:
    weights = torch.load(work / "teacher.pt")["model"]
    teacher = Teacher(recipe, len(weights["standardize.means"]))
    teacher.load_state_dict(weights)
    return teacher


def _gold_loss(scores: Tensor, gold: np.ndarray) -> Tensor:
    targets = torch.from_numpy(gold.astype(np.int64))
    total = functional.cross_entropy(scores, targets, ignore_index=NO_GOLD, reduction="sum")
    return total / len(gold)


class _Teaching:
    def __init__(self, recipe: Recipe, work: Path) -> None:
        self.recipe, self.work = recipe, work
        self.mixture = Mixture(work, recipe.teacher_shares)
        self.features = np.concatenate([kept_features(work, n) for n in recipe.teacher_shares])
        torch.manual_seed(0)
        self.teacher = Teacher(recipe, self.features.shape[1])
        self.teacher.standardize.fit(self.features)
        self.weights = list(self.teacher.parameters())
        self.optimizer = torch.optim.AdamW(
            self.weights, betas=(0.9, 0.98), weight_decay=WEIGHT_DECAY, fused=True
        )

    def train(self, epoch: int, epochs: int) -> None:
        random = np.random.default_rng(epoch)
        starts, ends = self.mixture.draw(self.recipe.teacher_shares, 0, random)
        steps = shuffled_steps(starts, ends, BATCH_TOKENS, random)
        with ThreadPoolExecutor(BATCHES_PER_STEP) as pool:
            for step, group in enumerate(tqdm(steps, mininterval=30)):
                set_rate(self.optimizer, LEARN_RATE, (epoch + step / len(steps)) / epochs, WARM_UP)
                seeds = random.integers(N_SEEDS, size=len(group)).tolist()
                found = pool.map(self._gradients, group, seeds)
                for weight, *gradients in zip(self.weights, *found, strict=True):
                    weight.grad = sum(gradients) / BATCHES_PER_STEP
                torch.nn.utils.clip_grad_norm_(self.weights, 1.0, foreach=True)
                self.optimizer.step()

    def _gradients(self, tokens: np.ndarray, seed: int) -> tuple[Tensor, ...]:
        torch.set_num_threads(1)
        with autocast():
            chunks, classes = self.teacher(self.features[tokens], np.random.default_rng(seed))
        loss = _gold_loss(chunks, self.mixture.part.chunk_tags[tokens.ravel()])
        loss += CLASS_WEIGHT * _gold_loss(classes, self.mixture.part.word_classes[tokens.ravel()])
        return torch.autograd.grad(loss * tokens.size / BATCH_TOKENS, self.weights)

    def distributions(self, name: str, part: Part) -> tuple[np.ndarray, np.ndarray]:
        return self.teacher.distributions(part, kept_features(self.work, name))


def teach(recipe: Recipe, work: Path, folder: Path, epochs: int) -> None:
    parts = {name: load_part(work, name) for name in [*recipe.teacher_shares, *recipe.held_out]}
    keep_features(partial(load_encoder, recipe, work, folder), work, parts)
    torch.set_num_threads(1)
    run = _Teaching(recipe, work)
    for epoch in remaining_epochs(work / "teacher.pt", run.teacher, run.optimizer, epochs):
        run.train(epoch, epochs)
    print(teachers_report(recipe, work, run.distributions), flush=True)
