"""The teacher: a pretrained BERT encoder, with heads for chunk tags and word classes."""

from pathlib import Path
from typing import NamedTuple

import srsly
import torch
from safetensors.torch import load_file
from torch import Tensor, nn
from torch.nn import functional

from .recipe import Recipe

#: The kinds of letter case, each with and without a space before the word.
N_CASES = 6
N_STYLES = 2 * N_CASES
_DROPOUT = 0.1
_WEIGHTS = "model.safetensors"


class Rows(NamedTuple):
    """Sequences of word pieces, packed into rows of one length."""

    pieces: Tensor
    positions: Tensor
    styles: Tensor
    #: Which sequence of its row each piece belongs to. A piece attends to its own alone.
    sequences: Tensor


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


class Teacher(nn.Module):
    """`folder` holds the encoder's config.json and model.safetensors."""

    def __init__(self, recipe: Recipe, folder: Path) -> None:
        super().__init__()
        config, weights = srsly.read_json(folder / "config.json"), load_file(folder / _WEIGHTS)
        width, n_heads = config["hidden_size"], config["num_attention_heads"]
        positions = weights["embeddings.position_embeddings.weight"]
        positions = positions + weights["embeddings.token_type_embeddings.weight"][0]
        self.pieces = nn.Embedding.from_pretrained(weights["embeddings.word_embeddings.weight"])
        self.positions = nn.Embedding.from_pretrained(positions, freeze=False)
        self.styles = nn.Embedding.from_pretrained(torch.zeros(N_STYLES, width), freeze=False)
        self.norm = layer_norm(weights, "embeddings.LayerNorm")
        self.layers = nn.ModuleList(
            Layer(weights, f"encoder.layer.{number}.", n_heads)
            for number in range(config["num_hidden_layers"])
        )
        self.chunk_head = nn.Linear(width, len(recipe.scheme))
        self.class_head = nn.Linear(width, len(recipe.word_classes))

    def states(self, rows: Rows) -> Tensor:
        """The encoder's output for each piece of each row."""
        states = self.pieces(rows.pieces) + self.positions(rows.positions)
        states = self.norm(states + self.styles(rows.styles))
        is_foreign = rows.sequences[:, None, :, None] != rows.sequences[:, None, None, :]
        mask = is_foreign.to(states.dtype) * -1e4
        for layer in self.layers:
            states = layer(states, mask)
        return functional.dropout(states, _DROPOUT, self.training).flatten(0, 1)

    def forward(self, rows: Rows) -> tuple[Tensor, Tensor]:
        """The scores of the chunk tags and of the word classes, for each piece of each row."""
        states = self.states(rows)
        return self.chunk_head(states).float(), self.class_head(states).float()
