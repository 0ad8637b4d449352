"""Encode the gold once, train the teacher on its features, and have it label the text."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from tqdm import tqdm

from spacy_chunkers.storage import atomic_write

from ..parts import Part, load_part
from ..precision import autocast
from ..recipe import Recipe
from ..teach import CLASS_WEIGHT, gold_loss, on_every_core, save_labels, waiting_for_labels
from ..training import (
    BATCHES_PER_STEP,
    N_SEEDS,
    Mixture,
    remaining_epochs,
    set_rate,
    shuffled_steps,
    teachers_report,
)
from .encoder import FrozenEncoder
from .teacher import Teacher

LEARN_RATE, WARM_UP, WEIGHT_DECAY = 2e-3, 0.04, 0.05
BATCH_TOKENS = 600
#: The features are standardized by every so-manieth token.
_STANDARDIZING_STEP = 20
_SAMPLE_SENTENCES = 40


def load_encoder(recipe: Recipe, work: Path, folder: Path) -> FrozenEncoder:
    varied = load_part(work, recipe.varied_part)
    chosen = np.linspace(0, len(varied.offsets) - 2, _SAMPLE_SENTENCES).astype(int)
    return FrozenEncoder(folder, varied.select(chosen))


def load_teacher(recipe: Recipe, work: Path) -> Teacher:
    weights = torch.load(work / "teacher.pt")["model"]
    teacher = Teacher(recipe, len(weights["means"]))
    teacher.load_state_dict(weights)
    return teacher


def _features_file(work: Path, name: str) -> Path:
    return work / "features" / f"{name}.npy"


def encode_gold(recipe: Recipe, work: Path, folder: Path) -> None:
    names = [*recipe.teacher_shares, *recipe.held_out]
    waiting = [name for name in names if not _features_file(work, name).exists()]
    if not waiting:
        return
    encoder = load_encoder(recipe, work, folder)

    def encode_part(name: str) -> None:
        features = encoder.features(load_part(work, name))
        with atomic_write(_features_file(work, name)) as file:
            np.save(file, features)
        print(f"Encoded {name}", flush=True)

    on_every_core(encode_part, waiting)


class _Teaching:
    def __init__(self, recipe: Recipe, work: Path) -> None:
        self.recipe, self.work = recipe, work
        self.mixture = Mixture(work, recipe.teacher_shares)
        files = [_features_file(work, name) for name in recipe.teacher_shares]
        self.features = np.concatenate([np.load(file, mmap_mode="r") for file in files])
        torch.manual_seed(0)
        self.teacher = Teacher(recipe, self.features.shape[1])
        self.teacher.standardize_by(self.features[::_STANDARDIZING_STEP])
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
        loss = gold_loss(chunks, self.mixture.part.chunk_tags[tokens.ravel()])
        loss += CLASS_WEIGHT * gold_loss(classes, self.mixture.part.word_classes[tokens.ravel()])
        return torch.autograd.grad(loss * tokens.size / BATCH_TOKENS, self.weights)

    def distributions(self, name: str, part: Part) -> tuple[np.ndarray, np.ndarray]:
        return self.teacher.distributions(part, np.load(_features_file(self.work, name)))


def teach(recipe: Recipe, work: Path, epochs: int) -> None:
    torch.set_num_threads(1)
    run = _Teaching(recipe, work)
    for epoch in remaining_epochs(work / "teacher.pt", run.teacher, run.optimizer, epochs):
        run.train(epoch, epochs)
    print(teachers_report(recipe, work, run.distributions), flush=True)


def label(recipe: Recipe, work: Path, folder: Path) -> None:
    """The parts are taken in the order of their names."""
    waiting = sorted(waiting_for_labels(recipe, work))
    if not waiting:
        return
    encoder, teacher = load_encoder(recipe, work, folder), load_teacher(recipe, work)

    def label_part(name: str) -> None:
        part = load_part(work, name)
        save_labels(work, name, teacher.distributions(part, encoder.features(part)))

    on_every_core(label_part, waiting)
