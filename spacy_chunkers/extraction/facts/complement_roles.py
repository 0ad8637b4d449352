"""The role of a phrase beside a verb."""

from typing import NamedTuple

from ...languages.english import fact_words
from ...pipeline.syntax.tree import (
    ADJECTIVE,
    CLAUSE,
    NOMINAL,
    PP,
    PREPOSITION,
    SUBORDINATOR,
    VERBS,
    VP,
    Node,
    Tree,
    Verb,
)
from ...pipeline.syntax.verbs import is_passive

PREDICATE, INDIRECT_OBJECT, AGENT = "predicate", "indirect object", "agent"
PREPOSITIONAL, CLAUSAL, ADVERBIAL = "prepositional phrase", "clause", "adverb"


class Complement(NamedTuple):
    start: int
    end: int
    role: str


def is_a_time(tree: Tree, node: Node) -> bool:
    """As "last week" and "by 1990" are."""
    while node.children:
        node = node.children[-1 if node.kind == PP else 0]
    return tree.words[node.end - 1] in fact_words.TIMES or tree.tags[node.end - 1] == "CD"


def _role_of_a_noun(tree: Tree, verb: Verb, node: Node, *, has_predicate: bool) -> str:
    word = tree.words[verb.head]
    if verb.object is not None and node.end <= verb.object[0]:
        return INDIRECT_OBJECT
    if word in fact_words.LINKING_VERBS and not has_predicate:
        return PREDICATE
    if has_predicate or is_a_time(tree, node):
        return ADVERBIAL
    return PREDICATE if word in fact_words.NAMING_VERBS or is_passive(tree, verb) else ADVERBIAL


def _role_of_a_preposition(tree: Tree, verb: Verb, node: Node) -> str:
    if tree.words[node.start] not in fact_words.BY or not is_passive(tree, verb):
        return PREPOSITIONAL
    has_a_doer = bool(node.children) and node.children[-1].kind in NOMINAL
    return AGENT if has_a_doer and not is_a_time(tree, node) else PREPOSITIONAL


def role_of(tree: Tree, verb: Verb, node: Node, earlier: list[Complement]) -> str:
    """`earlier` has the complements between the verb and the node."""
    if node.kind in NOMINAL:
        has_predicate = any(complement.role == PREDICATE for complement in earlier)
        return _role_of_a_noun(tree, verb, node, has_predicate=has_predicate)
    if node.kind in (PP, PREPOSITION):
        return _role_of_a_preposition(tree, verb, node)
    is_a_clause = node.kind == CLAUSE and node.children[0].kind != ADJECTIVE
    if is_a_clause or node.kind == SUBORDINATOR or tree.has_a_verb(*node.extent):
        return CLAUSAL
    return PREDICATE if node.kind in (ADJECTIVE, VERBS, VP, CLAUSE) else ADVERBIAL
