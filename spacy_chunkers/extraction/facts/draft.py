"""A fact in token offsets, as the rules make it."""

from dataclasses import dataclass

from spacy.tokens import Doc, Span

from ...pipeline.syntax.tree import Extent, Node, Verb
from .complement_roles import Complement
from .fact import Fact


@dataclass(slots=True)
class Draft:
    #: The token that facts are ordered by.
    place: int
    sentence: Node
    subject: Extent | None
    complements: list[Complement]
    score: float
    verb: Verb | None = None
    #: The "was" that "bought last spring" needs, or else it would read as active.
    implied_auxiliary: str = ""
    object: Extent | None = None
    particle: Extent | None = None
    is_negated: bool = False
    context: Extent | None = None


def runs(tokens: list[int]) -> list[Extent]:
    """Neighbouring tokens make one extent."""
    starts = [token for token in tokens if token - 1 not in tokens]
    ends = [token + 1 for token in tokens if token + 1 not in tokens]
    return list(zip(sorted(starts), sorted(ends), strict=True))


def to_fact(doc: Doc, draft: Draft) -> Fact:
    verb = draft.verb
    helpers = [Span(doc, *run) for run in runs(verb.helpers)] if verb and verb.helpers else ()
    return Fact(
        subject=draft.subject and Span(doc, *draft.subject),
        verb=Span(doc, verb.start, verb.end, draft.implied_auxiliary or 0) if verb else None,
        object=draft.object and Span(doc, *draft.object),
        particle=draft.particle and Span(doc, *draft.particle),
        complements=tuple([Span(doc, *complement) for complement in draft.complements]),
        is_negated=draft.is_negated,
        context=draft.context and Span(doc, *draft.context),
        score=draft.score,
        auxiliaries=tuple(helpers),
    )
