"""The parts beside a verb that deny its fact. `pipeline/syntax` finds its own negation."""

from ...languages.english import fact_words
from ...pipeline.syntax.negation import denies
from ...pipeline.syntax.tree import Extent, Tree, Verb
from .complement_roles import PREDICATE, PREPOSITIONAL, Complement


def is_negative(tree: Tree, part: Extent | None) -> bool:
    """As "no one", "not one" and "neither Ann nor Bob" are, and "no more than ten" is not."""
    if part is None:
        return False
    start = part[0]
    if tree.words[start] not in fact_words.NEGATIVE_STARTS and not denies(tree, start):
        return False
    return denies(tree, start) or tree.tags[start + 1 : start + 2] not in (["JJR"], ["RBR"])


def _is_an_emphatic_no(tree: Tree, start: int, end: int) -> bool:
    """As "at no time" is. "In no time" says only that it was quick."""
    if end - start < 3 or tree.words[start + 1] not in fact_words.NO:
        return False
    words = tuple(tree.words[start : start + 3])
    return words[-1] in fact_words.EMPHATIC_NOUNS and words != fact_words.IN_NO_TIME


def is_denied(tree: Tree, verb: Verb, complements: list[Complement]) -> bool:
    if not tree.has_any(fact_words.SIGNS_OF_DENIAL):
        return False
    if verb.is_negated or is_negative(tree, verb.subject) or is_negative(tree, verb.object):
        return True
    for start, end, role in complements:
        if role == PREDICATE and is_negative(tree, (start, end)):
            return True
        if role in (PREDICATE, PREPOSITIONAL) and _is_an_emphatic_no(tree, start, end):
            return True
    return False
