"""The features of a part's tokens, from the package's own encoder."""

from pathlib import Path

import numpy as np

from spacy_chunkers.encoders.teacher.features import token_features
from spacy_chunkers.encoders.transformer.files import locate
from spacy_chunkers.encoders.transformer.running import Transformer

from ..parts import Part

#: The encoder batches sequences of equal length from among this many tokens.
_SLAB = 30_000


class FrozenEncoder:
    def __init__(self, folder: Path) -> None:
        self._transformer = Transformer(locate(str(folder)).folder, str(folder))
        self._transformer.use_integers()

    def features(self, part: Part) -> np.ndarray:
        """A row per token."""
        slabs = part.as_text().slabs(_SLAB)
        return np.concatenate([token_features(self._transformer, slab) for slab in slabs])
