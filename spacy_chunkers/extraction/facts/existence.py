"""Whether a text claims that the thing exists which a relative clause describes."""

from ...languages.english import fact_words
from ...pipeline.syntax.tree import CLAUSE, NP, PP, SENTENCE, VP, Extent, Node, Tree, Verb
from .negation import is_negative


def _leaves_open(tree: Tree, verb: Verb) -> bool:
    """Whether its arguments need not exist: it is negated, modal, a command, a wish or a search."""
    if verb.is_negated or is_negative(tree, verb.subject) or is_negative(tree, verb.object):
        return True
    word = tree.words[verb.head]
    is_followed_by_for = verb.end < len(tree.words) and tree.words[verb.end] in fact_words.FOR
    if word in fact_words.WISHING_WORDS or (
        is_followed_by_for and word in fact_words.SEARCHING_VERBS
    ):
        return True
    tags = [tree.tags[token] for token in (*verb.helpers, *range(verb.start, verb.head + 1))]
    is_a_command = verb.subject is None and tags[0] == "VB"
    return is_a_command or "MD" in tags


def _verb_over(node: Node) -> Verb | None:
    """The verb that a child of a verb phrase follows, or that a subject has."""
    parent = node.parent
    if parent.kind == VP:
        return next((verb for verb in reversed(parent.verbs) if verb.head < node.start), None)
    if parent.kind == CLAUSE and node.kind == NP:
        phrases = (later for later in node.later_siblings() if later.kind == VP and later.verbs)
        return next((phrase.verbs[0] for phrase in phrases), None)
    return None


def _casts_doubt(tree: Tree, phrase: Node) -> bool:
    """As "without", "no sign of" and "the search for" do."""
    first = phrase.children[0]
    if phrase.kind == PP:
        return tree.words[phrase.start] in fact_words.WITHOUT
    is_a_wish = tree.words[first.end - 1] in fact_words.WISHING_WORDS
    return phrase.kind == NP and (is_a_wish or is_negative(tree, first.extent))


def doubt_about(tree: Tree, modifier: Node) -> Extent | None:
    """The "No study has found a drug" of "No study has found a drug that cures it"."""
    node: Node = modifier.parent
    while node.parent.kind != SENTENCE:
        if node.place and _casts_doubt(tree, node.parent):
            return tree.trimmed(node.parent.start, modifier.start)
        verb = _verb_over(node)
        while verb is not None:
            if _leaves_open(tree, verb):
                if verb.head > modifier.start:
                    return tree.trimmed(*modifier.parent.extent)
                start = verb.first if verb.subject is None else min(verb.first, verb.subject[0])
                return tree.trimmed(start, modifier.start)
            if verb.is_finite:
                return None
            verb = verb.governor
        node = node.parent
    return None
