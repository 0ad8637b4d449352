"""The encoder's word-piece embeddings, reduced by PCA and written as integers."""

import re
from pathlib import Path

import numpy as np
import srsly
from safetensors import safe_open

from spacy_chunkers import storage
from spacy_chunkers.encoders.pieces import piece_key
from spacy_chunkers.kernels.simd import LANES

from .rounding import quantize_rows

WIDTH = 128
_SPECIAL = re.compile(r"\[(unused\d+|[A-Z]+)\]")


def reduced(rows: np.ndarray, most_columns: int) -> np.ndarray:
    """The first principal components, in whole vectors of the kernels."""
    rows = rows - rows.mean(axis=0, dtype=float)
    _, axes = np.linalg.eigh(rows.T @ rows)
    return rows @ axes[:, ::-1][:, : min(most_columns, rows.shape[1] // LANES * LANES)]


def write_pieces(encoder: Path, output: Path) -> None:
    vocabulary = srsly.read_json(encoder / "tokenizer.json")["model"]["vocab"]
    pieces = [piece for piece in vocabulary if not _SPECIAL.fullmatch(piece)]
    with safe_open(encoder / "model.safetensors", "numpy") as weights:
        table = weights.get_tensor("embeddings.word_embeddings.weight")
    rows = reduced(table[[vocabulary[piece] for piece in pieces]], WIDTH)
    keys = np.array([piece_key(piece) for piece in pieces], np.uint64)
    with storage.atomic_write(output) as file:
        file.write(storage.pack({"keys": keys, **quantize_rows(rows)}, version=3))
