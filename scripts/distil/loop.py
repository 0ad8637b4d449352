"""The training loop and the checkpoints of every build step that trains a network."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.optim import Optimizer
from tqdm import tqdm

from spacy_chunkers.storage import atomic_write

from .pruning import Pruner

#: Each batch of a step has a thread of its own. The layers are too small to share out.
BATCHES_PER_STEP = 2
#: A checkpoint is saved after this many steps of an epoch. It is a multiple of the pruner's.
STEPS_BETWEEN_SAVES = 2000
#: Each step is a few batches, and each batch is the arguments of `Task.gradients`.
Steps = Sequence[Sequence[tuple]]


class Task(ABC):
    """A model, and what it learns from."""

    model: nn.Module
    #: Its optimizers, and the peak learning rate of each.
    rates: Mapping[Optimizer, float]
    #: The share of training over which the learning rate rises.
    warm_up: float
    #: What pruning leaves of some matrices: see `Pruner`.
    kept_shares: Mapping[str, float] = {}
    #: Whether the gradients of pruned weights are zeroed before a step, as Muon needs.
    masks_gradients = False
    max_gradient_norm: float | None = 1.0

    @abstractmethod
    def steps(self, epoch: int) -> Steps:
        """The same for the same epoch, so that training can resume."""

    @abstractmethod
    def gradients(self, *batch: Any) -> Any:
        """Runs on a worker thread. By default, it returns a gradient for each of the `weights`."""

    @abstractmethod
    def report(self) -> str:
        """Its scores on held-out data."""

    @property
    def weights(self) -> list[Tensor]:
        return [
            weight for optimizer in self.rates for weight in optimizer.param_groups[0]["params"]
        ]

    def set_gradients(self, of_batches: list[Any]) -> None:
        for weight, first, *others in zip(self.weights, *of_batches, strict=True):
            weight.grad = sum(others, first)

    def other_state(self) -> dict[str, Tensor]:
        """Further tensors to save. Loading fills them in place."""
        return {}


class Checkpoint:
    """A task's model and optimizers in a file. They are loaded from it, if it exists."""

    def __init__(self, path: Path, task: Task) -> None:
        self._path, self._task = path, task
        #: How many epochs are done, and how many steps of the next one.
        self.epochs = self.further_steps = 0
        if path.exists():
            saved = torch.load(path)
            task.model.load_state_dict(saved["model"])
            for optimizer, state in zip(task.rates, saved["optimizers"], strict=True):
                optimizer.load_state_dict(state)
            for name, tensor in task.other_state().items():
                tensor.copy_(saved[name])
            self.epochs, self.further_steps = saved["epochs"], saved["further_steps"]

    def save(self, epochs: int, further_steps: int = 0) -> None:
        self.epochs, self.further_steps = epochs, further_steps
        state = {
            "epochs": epochs,
            "further_steps": further_steps,
            "model": self._task.model.state_dict(),
            "optimizers": [optimizer.state_dict() for optimizer in self._task.rates],
        }
        with atomic_write(self._path) as file:
            torch.save(state | self._task.other_state(), file)


def _set_rates(task: Task, done: float) -> None:
    """A linear rise during the warm-up, and then a linear fall to zero."""
    share = min((done + 1e-4) / task.warm_up, (1 - done) / (1 - task.warm_up))
    for optimizer, peak in task.rates.items():
        for group in optimizer.param_groups:
            group["lr"] = float(peak * share)


def run_steps(
    task: Task,
    steps: Steps,
    stretch: tuple[float, float],
    *,
    prunes: bool = True,
    first_step: int = 0,
    save: Callable[[int], None] = lambda n_steps: None,
) -> None:
    """`stretch` is the part of the whole schedule, from 0 to 1, that these steps cover."""
    task.model.train()
    pruner, weights = Pruner(task.model, task.rates, task.kept_shares), task.weights
    with ThreadPoolExecutor(BATCHES_PER_STEP) as pool:
        for step in tqdm(range(first_step, len(steps)), mininterval=30):
            done = np.interp(step, (0, len(steps)), stretch)
            _set_rates(task, done)
            task.set_gradients(list(pool.map(lambda batch: task.gradients(*batch), steps[step])))
            if task.masks_gradients:
                pruner.mask_gradients()
            if task.max_gradient_norm is not None:
                nn.utils.clip_grad_norm_(weights, task.max_gradient_norm, foreach=True)
            list(pool.map(lambda optimizer: optimizer.step(), task.rates))
            pruner.after_step(done if prunes else 0)
            if (step + 1) % STEPS_BETWEEN_SAVES == 0:
                save(step + 1)


def train(task: Task, path: Path, epochs: int) -> None:
    """Train for some epochs in all, resuming from the checkpoint at `path`."""
    checkpoint = Checkpoint(path, task)
    for epoch in range(checkpoint.epochs, epochs):
        run_steps(
            task,
            task.steps(epoch),
            (epoch / epochs, (epoch + 1) / epochs),
            first_step=checkpoint.further_steps,
            save=partial(checkpoint.save, epoch),
        )
        checkpoint.save(epoch + 1)
        print(f"Epoch {epoch + 1}: {task.report()}", flush=True)
