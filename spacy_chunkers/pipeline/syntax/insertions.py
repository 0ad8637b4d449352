"""An insertion between an auxiliary and its verb: "has not, as far as we know, paid"."""

from ...languages.english import fact_words
from .negation import is_auxiliary, is_negation
from .tree import CLAUSE, Tree, Verb

#: The most tokens in an insertion, and the most adverbs between it and the auxiliary.
_LONGEST, _MOST_ADVERBS = 30, 3
#: The tags that a verb has after each kind of auxiliary. Taggers confuse those that look alike.
_AFTER_HAVE = ("VBN", "VBD")
_AFTER_BE = ("VBN", "VBD", "VBG")
_AFTER_OTHERS = ("VB", "VBP")


def _auxiliary_before(tree: Tree, opening: int, floor: int) -> int | None:
    for token in range(opening - 1, max(opening - _MOST_ADVERBS - 2, floor - 1), -1):
        if is_auxiliary(tree, token):
            return token
        if tree.tags[token] not in fact_words.ADVERBS and not is_negation(tree, token):
            break
    return None


def _fits(tree: Tree, auxiliary: int, form: str) -> bool:
    word = tree.words[auxiliary]
    if tree.tags[auxiliary] == "MD":
        return form in _AFTER_OTHERS
    if word in fact_words.BE:
        return form in _AFTER_BE
    return form in (_AFTER_HAVE if word in fact_words.HAVE else _AFTER_OTHERS)


def _ends_its_own_clause(tree: Tree, auxiliary: int, verb: Verb) -> bool:
    """As "do" does in "If you do, and it hurts, call us"."""
    clause = tree.leaf_at(auxiliary).parent.parent
    if clause is None or clause.kind != CLAUSE or clause.end > verb.head:
        return False
    return clause.place > 0 and clause.parent.end <= verb.head


def auxiliary_before_an_insertion(tree: Tree, verb: Verb, closing: int) -> tuple[int, int] | None:
    """The auxiliary, and the mark that opens the insertion which ends at `closing`."""
    own = [*verb.helpers, *range(verb.start, verb.head + 1)]
    verbs = [token for token in own if tree.tags[token] in fact_words.VERBS]
    if not verbs or (verb.is_finite and verbs[0] < verb.word_start):  # it has its own tense
        return None
    mark, floor = tree.words[closing], verb.sentence.start
    is_a_bracket = mark in fact_words.CLOSING_BRACKETS
    openers = fact_words.OPENING_BRACKETS if is_a_bracket else {mark}
    for opening in range(closing - 2, max(closing - _LONGEST - 2, floor), -1):
        if tree.words[opening] not in openers:
            continue
        auxiliary = _auxiliary_before(tree, opening, floor)
        if auxiliary is None and not is_a_bracket:  # an insertion may have commas of its own
            continue
        if auxiliary is None or not _fits(tree, auxiliary, tree.tags[verbs[0]]):
            return None
        return None if _ends_its_own_clause(tree, auxiliary, verb) else (auxiliary, opening)
    return None
