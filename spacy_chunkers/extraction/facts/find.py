"""Which verbs and noun phrases give facts."""

from collections.abc import Iterator
from operator import attrgetter

from spacy.tokens import Doc

from ...languages.english import fact_words
from ...pipeline.outline import read_outline
from ...pipeline.syntax.tree import NOUNS, NP, Extent, Node, Tree, Verb
from ...pipeline.syntax.verbs import read_verbs
from ...pipeline.triple_groups import PHRASES_KEY
from .arguments import (
    missing_object,
    only_narrows,
    stands_alone,
    subject_of_a_participle,
    thing_defined,
    whole_object,
    whole_subject,
)
from .complement_roles import ADVERBIAL, PREDICATE, Complement
from .complements import complements_of, take_particle
from .contexts import Contexts
from .draft import Draft, to_fact
from .fact import Fact
from .lists import per_item
from .negation import is_denied
from .nouns import apposition, without_remarks
from .repairs import repair
from .scores import BY_RULE, finish_scores


def _says_nothing(tree: Tree, verb: Verb) -> bool:
    """As a heading such as "Installing the tool" does, or a verb whose subject was not found."""
    tag = tree.tags[verb.start]
    if verb.subject is None:
        is_a_command = verb.helpers or tag in ("VB", "VBP", *fact_words.ADVERBS)
        is_a_heading = tag in fact_words.PARTICIPLES and not verb.helpers
        return is_a_heading or not (is_a_command or stands_alone(tree, verb))
    start, end = verb.subject
    is_numbered = end - start == 1 and tree.tags[start] in ("CD", "") and not verb.is_finite
    return is_numbered or start <= verb.head < end


def _is_whole_by_itself(tree: Tree, verb: Verb) -> bool:
    """As "Ann left" is, and neither "the progress being made" nor "than you might think"."""
    if tree.words[verb.head] in fact_words.AUXILIARIES:
        return False
    if verb.subject is None:
        return bool(verb.helpers)
    is_compared = tree.follows(verb.subject[0], fact_words.THAN)
    return not is_compared and (verb.is_finite or stands_alone(tree, verb))


def _implied_auxiliary(
    tree: Tree, verb: Verb, subject: Extent | None, complements: list[Complement]
) -> str:
    """A passive with no auxiliary reads as active if a noun phrase for a time follows it."""
    if verb.is_finite or subject is None or tree.tags[verb.start] != "VBN" or verb.object:
        return ""
    if not complements or complements[0].role != ADVERBIAL or complements[0].start < verb.end:
        return ""
    if tree.leaf_at(complements[0].start).kind != NOUNS:
        return ""
    return "were" if tree.tags[tree.leaf_at(subject[0]).end - 1] in ("NNS", "NNPS") else "was"


def _of_a_verb(tree: Tree, verb: Verb, contexts: Contexts) -> Draft | None:
    score = 1.0
    if not verb.is_finite and (subject := subject_of_a_participle(tree, verb)):
        verb.subject, score = subject, BY_RULE
        if only_narrows(tree, verb):
            return None
    elif verb.is_helper or not (verb.is_finite or stands_alone(tree, verb)):
        return None
    else:
        verb.subject = whole_subject(tree, verb)
    if _says_nothing(tree, verb):
        return None
    verb.object = whole_object(verb.last_of_its_list or verb)
    complements = complements_of(tree, verb, contexts)
    particle = take_particle(tree, verb, complements)
    if not (verb.object or complements):
        verb.object = missing_object(tree, verb)
        if not particle and not _is_whole_by_itself(tree, verb):
            return None
    subject = thing_defined(tree, verb) or verb.subject
    context = contexts.of(verb)
    if tree.has_pairs:
        complements = [
            Complement(*tree.paired(start, end), role) for start, end, role in complements
        ]
    return Draft(
        place=verb.head,
        sentence=verb.sentence,
        subject=subject and tree.paired(*without_remarks(tree, subject)),
        verb=verb,
        implied_auxiliary=_implied_auxiliary(tree, verb, subject, complements),
        object=verb.object and tree.paired(*without_remarks(tree, verb.object)),
        particle=particle,
        complements=complements,
        is_negated=is_denied(tree, verb, complements),
        context=context and tree.paired(*context),
        score=score,
    )


def _of_an_apposition(tree: Tree, phrase: Node, contexts: Contexts) -> Draft | None:
    if (parts := apposition(tree, phrase)) is None:
        return None
    subject, predicate = parts
    return Draft(
        place=max(parts)[0],
        sentence=phrase.sentence,
        context=contexts.speaker_of(phrase.start, phrase.start),
        subject=subject,
        complements=[Complement(*predicate, PREDICATE)],
        score=BY_RULE * phrase.chance,
    )


def drafts_of(tree: Tree) -> tuple[list[Draft], Contexts]:
    has_commas = "," in tree.distinct_tags
    if has_commas:
        repair(tree)
    read_verbs(tree)
    contexts = Contexts(tree)
    drafts = [draft for verb in tree.verbs if (draft := _of_a_verb(tree, verb, contexts))]
    if has_commas:
        phrases = (node for node in tree.phrases if node.kind == NP and len(node.children) > 2)
        drafts += filter(None, (_of_an_apposition(tree, node, contexts) for node in phrases))
        drafts.sort(key=attrgetter("place"))
    finish_scores(tree, drafts)
    return drafts, contexts


def facts(doc: Doc, spans_key: str = PHRASES_KEY, *, split_lists: bool = False) -> Iterator[Fact]:
    """Yield the facts that the Doc's sentences state, in the order of their verbs.

    Args:
        doc: A Doc that `english_phrases` has processed.
        spans_key: The `spans_key` of that component.
        split_lists: Yield a separate fact for each item of a list.
    """
    tree = Tree(doc, read_outline(doc, spans_key))
    drafts, _ = drafts_of(tree)
    if split_lists:
        drafts = list(per_item(tree, drafts))
    tree.release()
    return (to_fact(doc, draft) for draft in drafts)
