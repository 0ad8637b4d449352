"""A teacher's own layers. It imports PyTorch."""

from collections.abc import Callable
from typing import Self

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional
from torch.nn.utils.rnn import PackedSequence, pack_sequence

from ...storage import State, load_array, require
from .spelling import N_ENDINGS, N_ROWS

WIDTH, N_LAYERS = 256, 2
_ROW_WIDTH = 32
#: A row is seldom updated, so its values count this much more.
_ROW_GAIN = 8


class TeacherLayers(nn.Module):
    """From standardized features to the scores of the chunk tags, and then of the word classes."""

    def __init__(self, n_features: int, n_outputs: int, *, reads_spelling: bool) -> None:
        super().__init__()
        if reads_spelling:
            self.rows = nn.Embedding(N_ROWS, _ROW_WIDTH, padding_idx=0)
            self.expand = nn.Linear(N_ENDINGS * _ROW_WIDTH, WIDTH, bias=False)
        self.reduce = nn.Linear(n_features, WIDTH)
        self.norm = nn.LayerNorm(WIDTH)
        self.recurrent = nn.ModuleList(
            nn.LSTM(WIDTH, WIDTH // 2, bidirectional=True) for _ in range(N_LAYERS)
        )
        self.dense = nn.Linear(WIDTH, WIDTH)
        self.output = nn.Linear(WIDTH, n_outputs)

    @classmethod
    def load(cls, state: State, n_features: int, *, reads_spelling: bool) -> Self:
        """The state has PyTorch's names. A matrix has a byte per weight and a scale per row."""
        with torch.random.fork_rng(devices=[]):  # the user's random numbers stay as they are
            layers = cls(n_features, len(state["output.bias"]), reads_spelling=reads_spelling)
        require(state.keys() == layers.state_dict().keys(), "layers")
        for name, tensor in layers.state_dict().items():
            if tensor.dim() == 1:
                values = load_array(state, name, np.float32, tensor.shape)
            else:
                scales = load_array(state[name], "scales", np.float32, (len(tensor),))
                values = load_array(state[name], "weights", np.int8, tensor.shape) * scales[:, None]
            tensor.copy_(torch.from_numpy(values))
        return layers

    def forward(
        self,
        features: Tensor,
        rows: Tensor | None,
        *,
        packing: PackedSequence | None = None,
        dropped: Callable[[Tensor], Tensor] = lambda values: values,
    ) -> Tensor:
        """The inputs are by time and sequence, or else in the order of a `packing`."""
        states = self.reduce(dropped(features))
        if rows is not None:
            states = states + self.expand(self.rows(rows).flatten(-2) * _ROW_GAIN)
        states = functional.gelu(self.norm(states))
        for layer in self.recurrent:
            if packing is None:
                states = states + layer(dropped(states))[0]
            else:
                states = states + layer(packing._replace(data=states))[0].data
        return self.output(states + self.dense(states).relu())


@torch.inference_mode()
def mean_scores(
    members: nn.ModuleList, features: np.ndarray, rows: np.ndarray | None, offsets: np.ndarray
) -> np.ndarray:
    """A row per token, on average over some `TeacherLayers`. `offsets` divide the sequences."""
    device, lengths = next(members.parameters()).device, torch.from_numpy(np.diff(offsets))
    places = torch.arange(len(features)).split(lengths.tolist())
    packing = pack_sequence(places, enforce_sorted=False).to(device)
    inputs = [
        None if values is None else torch.from_numpy(values).to(device)[packing.data]
        for values in (features, rows)
    ]
    scores = torch.stack([member(*inputs, packing=packing) for member in members]).mean(dim=0)
    return scores[packing.data.argsort()].cpu().numpy()
