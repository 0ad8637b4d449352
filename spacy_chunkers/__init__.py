"""Fast, trainable phrase chunkers for spaCy. docs/reference/api.md lists what is public."""

from . import factories  # noqa: F401 (registers them, also where the package is not installed)
from .active_learning.suggest import suggest
from .arrays import Labelled, Prediction, Sentences, Spans
from .documents.document import Document, chunk_document
from .encoders.interface import Encoder
from .errors import ChunkerError
from .extraction.edges.edge import Edge, End
from .extraction.edges.find import edges
from .extraction.facts.fact import Fact
from .extraction.facts.find import facts
from .extraction.terms.term import Term, terms
from .extraction.triples import Triple, triples
from .formats.conll import read_conll
from .formats.html import render
from .gold.files import read_gold
from .learners.interface import Learner, as_model
from .tables.api import count_terms, extract

__all__ = [
    "ChunkerError",
    "Document",
    "Edge",
    "Encoder",
    "End",
    "Fact",
    "Labelled",
    "Learner",
    "Prediction",
    "Sentences",
    "Spans",
    "Term",
    "Triple",
    "as_model",
    "chunk_document",
    "count_terms",
    "edges",
    "extract",
    "facts",
    "read_conll",
    "read_gold",
    "render",
    "suggest",
    "terms",
    "triples",
]
