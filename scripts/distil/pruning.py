"""Gradual pruning of a student, in the blocks that the kernels can skip.

A block is the weights from one pair of inputs to one tile of outputs, such as one gate.
"""

from collections.abc import Iterable, Mapping

import numpy as np
import torch
from torch import nn

from spacy_chunkers.kernels.integers import TILE_COLUMNS

#: Pruning runs over this stretch of training, quickly at first.
STRETCH = (0.29, 0.6)
_STEPS_BETWEEN_CUTS = 100


class Pruner:
    """`kept_shares` gives, by a part of a weight's name, the share of its blocks that are kept."""

    def __init__(
        self,
        student: nn.Module,
        optimizers: Iterable[torch.optim.Optimizer],
        kept_shares: Mapping[str, float],
    ) -> None:
        self._steps = 0
        self._optimizers = {
            weight: optimizer
            for optimizer in optimizers
            for group in optimizer.param_groups
            for weight in group["params"]
        }
        self._shares = {
            weight: share
            for name, weight in student.named_parameters()
            for part, share in kept_shares.items()
            if part in name
        }
        self._masks = {weight: weight.detach() != 0 for weight in self._shares}

    def mask_gradients(self) -> None:
        """For an optimizer in which one weight's gradient changes the steps of the others."""
        for weight, mask in self._masks.items():
            weight.grad *= mask

    @torch.no_grad()
    def after_step(self, done: float) -> None:
        """Zero the pruned weights again, and now and then prune more."""
        for weight, mask in self._masks.items():
            weight *= mask
        if done > STRETCH[0] and self._steps % _STEPS_BETWEEN_CUTS == 0:
            left = np.interp(done, STRETCH, (1, 0)) ** 3
            for weight, share in self._shares.items():
                self._masks[weight] &= self._best_blocks(weight, share + (1 - share) * left)
                weight *= self._masks[weight]
        self._steps += 1

    def _best_blocks(self, weight: torch.Tensor, share: float) -> torch.Tensor:
        """A weight matters by its square times its mean squared gradient."""
        salience = weight.square() * self._optimizers[weight].state[weight]["exp_avg_sq"]
        blocks = salience.reshape(-1, TILE_COLUMNS, weight.shape[1] // 2, 2).sum(dim=(1, 3))
        best = blocks.topk(round(share * blocks.shape[1])).indices
        is_kept = torch.zeros_like(blocks, dtype=torch.bool).scatter_(1, best, True)
        return is_kept.repeat_interleave(TILE_COLUMNS, dim=0).repeat_interleave(2, dim=1)
