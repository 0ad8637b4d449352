"""Step 6: write the phrase layers and the layer for sentence starts as integers."""

from pathlib import Path

import numpy as np
import torch

from spacy_chunkers import storage
from spacy_chunkers.learners.english_phrases.weights import MAX_WEIGHT, N_LAYERS

from ...distil.rounding import quantize_lstms, quantize_matrix
from .lessons import bundled_network

Weights = dict[str, np.ndarray]


def _load(path: Path) -> Weights:
    return {name: tensor.numpy() for name, tensor in torch.load(path)["model"].items()}


def _matrix(weights: Weights, name: str) -> storage.State:
    return quantize_matrix(weights[f"{name}.weight"], weights[f"{name}.bias"], MAX_WEIGHT)


def _pair_scorer(weights: Weights, name: str) -> storage.State:
    return {
        "distances": weights[f"{name}.distances"],
        "weights": weights[f"{name}.output.weight"],
        "biases": weights[f"{name}.output.bias"],
    }


def layers_state(layers: Weights, starts: Weights) -> storage.State:
    return {
        "input": _matrix(layers, "input"),
        **quantize_lstms(layers, N_LAYERS, MAX_WEIGHT),
        "output": _matrix(layers, "output"),
        "phrases": _pair_scorer(layers, "phrases"),
        "arguments": _pair_scorer(layers, "arguments"),
        "starts": {
            "hidden": _matrix(starts, "hidden"),
            "marks": starts["marks"],
            "weights": starts["output.weight"][0],
            "bias": starts["output.bias"],
        },
    }


def quantize(work: Path, output: Path) -> None:
    """The file names the network that the layers were trained on. They suit no other."""
    layers, starts = (_load(work / "phrases" / name) for name in ("student.pt", "starts.pt"))
    state = {"network": bundled_network().fingerprint, "layers": layers_state(layers, starts)}
    with storage.atomic_write(output) as file:
        file.write(storage.pack(state, storage.FORMAT_VERSION))
