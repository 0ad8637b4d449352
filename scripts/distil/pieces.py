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


def write_pieces(encoder: Path, output: Path) -> None:
    vocabulary = srsly.read_json(encoder / "tokenizer.json")["model"]["vocab"]
    pieces = [piece for piece in vocabulary if not _SPECIAL.fullmatch(piece)]
    with safe_open(encoder / "model.safetensors", "numpy") as weights:
        table = weights.get_tensor("embeddings.word_embeddings.weight")
    rows = table[[vocabulary[piece] for piece in pieces]].astype(float)
    rows -= rows.mean(axis=0)
    _, axes = np.linalg.eigh(rows.T @ rows)
    width = min(WIDTH, rows.shape[1] // LANES * LANES)
    reduced = rows @ axes[:, ::-1][:, :width]
    keys = np.array([piece_key(piece) for piece in pieces], np.uint64)
    with storage.atomic_write(output) as file:
        file.write(storage.pack({"keys": keys, **quantize_rows(reduced)}, version=3))
