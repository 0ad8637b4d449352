"""Each architecture's settings and defaults, checked when they are made. Imports no numba."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import ChunkerError, check_choice, check_range
from ..features.templates import parse_templates
from ..schemes import SCHEMES

TemplateSpec = str | Sequence[str]


def _check_templates(name: str, spec: TemplateSpec, *, labels: bool = False) -> None:
    if not parse_templates(spec, labels=labels):
        raise ChunkerError(f"The setting {name} is empty. Use a preset's name or some templates.")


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


@dataclass(frozen=True, kw_only=True)
class WinnowSettings(_Training):
    templates: TemplateSpec = "winnow"
    scheme: str = "IOB2"
    regularization: float = 0.1  # λ
    prior: float = 0.1  # μ
    learn_rate: float = 0.01  # η
    epochs: int = 30  # K
    regularized: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_templates("templates", self.templates, labels=True)
        check_choice("scheme", self.scheme, SCHEMES)
        check_range("regularization", self.regularization, 1e-6)
        check_range("prior", self.prior, 1e-6, 100)
        check_range("learn_rate", self.learn_rate, 1e-6, 10)


VOTE_SCHEMES = ("IOB1", "IOB2", "IOE1", "IOE2")
WEIGHTINGS = ("uniform", "cross_validation", "vc_bound", "leave_one_out")
SYSTEMS = tuple(f"{scheme}-{direction}" for scheme in SCHEMES for direction in "FB")


@dataclass(frozen=True, kw_only=True)
class SVMSettings:
    templates: TemplateSpec = "kudo"
    systems: Sequence[str] = SYSTEMS[:8]
    cost: float = 1.0  # C
    tolerance: float = 0.1
    folds: int = 5
    voters: Sequence[str] | None = None
    weighting: str = "vc_bound"
    vote_scheme: str = "IOE2"
    beam_width: int = 1
    threads: int = 0
    seed: int = 0

    def __post_init__(self) -> None:
        _check_templates("templates", self.templates, labels=True)
        for name, chosen, choices in (
            ("systems", self.systems, SYSTEMS),
            ("voters", self.systems if self.voters is None else self.voters, self.systems),
        ):
            if isinstance(chosen, str) or not chosen or len(set(chosen)) < len(chosen):
                raise ChunkerError(
                    f"The setting {name} is {chosen!r}. List one or more of {choices}, each once."
                )
            for system in chosen:
                check_choice(name, system, choices)
        check_choice("weighting", self.weighting, WEIGHTINGS)
        check_choice("vote_scheme", self.vote_scheme, VOTE_SCHEMES)
        if self.folds or self.weighting == "cross_validation":
            check_range("folds", self.folds, 2, 100)
        check_range("cost", self.cost, 1e-6)
        check_range("tolerance", self.tolerance, 1e-6, 1)
        check_range("beam_width", self.beam_width, 1, 100)
        check_range("threads", self.threads, 0, 1024)
        check_range("seed", self.seed, 0, 2**32)


@dataclass(frozen=True, kw_only=True)
class JointSettings(_Training):
    tag_templates: TemplateSpec = "shimizu"
    tag_transition_templates: TemplateSpec = ("word[-1]", "word[0]")
    start_templates: TemplateSpec = ("word[-1]", "word[0]")
    end_templates: TemplateSpec = ("word[0]", "word[1]")
    chunk_transition_templates: TemplateSpec = ("word[-1]", "word[0]")
    objective: str = "max_margin"
    collapse_tags: bool = True
    freeze_lexical: bool = True
    max_chunk_length: int = 0
    probabilities: bool = True
    temperature: float | None = None
    epochs: int = 10

    def __post_init__(self) -> None:
        super().__post_init__()
        for spec in self.parts:
            parse_templates(spec)
        check_choice("objective", self.objective, ("max_margin", "perceptron"))
        check_range("max_chunk_length", self.max_chunk_length, 0, 100)
        if self.temperature is not None:
            check_range("temperature", self.temperature, 0.001, 1000)

    @property
    def parts(self) -> tuple[TemplateSpec, ...]:
        return (
            self.tag_templates,
            self.tag_transition_templates,
            self.start_templates,
            self.end_templates,
            self.chunk_transition_templates,
        )


@dataclass(frozen=True, kw_only=True)
class FilterRankSettings(_Training):
    features: str = "chunks"
    word_templates: TemplateSpec | None = None
    start_templates: TemplateSpec | None = None
    end_templates: TemplateSpec | None = None
    inside_templates: TemplateSpec | None = None
    shared_filters: bool = False
    degree: int = 2
    min_count: int = 3
    feedback: str = "recognition"
    margin: float = 500.0
    tight_filters: bool = True
    epochs: int = 10

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("features", self.features, ("chunks", "clauses", "entities"))
        for part in ("word", "start", "end", "inside"):
            parse_templates(self.templates(part))
        check_range("margin", self.margin, 0)
        check_choice("degree", self.degree, (1, 2))
        check_choice("feedback", self.feedback, ("recognition", "classification"))
        check_range("min_count", self.min_count, 0)

    def templates(self, part: str) -> TemplateSpec:
        own = getattr(self, f"{part}_templates")
        return f"{self.features}_{part}" if own is None else own


@dataclass(frozen=True, kw_only=True)
class NetworkSettings(_Training):
    probabilities: bool = True
    epochs: int = 20


@dataclass(frozen=True, kw_only=True)
class TeacherSettings(NetworkSettings):
    encoder: str | None = None
    save_encoder: bool = False


#: The members of `phrase_chunker` that are summed, and the one that stands alone.
ENSEMBLE, SHARED = ("margin", "crf", "words"), "shared"


@dataclass(frozen=True, kw_only=True)
class PhraseSettings(NetworkSettings):
    templates: TemplateSpec = "phrase"
    tagger_templates: TemplateSpec = "tagger"
    members: Sequence[str] | None = None
    pretrained: bool | None = None
    vectors: bool = True
    encoders: Sequence[str] = ()
    encoder: str | None = None
    save_encoder: bool = False
    folds: int = 5
    join: float = 0.1
    min_count: int = 1
    precision: float = 0.02

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_templates("templates", self.templates)
        _check_templates("tagger_templates", self.tagger_templates)
        if any(
            name == "tag" for terms in parse_templates(self.tagger_templates) for name, _ in terms
        ):
            raise ChunkerError(
                "The inner tagger predicts tags: remove `tag` from tagger_templates."
            )
        self._check_members()
        check_range("folds", self.folds, 2, 100)
        check_range("join", self.join, 0, 0.9)
        check_range("min_count", self.min_count, 0)
        check_range("precision", self.precision, 0, 1)

    @property
    def may_share_weights(self) -> bool:
        return self.members is None or SHARED in self.members

    def _check_members(self) -> None:
        if self.members is not None:
            for member in self.members or [""]:
                check_choice("members", member, (*ENSEMBLE, SHARED))
            if SHARED in self.members and len(self.members) > 1:
                raise ChunkerError(
                    f"The member {SHARED!r} cannot be combined with other members. List it alone."
                )
        if isinstance(self.encoders, str) or len(set(self.encoders)) < len(self.encoders):
            raise ChunkerError(f"The setting encoders is {self.encoders!r}. List each name once.")
        if (self.pretrained or self.encoders or self.encoder) and not self.may_share_weights:
            raise ChunkerError(
                f"Only the member {SHARED!r} reads pretrained features. Set members to null, or "
                "set pretrained to false and remove the encoders."
            )
