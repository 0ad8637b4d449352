"""The quickest numbers that this processor has. Where bfloat16 is emulated, it is far too slow."""

import torch

_HAS_BFLOAT16 = torch.cpu._is_avx512_bf16_supported()


def autocast() -> torch.autocast:
    """For training."""
    return torch.autocast("cpu", torch.bfloat16, enabled=_HAS_BFLOAT16)
