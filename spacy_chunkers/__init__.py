"""Fast, trainable phrase chunkers for spaCy. docs/api.md lists what is public."""

from . import factories  # noqa: F401 (registers them, also where the package is not installed)
from .arrays import Labelled, Prediction, Sentences, Spans
from .corpus.conll import read_conll
from .errors import ChunkerError
from .models.interface import Learner, as_model

__all__ = [
    "ChunkerError",
    "Labelled",
    "Learner",
    "Prediction",
    "Sentences",
    "Spans",
    "as_model",
    "read_conll",
]
