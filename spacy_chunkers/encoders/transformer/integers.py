"""A transformer's linear layers in 8-bit integers, which an x86 processor runs twice as fast."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

import torch
from torch import Tensor, nn

#: With AVX2, the sum of two products must fit a signed 16-bit integer.
_LARGEST_INPUT, _LARGEST_WEIGHT = 180, 91
#: How far a column's spread is evened out with that of its weights (Xiao et al. 2023).
_SMOOTHING = 0.45
_TINY = 1e-8


def are_fast() -> bool:
    is_x86 = torch.backends.cpu.get_cpu_capability().startswith("AVX")
    has_onednn = torch.backends.mkldnn.is_available()
    return is_x86 and has_onednn and hasattr(torch.ops.onednn, "qlinear_prepack")


class IntegerLinear(nn.Module):
    """Each row of the input is rounded on a scale of its own, so rows never affect each other.

    A few columns of a transformer's states are many times the size of the rest, which would then
    be rounded away. So the columns are first centred and scaled, to suit a `sample` of rows.
    """

    def __init__(self, linear: nn.Linear, sample: Tensor) -> None:
        super().__init__()
        spreads, means = torch.std_mean(sample, dim=0)
        spreads = spreads.clamp(min=float(spreads.median()) + _TINY)
        self._factors = (linear.weight.std(dim=0).add(_TINY) / spreads) ** _SMOOTHING
        self._shifts, self._biases = -means * self._factors, linear.weight @ means + linear.bias
        weights = linear.weight / self._factors
        self._scales = weights.abs().amax(dim=1).clamp(min=_TINY) / _LARGEST_WEIGHT
        integers = (weights / self._scales[:, None]).round().to(torch.int8)
        self._packed = torch.ops.onednn.qlinear_prepack(integers, None)
        self._zero_points = torch.zeros(len(integers), dtype=torch.int64)
        self._weight_sums = integers.sum(dim=1) * self._scales

    def forward(self, inputs: Tensor) -> Tensor:
        rows = torch.addcmul(self._shifts, inputs.flatten(0, -2), self._factors)
        lowest, highest = rows.amin(dim=1, keepdim=True), rows.amax(dim=1, keepdim=True)
        steps = (highest - lowest).clamp_(min=_TINY) / _LARGEST_INPUT
        integers = rows.sub_(lowest - steps / 2).div_(steps).to(torch.int32).to(torch.uint8)
        outputs = torch.ops.onednn.qlinear_pointwise(
            qx=integers,
            x_scale=1.0,
            x_zero_point=0,
            qw=self._packed,
            w_scale=self._scales,
            w_zero_point=self._zero_points,
            bias=None,
            output_scale=1.0,
            output_zero_point=0,
            output_dtype=torch.float32,
            post_op_name="none",
            post_op_args=[],
            post_op_algorithm="",
        )
        torch.addcmul(self._biases, outputs, steps, out=outputs)
        return outputs.addcmul_(lowest, self._weight_sums).unflatten(0, inputs.shape[:-1])


@contextmanager
def converting(model: nn.Module) -> Iterator[None]:
    """The block runs the model on a sample. Then its linear layers become integers."""
    samples: dict[nn.Module, list[Tensor]] = defaultdict(list)

    def keep(linear: nn.Module, inputs: tuple[Tensor, ...]) -> None:
        samples[linear].append(inputs[0].flatten(0, -2))

    linears = {name: part for name, part in model.named_modules() if isinstance(part, nn.Linear)}
    for linear in linears.values():
        linear.register_forward_pre_hook(keep)
    yield
    with torch.no_grad():
        for name, linear in linears.items():
            model.set_submodule(name, IntegerLinear(linear, torch.cat(samples[linear])))
