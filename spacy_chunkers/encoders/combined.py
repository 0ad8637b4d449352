"""Several encoders as one row of bytes per token."""

from dataclasses import dataclass, field

import numpy as np

from ..arrays import Sentences
from ..errors import ChunkerError
from ..kernels.byte_features import BYTE_ONE
from ..kernels.simd import padded
from .interface import Encoder

#: Tokens that are encoded together.
SLAB = 4096


@dataclass(frozen=True)
class Encoders:
    """Their rows stand side by side in this order, each padded to whole vectors."""

    named: dict[str, Encoder] = field(default_factory=dict)

    @property
    def inputs(self) -> list[str]:
        return [name for encoder in self.named.values() for name in encoder.inputs]

    @property
    def width(self) -> int:
        return sum(padded(encoder.width) for encoder in self.named.values())

    def prepared(self, sentences: Sentences) -> "Encoders":
        return Encoders({name: each.prepared(sentences) for name, each in self.named.items()})

    def rows(self, sentences: Sentences) -> np.ndarray:
        rows, first = np.zeros((sentences.n_tokens, self.width), np.int8), 0
        for slab in sentences.slabs(SLAB):
            tokens, column = slice(first, first + slab.n_tokens), 0
            for name, encoder in self.named.items():
                rows[tokens, column : column + encoder.width] = _as_bytes(name, encoder, slab)
                column += padded(encoder.width)
            first = tokens.stop
        return rows


def _as_bytes(name: str, encoder: Encoder, sentences: Sentences) -> np.ndarray:
    rows, shape = np.asarray(encoder.encode(sentences)), (sentences.n_tokens, encoder.width)
    if rows.shape != shape:
        raise ChunkerError(
            f"The encoder {name} gave an array of the shape {rows.shape}, not {shape}. It must "
            "return a row of its `width` per token."
        )
    if rows.dtype == np.int8:
        return rows
    lengths = np.linalg.norm(rows.astype(float), axis=1, keepdims=True)
    if not np.isfinite(lengths).all():
        raise ChunkerError(
            f"The encoder {name} gave NaN or infinity. It must return finite numbers."
        )
    return np.rint(rows * (BYTE_ONE / np.maximum(lengths, 1)))
