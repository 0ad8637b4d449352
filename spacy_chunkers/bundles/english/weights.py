"""The bundled weights, which load when they are first needed."""

from importlib.resources import files

import numpy as np

from ...encoders.network.network import Network
from ...encoders.pieces import WordPieces
from ...storage import unpack

WEIGHTS = files(__package__) / "model.bin"
PIECES = files(__package__) / "pieces.bin"
PHRASE_LAYERS = files(__package__) / "phrases.bin"


def bundled_network() -> Network:
    return Network(unpack(WEIGHTS.read_bytes())["weights"]["network"], n_tags=None)


def bundled_lexicon() -> np.ndarray:
    """The hashes of the words that the network knows, in lower case."""
    return unpack(WEIGHTS.read_bytes())["weights"]["network"]["embedding"]["lexicon"]


def bundled_pieces() -> WordPieces:
    return WordPieces(unpack(PIECES.read_bytes()))
