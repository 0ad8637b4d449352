"""The Muon optimizer (Jordan et al., 2024).

PyTorch's own always works in bfloat16, which is far too slow on a processor that must emulate it.
"""

from collections.abc import Iterable

import torch
from torch import Tensor

from ...distil.precision import autocast

_MOMENTUM = 0.95
_SQUARES_DECAY = 0.99
#: The coefficients of an odd polynomial that, applied a few times, takes 0 to 1 to about 1.
_LINEAR, _CUBIC, _QUINTIC = 3.4445, -4.775, 2.0315
_ROUNDS = 5
#: The typical size of a step of Adam's, so that the two take the same rates.
_STEP_SIZE = 0.2


def orthogonalized(matrix: Tensor) -> Tensor:
    """The same directions, with every singular value near 1."""
    if matrix.shape[0] > matrix.shape[1]:
        return orthogonalized(matrix.T).T
    matrix = matrix / (matrix.norm() + 1e-7)
    for _ in range(_ROUNDS):
        square = matrix @ matrix.T
        matrix = _LINEAR * matrix + (_CUBIC * square + _QUINTIC * square @ square) @ matrix
    return matrix


class Muon(torch.optim.Optimizer):
    """Nesterov momentum, with each matrix's step orthogonalized.

    Like Adam, it keeps the mean squared gradients as `exp_avg_sq`. Only pruning reads them.
    """

    def __init__(self, matrices: Iterable[Tensor], weight_decay: float) -> None:
        super().__init__(matrices, {"lr": 0.0, "weight_decay": weight_decay})

    @torch.no_grad()
    def step(self) -> None:  # type: ignore[override]
        [group] = self.param_groups
        for matrix in group["params"]:
            momentum = self.state[matrix].setdefault("momentum", torch.zeros_like(matrix))
            momentum.lerp_(matrix.grad, 1 - _MOMENTUM)
            squares = self.state[matrix].setdefault("exp_avg_sq", torch.zeros_like(matrix))
            squares.lerp_(matrix.grad.square(), 1 - _SQUARES_DECAY)
            with autocast():
                direction = orthogonalized(matrix.grad.lerp(momentum, _MOMENTUM))
            matrix *= 1 - group["lr"] * group["weight_decay"]
            matrix -= group["lr"] * _STEP_SIZE * max(matrix.shape) ** 0.5 * direction
