"""The subjects and objects that the model leaves out, and the verbs that need no tense."""

from itertools import islice

from . import lexicon
from .clauses import clause_of
from .nouns import antecedent
from .tree import CLAUSE, COMMA, NP, SENTENCE, VP, Extent, Node, Tree, Verb
from .verbs import has_to

_RELATIVE_PRONOUNS = ("WDT", "WP")


def _describes_a_noun(clause: Node) -> bool:
    return clause.parent.kind == NP and clause.place > 0


def _is_beside_a_comma(clause: Node) -> bool:
    neighbour = clause.previous if clause.place else next(clause.later_siblings(), clause)
    return neighbour.kind == COMMA


def subject_of_a_participle(tree: Tree, verb: Verb) -> Extent | None:
    """The noun in "the bridge, built in 1920", and "Ann" in "Ann left, taking the keys"."""
    is_participle = tree.tags[verb.start] in lexicon.PARTICIPLES and not has_to(tree, verb)
    if verb.is_finite or verb.governor is not None or not is_participle:
        return None
    clause = clause_of(verb)
    if _describes_a_noun(clause):
        return antecedent(tree, clause)
    nearest = list(islice(clause.earlier_siblings(), 2))
    if clause.parent.kind != VP and [node.kind for node in nearest] == [COMMA, NP]:
        return nearest[1].extent  # the model has not put the two in one phrase
    if clause.parent.kind not in (VP, CLAUSE) or not _is_beside_a_comma(clause):
        return None
    phrases = [clause.parent, *(node for node in clause.parent.children if node.kind == VP)]
    main_verbs = (phrase.verbs[0] for phrase in phrases if phrase.verbs)
    return verb.subject or next(main_verbs, verb).subject


def stands_alone(tree: Tree, verb: Verb) -> bool:
    """As a command or a headline does, which is in no other verb's phrase."""
    is_a_purpose = has_to(tree, verb) and verb.subject is None
    if verb.governor is not None or is_a_purpose:
        return False
    clause = clause_of(verb)
    node = clause.parent
    while node.kind == CLAUSE and not any(n.kind == VP and n is not clause for n in node.children):
        node = node.parent
    return node.kind == SENTENCE


def _relative_clause_of(tree: Tree, verb: Verb) -> Node | None:
    """With its "who", "which" or "that", if it has one."""
    clause = clause_of(verb)
    outer = clause.parent
    if outer.kind == CLAUSE and clause.place == 1 and tree.tags[outer.start] in _RELATIVE_PRONOUNS:
        clause = outer
    return clause if _describes_a_noun(clause) else None


def missing_subject(tree: Tree, verb: Verb) -> Extent | None:
    """That of a relative clause."""
    clause = _relative_clause_of(tree, verb)
    return None if clause is None else antecedent(tree, clause)


def missing_object(tree: Tree, verb: Verb) -> Extent | None:
    """That of "occupied" in "the space that the ride occupied"."""
    clause = _relative_clause_of(tree, verb)
    if clause is None or verb.subject is None or not verb.is_finite:
        return None
    has_its_own_subject = verb.subject[0] >= clause.start
    return antecedent(tree, clause) if has_its_own_subject else None


def whole_object(verb: Verb) -> Extent | None:
    """The model may have pointed into the noun phrase that follows the verb."""
    if verb.object is None or verb.object[0] < verb.head:
        return verb.object
    start, end = verb.object
    holder = next((node for node in verb.leaf.later_siblings() if node.end > start), verb.leaf)
    return holder.extent if holder.kind == NP and holder.end >= end else verb.object
