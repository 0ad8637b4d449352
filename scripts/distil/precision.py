"""The quickest numbers that this processor has. Where bfloat16 is emulated, it is far too slow."""

from typing import Any

import torch
from torch import Tensor, nn
from torch.ao import quantization

_HAS_BFLOAT16 = torch.cpu._is_avx512_bf16_supported()
#: How much of an input's excess size is moved into its weights.
_SMOOTHING = 0.65


def autocast() -> torch.autocast:
    """For training."""
    return torch.autocast("cpu", torch.bfloat16, enabled=_HAS_BFLOAT16)


class _Smoothed(nn.Module):
    """A linear layer that scales down its largest inputs, as measured on its first batch.

    A few inputs are many times the size of the rest, which 8 bits would then round away.
    """

    def __init__(self, linear: nn.Linear, smoothing: float) -> None:
        super().__init__()
        self.linear, self._smoothing = linear, smoothing
        self._scales: Tensor | None = None

    def forward(self, inputs: Tensor) -> Tensor:
        if self._scales is None:
            sizes = inputs.flatten(0, -2).abs().amax(dim=0)
            self._scales = sizes.clamp(min=sizes.median()) ** -self._smoothing
            self.linear.weight /= self._scales
        return self.linear(inputs * self._scales)


@torch.no_grad()
def prepare_for_labelling(teacher: nn.Module, sample: Any, smoothing: float = _SMOOTHING) -> None:
    """Change its weights to bfloat16, or else its `layers` to 8 bits that suit a `sample` input."""
    if _HAS_BFLOAT16:
        teacher.to(torch.bfloat16)
        return
    for layer in teacher.layers:
        for name, part in list(layer.named_children()):
            if isinstance(part, nn.Linear):
                setattr(layer, name, _Smoothed(part, smoothing))
    teacher(sample)
    kinds = {nn.Linear: quantization.per_channel_dynamic_qconfig}
    quantization.quantize_dynamic(teacher.layers, kinds, inplace=True)
