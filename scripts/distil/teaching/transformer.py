"""One layer of a pretrained transformer."""

import torch
from torch import Tensor, nn
from torch.nn import functional


class Layer(nn.Module):
    def __init__(self, weights: dict[str, Tensor], prefix: str, n_heads: int) -> None:
        super().__init__()

        def linear(*names: str) -> nn.Linear:
            weight = torch.cat([weights[f"{prefix}{name}.weight"] for name in names])
            layer = nn.Linear(weight.shape[1], weight.shape[0])
            bias = torch.cat([weights[f"{prefix}{name}.bias"] for name in names])
            layer.load_state_dict({"weight": weight, "bias": bias})
            return layer

        self.n_heads = n_heads
        self.project = linear(*(f"attention.self.{name}" for name in ("query", "key", "value")))
        self.combine = linear("attention.output.dense")
        self.attention_norm = layer_norm(weights, f"{prefix}attention.output.LayerNorm")
        self.expand = linear("intermediate.dense")
        self.contract = linear("output.dense")
        self.output_norm = layer_norm(weights, f"{prefix}output.LayerNorm")

    def forward(self, states: Tensor, mask: Tensor) -> Tensor:
        projected = self.project(states).unflatten(-1, (3, self.n_heads, -1))
        query, key, value = projected.permute(2, 0, 3, 1, 4)
        # On a CPU and on rows this short, plain products beat PyTorch's fused attention.
        affinities = (query * query.shape[-1] ** -0.5) @ key.transpose(2, 3)
        attended = affinities.add_(mask).softmax(dim=-1) @ value
        states = self.attention_norm(states + self.combine(attended.transpose(1, 2).flatten(2)))
        change = self.contract(functional.gelu(self.expand(states)))
        return self.output_norm(states + change)


def layer_norm(weights: dict[str, Tensor], prefix: str) -> nn.LayerNorm:
    norm = nn.LayerNorm(len(weights[f"{prefix}.weight"]), eps=1e-12)
    norm.load_state_dict({name: weights[f"{prefix}.{name}"] for name in ("weight", "bias")})
    return norm
