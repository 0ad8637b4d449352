"""The quickest numbers that this processor has. Where bfloat16 is emulated, it is far too slow."""

import torch
from torch import Tensor, nn
from torch.ao import quantization

_HAS_BFLOAT16 = torch.cpu._is_avx512_bf16_supported()
#: How much of an input's excess size is moved into its weights.
_SMOOTHING = 0.55


def autocast() -> torch.autocast:
    """For training."""
    return torch.autocast("cpu", torch.bfloat16, enabled=_HAS_BFLOAT16)


class _Smoothed(nn.Module):
    """A linear layer that scales down its largest inputs, as measured on its first batch.

    A few inputs are many times the size of the rest, which 8 bits would then round away.
    """

    def __init__(self, linear: nn.Linear) -> None:
        super().__init__()
        self.linear = linear
        self._scales: Tensor | None = None

    def forward(self, inputs: Tensor) -> Tensor:
        if self._scales is None:
            sizes = inputs.flatten(0, -2).abs().amax(dim=0)
            self._scales = sizes.clamp(min=sizes.median()) ** -_SMOOTHING
            self.linear.weight /= self._scales
        return self.linear(inputs * self._scales)


@torch.no_grad()
def round_to_bytes(encoder: nn.Module, sample: Tensor) -> None:
    """Change the weights of its `layers` to 8 bits that suit a `sample` input."""
    if _HAS_BFLOAT16:  # on such a processor, this engine is the quicker
        torch.backends.quantized.engine = "onednn"
    for layer in encoder.layers:
        for name, part in list(layer.named_children()):
            if isinstance(part, nn.Linear):
                setattr(layer, name, _Smoothed(part))
    encoder(sample)
    kinds = {nn.Linear: quantization.per_channel_dynamic_qconfig}
    quantization.quantize_dynamic(encoder.layers, kinds, inplace=True)
