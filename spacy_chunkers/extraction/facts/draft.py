"""A fact in token offsets, as the rules make it."""

from dataclasses import dataclass, field

from spacy.tokens import Doc, Span

from .complement_roles import Complement
from .fact import Fact
from .tree import Extent


@dataclass(slots=True)
class Draft:
    #: The token that facts are ordered by.
    place: int
    subject: Extent | None
    complements: list[Complement]
    score: float
    verb: Extent | None = None
    object: Extent | None = None
    particle: Extent | None = None
    helpers: list[int] = field(default_factory=list)
    is_negated: bool = False
    context: Extent | None = None


def _runs(doc: Doc, tokens: list[int]) -> tuple[Span, ...]:
    """Neighbouring tokens make one Span."""
    starts = [token for token in tokens if token - 1 not in tokens]
    ends = [token + 1 for token in tokens if token + 1 not in tokens]
    return tuple(Span(doc, *extent) for extent in zip(sorted(starts), sorted(ends), strict=True))


def to_fact(doc: Doc, draft: Draft) -> Fact:
    return Fact(
        subject=draft.subject and Span(doc, *draft.subject),
        verb=draft.verb and Span(doc, *draft.verb),
        object=draft.object and Span(doc, *draft.object),
        particle=draft.particle and Span(doc, *draft.particle),
        complements=tuple(Span(doc, *complement) for complement in draft.complements),
        is_negated=draft.is_negated,
        context=draft.context and Span(doc, *draft.context),
        score=draft.score,
        auxiliaries=_runs(doc, draft.helpers) if draft.helpers else (),
    )
