"""A fact's context: a report, a condition, a question or a restriction."""

from ...languages.english import fact_words
from ...pipeline.syntax.tree import (
    ADJECTIVE,
    ADVERB,
    CLAUSE,
    CONJUNCTION,
    NOMINAL,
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
from ...pipeline.syntax.verbs import LONGEST_CONDITION
from .arguments import thing_defined
from .clauses import (
    first_conditions,
    governor_of,
    is_a_circumstance,
    is_a_condition,
    is_a_purpose,
    is_a_question,
    is_a_tag,
    opener,
    start_of,
    with_its_subject,
)
from .existence import doubt_about
from .nouns import antecedent, is_definite, is_general, points_back
from .quotations import Quotations

#: Two contexts become one if no more tokens than this lie between them.
_LARGEST_GAP = 2


def _end_of_a_report(tree: Tree, clause: Node) -> int:
    """It takes in the "whether", the "how fast" or the "sure" that opens the clause."""
    first = clause.children[0]
    asks = tree.tags[first.start] in ("WRB", "IN") and first.kind != PP
    opens_it = first.kind == ADJECTIVE or (asks and first.kind != CLAUSE)
    if opens_it and tree.words[first.start] not in fact_words.THAT:
        return first.end
    return next(node for node in clause.earlier_siblings() if node.kind not in PUNCTUATION).end


def _report(tree: Tree, clause: Node, verb: Verb) -> Extent | None:
    """The "Bob denied" before a clause that is what a verb reports. The clause holds `verb`."""
    governor = governor_of(clause)
    if governor is None or governor.is_helper or is_a_condition(tree, clause):
        return None
    word = tree.words[governor.head]
    is_asked = word in fact_words.ASKING_WORDS or is_a_question(tree, clause)
    if is_a_circumstance(tree, clause) and not is_asked:
        return None
    is_announced = word in fact_words.SAYING_VERBS or opener(tree, clause) in fact_words.WHETHER
    if clause.previous.kind in PUNCTUATION and not is_announced:
        return None
    while governor.governor is not None:
        governor = governor.governor
    return with_its_subject(governor, min(_end_of_a_report(tree, clause), verb.start))


def _is_supposed(tree: Tree, clause: Node) -> bool:
    """As what follows "if", "as if", "so that" and "whether" is, unless a verb reports it."""
    first = clause.children[0]
    if first.kind not in (SUBORDINATOR, ADVERB):
        return first.kind not in (*NOMINAL, VP) and is_a_condition(tree, clause)
    word = opener(tree, clause)
    if_means_whether = word in fact_words.CONDITIONS and is_a_question(tree, clause)
    if word in fact_words.WHETHER or if_means_whether:
        return governor_of(clause) is None
    is_as_if = first.end - first.start > 1 and tree.words[first.end - 1] in fact_words.CONDITIONS
    return is_as_if or is_a_purpose(tree, clause) or is_a_condition(tree, clause)


def _is_a_choice(tree: Tree, clause: Node) -> bool:
    """As "the pump failed or the valve leaked" is, which claims neither."""
    for node in clause.children:
        if node.kind == CONJUNCTION and tree.words[node.start] in fact_words.ALTERNATIVES:
            return True
    return False


def _of_a_noun(tree: Tree, modifier: Node, verb: Verb) -> Extent | None:
    """The "the claim" before what is claimed, or all of "users who break the rules"."""
    phrase = modifier.parent
    if not modifier.place:
        return None
    if verb.subject is not None and points_back(tree, verb.subject):
        return antecedent(tree, modifier)
    if modifier.previous.kind in PUNCTUATION:
        return None
    is_complete = all(not part or part[0] >= modifier.start for part in (verb.subject, verb.object))
    if modifier.kind == CLAUSE and modifier.children[0].kind == SUBORDINATOR and is_complete:
        return tree.trimmed(phrase.start, modifier.start)
    is_timeless = verb.is_finite and tree.tags[verb.start] != "VBD"
    is_restricted = is_timeless and is_general(tree, phrase) and thing_defined(tree, verb) is None
    if is_restricted or tree.words[phrase.start] in fact_words.NEGATIVE_STARTS:
        return tree.trimmed(*phrase.extent)
    return None if is_definite(tree, phrase) else doubt_about(tree, modifier)


def _is_taken_as_known(tree: Tree, modifier: Node) -> bool:
    """In "Bob says he has a dog that talks", it is only Bob's claim. With "the dog", it is not."""
    is_a_remark = modifier.place > 0 and modifier.previous.kind in PUNCTUATION
    return is_a_remark or is_definite(tree, modifier.parent)


def _inverted_condition(tree: Tree, verb: Verb) -> Extent | None:
    """The model often makes no clause of one, so it is taken to run up to the first comma."""
    start = verb.sentence.start
    if tree.words[start] not in fact_words.INVERTED_CONDITIONS:
        return None
    if start in verb.helpers:
        return start, start + 1
    tags = tree.tags[start : min(verb.head, start + LONGEST_CONDITION)]
    return (start, start + tags.index(",")) if "," in tags else None


class Contexts:
    """It goes outwards from a verb, and asks at each phrase what makes it less than a claim."""

    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        self._conditions = first_conditions(tree)
        #: The first verb of each sentence that is a tag, as in "It is late, Ann said".
        self._tags: dict[Node, Verb] = {}
        if tree.has_any(fact_words.SAYING_VERBS):
            self._tags = {verb.sentence: verb for verb in tree.verbs[::-1] if is_a_tag(tree, verb)}
        self.has_tags = bool(self._tags)
        self._quotations = Quotations(tree) if tree.has_any(fact_words.DOUBLE_QUOTES) else None

    def condition_in(self, phrase: Node) -> Node | None:
        """The first of its children that sets a condition."""
        return self._conditions.get(phrase)

    def of(self, verb: Verb) -> Extent | None:
        """The nearest context, and any outer ones that adjoin it."""
        context, node = None, verb.leaf
        while node.kind != SENTENCE:
            parent = node.parent
            is_plain = node.kind != CLAUSE and parent not in self._conditions
            starts_with_its_subject = parent.kind == CLAUSE and parent.children[0].kind == NP
            if is_plain and (parent.kind == VP or starts_with_its_subject):
                node = parent  # as most steps are, which saves much time
                continue
            outer = self._around(node, verb, has_context=context is not None)
            if context is None:
                context = outer
            elif outer is not None and 0 <= context[0] - outer[1] <= _LARGEST_GAP:
                context = outer[0], context[1]
            if parent.kind == NP and (context or _is_taken_as_known(self._tree, node)):
                return context or self.speaker_of(verb.head, verb.head)
            node = parent
        return context or self._of_the_sentence(verb)

    def speaker_of(self, start: int, last: int) -> Extent | None:
        """The context of some tokens, if they are quoted."""
        return self._quotations.context_of(start, last) if self._quotations else None

    def _around(self, node: Node, verb: Verb, *, has_context: bool) -> Extent | None:
        """What the parent of a node says of it."""
        tree, parent = self._tree, node.parent
        if parent.kind == NP:
            return _of_a_noun(tree, node, verb)
        if parent.kind == CLAUSE and node.place and _is_supposed(tree, parent):
            return start_of(tree, parent), min(node.start, parent.children[-1].start)
        if node.kind == CLAUSE:
            if parent.kind == PP and tree.tags[node.start] in fact_words.QUESTION_WORDS:
                return tree.trimmed(*parent.extent)  # as in "depends on which you use"
            if parent.kind == CLAUSE and not has_context and _is_a_choice(tree, parent):
                return tree.trimmed(*parent.extent)
            # In "came to rest while it rained", the rain does not depend on "came".
            may_be_reported = has_context or tree.tags[node.start] not in ("TO", "VBG")
            if may_be_reported and (report := _report(tree, node, verb)):
                return report
        condition = None if parent.kind == PP else self.condition_in(parent)
        if condition is not None and condition is not node:
            return tree.trimmed(start_of(tree, condition), condition.end)
        return None

    def _of_the_sentence(self, verb: Verb) -> Extent | None:
        """A tag such as "Ann said", a whole question, who is quoted, or a condition."""
        tree, sentence, tag = self._tree, verb.sentence, self._tags.get(verb.sentence)
        if tag is not None and tag is not verb:
            phrase = tag.leaf.parent
            if phrase.kind != VP or not phrase.start <= verb.head < phrase.end:
                return with_its_subject(tag, tag.end)
        last = sentence.end - 1
        while last > sentence.start and tree.tags[last] in ("''", "-RRB-"):
            last -= 1
        if tree.words[last] in fact_words.QUESTION_MARKS:
            return sentence.extent
        start = verb.head if verb.subject is None else min(verb.subject[0], verb.head)
        return self.speaker_of(start, verb.head) or _inverted_condition(tree, verb)
