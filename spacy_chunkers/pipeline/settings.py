"""The settings of the components, with their defaults. docs/reference/settings.md has details."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from spacy.language import Language
from thinc.api import Model

from ..errors import ChunkerError, check_choice, check_range
from .declarations import DEFAULT_KEY

Scorer = Callable[..., dict[str, Any]] | None


@dataclass(frozen=True, kw_only=True)
class ComponentSettings:
    """Each function in `factories.py` takes some of these. The others keep their defaults."""

    nlp: Language
    name: str
    model: Model
    scorer: Scorer

    # What is written
    spans_key: str = DEFAULT_KEY
    labels: list[str] | None = None
    threshold: float = 0.0
    set_heads: bool = True
    noun_chunks: bool = False
    possessives: str = "split"
    set_ents: bool = False
    keep_ents: bool = False
    set_tags: bool = False
    overwrite: bool = False

    # How spans are predicted
    nested: bool = False
    tag_source: str = "own"
    respect_ents: bool = False
    known_terms: list[str] | None = None
    recall_bias: float = 0.0
    n_threads: int = 2

    # What the gold annotates
    annotated_labels: list[str] | None = None
    coverage: float = 1.0

    def __post_init__(self) -> None:
        check_range("threshold", self.threshold, 0, 1)
        check_range("n_threads", self.n_threads, 1)
        check_choice("possessives", self.possessives, ("split", "join"))
        check_range("coverage", self.coverage, 0.01, 1)
        check_range("recall_bias", self.recall_bias, -20, 20)
        if self.annotated_labels is not None and not self.annotated_labels:
            raise ChunkerError(
                "annotated_labels is empty. List the labels of the gold data, or set it to null."
            )
