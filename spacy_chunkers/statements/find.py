"""Which verbs and noun phrases give facts."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from operator import attrgetter

from spacy.tokens import Doc, Span

from ..pipeline.outline import read_outline
from ..pipeline.triples import PHRASES_KEY
from . import lexicon
from .clauses import clause_of
from .complements import complements_of, take_particle
from .contexts import Contexts
from .fact import Fact
from .nouns import antecedent, apposition, items_of, without_remarks
from .roles import PREDICATE, Complement
from .tree import CLAUSE, COMMA, NP, PP, SENTENCE, VP, Extent, Node, Tree, Verb
from .verbs import has_to, last_of_its_list, read_verbs

#: A fact's score is multiplied by these if a rule finds its subject, and if it has no verb phrase.
_BY_RULE, _WITHOUT_A_PHRASE = 0.8, 0.5


@dataclass(slots=True)
class _Draft:
    """A fact in token offsets."""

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


def _main_subject(clause: Node) -> Extent | None:
    """That of the verb which a clause such as "taking the keys" stands beside."""
    phrases = [clause.parent, *(node for node in clause.parent.children if node.kind == VP)]
    return next((verb.subject for phrase in phrases for verb in phrase.verbs[:1]), None)


def _stands_alone(tree: Tree, verb: Verb) -> bool:
    """Whether a verb with no tense gives a fact. A participle is given its subject here."""
    if verb.governor is not None:
        return False
    clause = clause_of(verb)
    is_participle = tree.tags[verb.start] in lexicon.PARTICIPLES and not has_to(tree, verb)
    if is_participle and clause.parent.kind == NP and clause.place:
        verb.subject, verb.chance = antecedent(tree, clause), _BY_RULE * clause.parent.chance
        return True
    if is_participle and clause.parent.kind in (VP, CLAUSE):
        siblings = clause.parent.children
        neighbour = siblings[clause.place - 1 if clause.place else 1 % len(siblings)]
        if neighbour.kind == COMMA:
            verb.subject, verb.chance = (
                verb.subject or _main_subject(clause),
                _BY_RULE * verb.chance,
            )
            return verb.subject is not None
    # A command or a headline is in no other verb's phrase.
    node = clause.parent
    while node.kind == CLAUSE and not any(n.kind == VP and n is not clause for n in node.children):
        node = node.parent
    is_purpose = has_to(tree, verb) and verb.subject is None
    return node.kind == SENTENCE and not is_purpose


def _is_negative(tree: Tree, part: Extent | None) -> bool:
    """As "no one" and "neither Ann nor Bob" are."""
    if part is None or tree.words[part[0]] not in lexicon.NEGATIVE_STARTS:
        return False
    return "JJR" not in tree.tags[part[0] + 1 : part[0] + 2]  # "no more than ten"


def _missing_subject(tree: Tree, verb: Verb) -> Extent | None:
    """That of a relative clause, if the model has found none."""
    clause = clause_of(verb)
    if clause.parent.kind == CLAUSE and tree.tags[clause.parent.start] in ("WDT", "WP"):
        clause = clause.parent
    return antecedent(tree, clause) if clause.parent.kind == NP and clause.place else None


def _whole_object(verb: Verb) -> Extent | None:
    """The model may have pointed into the noun phrase that follows the verb."""
    if verb.object is not None and verb.object[0] > verb.head:
        for node in verb.leaf.later_siblings():
            if node.end > verb.object[0]:
                return (
                    node.extent if node.kind == NP and node.end >= verb.object[1] else verb.object
                )
    return verb.object


def _missing_object(tree: Tree, verb: Verb) -> Extent | None:
    """That of "occupied" in "the space that the ride occupied", if the model has found none."""
    clause = clause_of(verb)
    if clause.parent.kind == CLAUSE and clause.place == 1:
        clause = clause.parent
        if tree.tags[clause.start] not in ("WDT", "WP"):
            return None
    has_own_subject = verb.subject is not None and verb.subject[0] >= clause.start
    if clause.parent.kind == NP and clause.place and has_own_subject and verb.is_finite:
        return antecedent(tree, clause)
    return None


def _of_a_verb(tree: Tree, verb: Verb, contexts: Contexts) -> _Draft | None:
    if verb.is_helper or not (verb.is_finite or _stands_alone(tree, verb)):
        return None
    verb.subject = verb.subject or _missing_subject(tree, verb)
    verb.object = _whole_object(last_of_its_list(tree, verb))
    complements = complements_of(tree, verb, contexts)
    particle = take_particle(tree, verb, complements)
    if not (verb.object or complements):
        verb.object = _missing_object(tree, verb)
        says_something = verb.subject or verb.helpers or particle
        if not says_something or tree.words[verb.head] in lexicon.AUXILIARIES:
            return None
    predicates = (part[:2] for part in complements if part.role == PREDICATE)
    parts = (verb.subject, verb.object, *predicates)
    phrase = verb.leaf.parent
    return _Draft(
        place=verb.head,
        subject=verb.subject and tree.closed(*without_remarks(tree, verb.subject)),
        verb=(verb.start, verb.end),
        object=verb.object and tree.closed(*without_remarks(tree, verb.object)),
        particle=particle,
        complements=complements,
        helpers=verb.helpers,
        is_negated=verb.is_negated or any(_is_negative(tree, part) for part in parts),
        context=contexts.of(verb),
        score=verb.chance * (phrase.chance if phrase.kind == VP else _WITHOUT_A_PHRASE),
    )


def _drafts(tree: Tree) -> list[_Draft]:
    read_verbs(tree)
    contexts = Contexts(tree)
    drafts = [draft for verb in tree.verbs if (draft := _of_a_verb(tree, verb, contexts))]
    for phrase in tree.noun_phrases:
        if (parts := apposition(tree, phrase)) is not None:
            subject, predicate = parts
            draft = _Draft(
                place=max(parts)[0],
                subject=subject,
                complements=[Complement(*predicate, PREDICATE)],
                score=_BY_RULE * phrase.chance,
            )
            drafts.append(draft)
    return sorted(drafts, key=attrgetter("place"))


def _split_after_the_verb(tree: Tree, draft: _Draft) -> list[_Draft]:
    """At the first list: the object, or else a predicate or what follows a preposition."""
    if draft.object is not None and len(items := items_of(tree, draft.object)) > 1:
        return [replace(draft, object=item) for item in items]
    for number, (start, end, role) in enumerate(draft.complements):
        node, lead = tree.node_at((start, end)), []
        if node.kind == PP and tree.words[start] not in lexicon.GROUPING_PREPOSITIONS:
            lead = [Complement(start, node.children[0].end, role)]
            node = node.children[min(1, len(node.children) - 1)]
        if node.kind == NP and len(items := items_of(tree, (node.start, end))) > 1:
            before, after = draft.complements[:number], draft.complements[number + 1 :]
            return [
                replace(draft, complements=[*before, *lead, Complement(*item, role), *after])
                for item in items
            ]
    return [draft]


def _split(tree: Tree, draft: _Draft) -> Iterator[_Draft]:
    rests = _split_after_the_verb(tree, draft)
    for subject in [None] if draft.subject is None else items_of(tree, draft.subject):
        yield from (replace(rest, subject=subject) for rest in rests)


def _runs(doc: Doc, tokens: list[int]) -> tuple[Span, ...]:
    """Neighbouring tokens make one Span."""
    starts = [token for token in tokens if token - 1 not in tokens]
    ends = [token + 1 for token in tokens if token + 1 not in tokens]
    return tuple(Span(doc, *extent) for extent in zip(sorted(starts), sorted(ends), strict=True))


def _fact(doc: Doc, draft: _Draft) -> Fact:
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


def facts(doc: Doc, spans_key: str = PHRASES_KEY, *, split_lists: bool = False) -> Iterator[Fact]:
    """Yield what the Doc's sentences say, in the order of their verbs.

    `spans_key` is that of `english_phrases`. With `split_lists`, each item of a list gets a fact.
    """
    tree = Tree(doc, read_outline(doc, spans_key))
    drafts = _drafts(tree)
    if split_lists:
        drafts = [item for draft in drafts for item in _split(tree, draft)]
    return (_fact(doc, draft) for draft in drafts)
