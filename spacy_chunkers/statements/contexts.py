"""What a fact hangs on: a report, a condition, a question or a restriction."""

from . import lexicon
from .clauses import governor_of, is_a_circumstance, is_a_condition, is_a_tag, opener
from .tree import (
    ADVERB,
    CLAUSE,
    NP,
    PP,
    PUNCTUATION,
    SENTENCE,
    SUBORDINATOR,
    VP,
    Extent,
    Node,
    Tree,
    Verb,
)

#: Two contexts become one if no more tokens than this lie between them.
_LARGEST_GAP = 2
_LONGEST_CONDITION = 40


def _with_its_subject(verb: Verb, end: int) -> Extent:
    """A coordinated verb is too far from its subject to take it along."""
    if verb.is_joined:
        return verb.first + 1, end
    if verb.subject is None:
        return verb.first, end
    return min(verb.subject[0], verb.first), max(verb.subject[1], end)


def _report(tree: Tree, clause: Node) -> Extent | None:
    """The "Bob denied" before a clause that is what a verb reports."""
    governor = governor_of(clause)
    if governor is None or governor.is_helper or is_a_condition(tree, clause):
        return None
    word = tree.words[governor.head]
    if is_a_circumstance(tree, clause) and word not in lexicon.ASKING_VERBS:
        return None
    if clause.previous.kind in PUNCTUATION and word not in lexicon.SAYING_VERBS:
        return None
    while governor.governor is not None:
        governor = governor.governor
    last = next(node for node in clause.earlier_siblings() if node.kind not in PUNCTUATION)
    return _with_its_subject(governor, last.end)


def _is_supposed(tree: Tree, clause: Node) -> bool:
    """As what follows "if", "as if" and "whether" is, unless a verb reports it."""
    first = clause.children[0]
    if first.kind not in (SUBORDINATOR, ADVERB):
        return False
    if opener(tree, clause) in lexicon.WHETHER:
        return governor_of(clause) is None
    is_as_if = first.end - first.start > 1 and tree.words[first.end - 1] in lexicon.CONDITIONS
    return is_as_if or is_a_condition(tree, clause)


def _of_a_noun(tree: Tree, modifier: Node, verb: Verb) -> Extent | None:
    """The "the claim" before what is claimed, or all of "users who break the rules"."""
    phrase = modifier.parent
    if not modifier.place or modifier.previous.kind in PUNCTUATION:
        return None
    is_complete = all(not part or part[0] >= modifier.start for part in (verb.subject, verb.object))
    if modifier.kind == CLAUSE and modifier.children[0].kind == SUBORDINATOR and is_complete:
        return tree.trimmed(phrase.start, modifier.start)
    first_word = tree.words[phrase.start]
    is_bare = tree.tags[phrase.start] in ("NN", "NNS", "JJ")
    is_general = (is_bare or first_word in lexicon.GENERAL_STARTS) and tree.tags[
        verb.start
    ] != "VBD"
    is_a_caption = phrase.parent.kind == SENTENCE and modifier.kind != CLAUSE
    if first_word in lexicon.NEGATIVE_STARTS or (is_general and not is_a_caption):
        return tree.trimmed(*phrase.extent)
    return None


def _inverted_condition(tree: Tree, verb: Verb) -> Extent | None:
    """The model often makes no clause of one, so it is taken to run up to the first comma."""
    start = verb.sentence.start
    if tree.words[start] not in lexicon.INVERTED_CONDITIONS:
        return None
    if start in verb.helpers:
        return start, start + 1
    tags = tree.tags[start : min(verb.head, start + _LONGEST_CONDITION)]
    return (start, start + tags.index(",")) if "," in tags else None


class Contexts:
    """It goes outwards from a verb, and asks at each phrase what makes it less than a claim."""

    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        self._conditions: dict[Node, Node | None] = {}
        #: The first verb of each sentence that is a tag, as in "It is late, Ann said".
        self._tags = {verb.sentence: verb for verb in tree.verbs[::-1] if is_a_tag(tree, verb)}

    def condition_in(self, phrase: Node) -> Node | None:
        """The first of its children that sets a condition."""
        if phrase not in self._conditions:
            found = (node for node in phrase.children if is_a_condition(self._tree, node))
            self._conditions[phrase] = next(found, None)
        return self._conditions[phrase]

    def of(self, verb: Verb) -> Extent | None:
        """The nearest context, and any outer ones that adjoin it."""
        context, node = None, verb.leaf
        while node.kind != SENTENCE:
            outer = self._around(node, verb, has_context=context is not None)
            if context is None:
                context = outer
            elif outer is not None and 0 <= context[0] - outer[1] <= _LARGEST_GAP:
                context = outer[0], context[1]
            if node.parent.kind == NP:  # what describes a noun is taken as known
                return context
            node = node.parent
        return context or self._of_the_sentence(verb)

    def _around(self, node: Node, verb: Verb, *, has_context: bool) -> Extent | None:
        """What the parent of a node says of it."""
        tree, parent = self._tree, node.parent
        if parent.kind == NP:
            return _of_a_noun(tree, node, verb)
        if parent.kind == CLAUSE and node.place and _is_supposed(tree, parent):
            return parent.start, min(node.start, parent.children[-1].start)
        if (
            parent.kind == PP
            and node.kind == CLAUSE
            and tree.tags[node.start] in lexicon.QUESTION_WORDS
        ):
            return tree.trimmed(*parent.extent)  # as in "depends on which you use"
        # In "came to rest while it rained", the rain does not hang on "came".
        may_be_reported = has_context or tree.tags[node.start] not in ("TO", "VBG")
        if node.kind == CLAUSE and may_be_reported and (report := _report(tree, node)):
            return report
        condition = None if parent.kind == PP else self.condition_in(parent)
        if condition is not None and condition is not node:
            return tree.trimmed(*condition.extent)
        return None

    def _of_the_sentence(self, verb: Verb) -> Extent | None:
        """A tag such as "Ann said", the whole of a question, or a "Should you need help"."""
        tree, sentence, tag = self._tree, verb.sentence, self._tags.get(verb.sentence)
        if tag is not None and tag is not verb:
            phrase = tag.leaf.parent
            if phrase.kind != VP or not phrase.start <= verb.head < phrase.end:
                return _with_its_subject(tag, tag.end)
        last = sentence.end - 1
        while last > sentence.start and tree.tags[last] in ("''", "-RRB-"):
            last -= 1
        if tree.words[last] in lexicon.QUESTION_MARKS:
            return sentence.extent
        return _inverted_condition(tree, verb)
