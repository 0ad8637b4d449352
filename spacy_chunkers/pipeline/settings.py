"""What each factory takes, with its defaults. docs/settings.md explains them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from spacy.language import Language
from thinc.api import Model

from ..errors import ChunkerError, check_choice, check_range
from .declarations import DEFAULT_KEY


@dataclass(kw_only=True)
class ComponentSettings:
    nlp: Language
    name: str
    model: Model
    scorer: Callable[..., dict[str, Any]] | None


@dataclass(kw_only=True)
class TagWriterSettings(ComponentSettings):
    overwrite: bool = False


@dataclass(kw_only=True)
class SpanWriterSettings(ComponentSettings):
    spans_key: str = DEFAULT_KEY
    labels: list[str] | None = None
    threshold: float = 0.0
    set_heads: bool = True


@dataclass(kw_only=True)
class ThreadedSettings(SpanWriterSettings):
    n_threads: int = 2

    def __post_init__(self) -> None:
        check_range("threshold", self.threshold, 0, 1)
        check_range("n_threads", self.n_threads, 1)


@dataclass(kw_only=True)
class ChunkerSettings(SpanWriterSettings):
    noun_chunks: bool = False
    possessives: str = "split"
    set_ents: bool = False
    keep_ents: bool = False
    annotated_labels: list[str] | None = None
    coverage: float = 1.0
    recall_bias: float = 0.0


@dataclass(kw_only=True)
class JointChunkerSettings(ChunkerSettings, TagWriterSettings):
    pass


@dataclass(kw_only=True)
class NestingChunkerSettings(ChunkerSettings):
    nested: bool = False


@dataclass(kw_only=True)
class TextChunkerSettings(ChunkerSettings):
    tag_source: str = "own"
    set_tags: bool = False
    respect_ents: bool = False


@dataclass(kw_only=True)
class BundledChunkerSettings(TextChunkerSettings, ThreadedSettings):
    pass


@dataclass(kw_only=True)
class AllChunkerSettings(BundledChunkerSettings, JointChunkerSettings, NestingChunkerSettings):
    """Those that a chunker's factory does not take have their defaults."""

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("possessives", self.possessives, ("split", "join"))
        check_range("coverage", self.coverage, 0.01, 1)
        check_range("recall_bias", self.recall_bias, -20, 20)
        if self.annotated_labels is not None and not self.annotated_labels:
            raise ChunkerError("annotated_labels is empty. List the gold's labels, or give null.")
