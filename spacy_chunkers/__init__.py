"""Fast, trainable phrase chunkers for spaCy. docs/api.md lists what is public."""

from . import factories  # noqa: F401 (registers them, also where the package is not installed)
from .arrays import Labelled, Prediction, Sentences, Spans
from .data.formats.conll import read_conll
from .data.gold_files import read_gold
from .encoders.interface import Encoder
from .errors import ChunkerError
from .learners.interface import Learner, as_model
from .pipeline.triples import Triple, triples
from .prose.document import Document, chunk_document
from .statements.fact import Fact
from .statements.find import facts
from .suggesting.suggest import suggest

__all__ = [
    "ChunkerError",
    "Document",
    "Encoder",
    "Fact",
    "Labelled",
    "Learner",
    "Prediction",
    "Sentences",
    "Spans",
    "Triple",
    "as_model",
    "chunk_document",
    "facts",
    "read_conll",
    "read_gold",
    "suggest",
    "triples",
]
