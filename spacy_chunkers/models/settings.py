"""Each architecture's settings, checked when they are made. Imports no numba."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import ChunkerError, check_choice, check_range
from ..features.templates import parse_templates
from ..schemes import SCHEMES

TemplateSpec = str | Sequence[str]


def _check_templates(name: str, spec: TemplateSpec, *, labels: bool = False) -> None:
    if not parse_templates(spec, labels=labels):
        raise ChunkerError(f"The setting {name} is empty. Give a preset's name or some templates.")


@dataclass(frozen=True, kw_only=True)
class _Training:
    epochs: int
    seed: int = 0

    def __post_init__(self) -> None:
        check_range("epochs", self.epochs, 1)
        check_range("seed", self.seed, 0, 2**32)


@dataclass(frozen=True, kw_only=True)
class _ChainSettings(_Training):
    templates: TemplateSpec
    order: int = 1
    objective: str = "perceptron"
    average: bool = True
    min_count: int = 1
    margin: float = 0.0
    dropout: float = 0.0
    learn_rate: float = 0.1

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_templates("templates", self.templates)
        check_choice("objective", self.objective, ("perceptron", "max_margin", "crf"))
        if self.objective == "crf":
            check_choice("order, with the crf objective,", self.order, (1,))
        check_choice("order", self.order, (1, 2))
        check_range("min_count", self.min_count, 0)
        check_range("margin", self.margin, 0, 1000)
        check_range("dropout", self.dropout, 0, 0.9)
        check_range("learn_rate", self.learn_rate, 1e-6, 10)


@dataclass(frozen=True, kw_only=True)
class PerceptronSettings(_ChainSettings):
    templates: TemplateSpec = "collins"
    scheme: str = "IOB2"
    epochs: int = 13

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("scheme", self.scheme, SCHEMES)


@dataclass(frozen=True, kw_only=True)
class TaggerSettings(_ChainSettings):
    templates: TemplateSpec = "ratnaparkhi"
    epochs: int = 10
