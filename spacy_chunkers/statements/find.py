"""Which verbs and noun phrases give facts."""

from collections.abc import Iterator
from operator import attrgetter

from spacy.tokens import Doc

from ..pipeline.outline import read_outline
from ..pipeline.triples import PHRASES_KEY
from . import lexicon
from .arguments import (
    missing_object,
    missing_subject,
    stands_alone,
    subject_of_a_participle,
    whole_object,
)
from .complements import complements_of, take_particle
from .contexts import Contexts
from .draft import Draft, to_fact
from .fact import Fact
from .lists import per_item
from .nouns import apposition, without_remarks
from .roles import PREDICATE, Complement
from .tree import VP, Extent, Node, Tree, Verb
from .verbs import denies, last_of_its_list, read_verbs

#: A fact's score is multiplied by these if a rule finds its subject, and if it has no verb phrase.
_BY_RULE, _WITHOUT_A_PHRASE = 0.8, 0.5


def _is_negative(tree: Tree, part: Extent | None) -> bool:
    """As "no one", "not one" and "neither Ann nor Bob" are, and "no more than ten" is not."""
    if part is None:
        return False
    start = part[0]
    if tree.words[start] not in lexicon.NEGATIVE_STARTS and not denies(tree, start):
        return False
    return denies(tree, start) or tree.tags[start + 1 : start + 2] not in (["JJR"], ["RBR"])


def _of_a_verb(tree: Tree, verb: Verb, contexts: Contexts) -> Draft | None:
    phrase = verb.leaf.parent
    score = verb.chance * (phrase.chance if phrase.kind == VP else _WITHOUT_A_PHRASE)
    if subject := subject_of_a_participle(tree, verb):
        verb.subject, score = subject, _BY_RULE * score
    elif verb.is_helper or not (verb.is_finite or stands_alone(tree, verb)):
        return None
    verb.subject = verb.subject or missing_subject(tree, verb)
    verb.object = whole_object(last_of_its_list(tree, verb))
    complements = complements_of(tree, verb, contexts)
    particle = take_particle(tree, verb, complements)
    if not (verb.object or complements):
        verb.object = missing_object(tree, verb)
        says_something = verb.subject or verb.helpers or particle
        if not says_something or tree.words[verb.head] in lexicon.AUXILIARIES:
            return None
    predicates = (part[:2] for part in complements if part.role == PREDICATE)
    parts = (verb.subject, verb.object, *predicates)
    return Draft(
        place=verb.head,
        subject=verb.subject and tree.closed(*without_remarks(tree, verb.subject)),
        verb=(verb.start, verb.end),
        object=verb.object and tree.closed(*without_remarks(tree, verb.object)),
        particle=particle,
        complements=complements,
        helpers=verb.helpers,
        is_negated=verb.is_negated or any(_is_negative(tree, part) for part in parts),
        context=contexts.of(verb),
        score=score,
    )


def _of_an_apposition(tree: Tree, phrase: Node) -> Draft | None:
    if (parts := apposition(tree, phrase)) is None:
        return None
    subject, predicate = parts
    return Draft(
        place=max(parts)[0],
        subject=subject,
        complements=[Complement(*predicate, PREDICATE)],
        score=_BY_RULE * phrase.chance,
    )


def _drafts(tree: Tree) -> list[Draft]:
    read_verbs(tree)
    contexts = Contexts(tree)
    drafts = [_of_a_verb(tree, verb, contexts) for verb in tree.verbs]
    drafts += [_of_an_apposition(tree, phrase) for phrase in tree.noun_phrases]
    return sorted(filter(None, drafts), key=attrgetter("place"))


def facts(doc: Doc, spans_key: str = PHRASES_KEY, *, split_lists: bool = False) -> Iterator[Fact]:
    """Yield what the Doc's sentences say, in the order of their verbs.

    `spans_key` is that of `english_phrases`. With `split_lists`, each item of a list gets a fact.
    """
    tree = Tree(doc, read_outline(doc, spans_key))
    drafts = _drafts(tree)
    if split_lists:
        drafts = [item for draft in drafts for item in per_item(tree, draft)]
    return (to_fact(doc, draft) for draft in drafts)
