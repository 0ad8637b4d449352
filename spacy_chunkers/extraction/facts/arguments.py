"""The subjects and objects that the model leaves out, and the verbs that need no tense."""

from itertools import islice

from ...languages.english import fact_words
from ...pipeline.syntax.tree import (
    CLAUSE,
    COMMA,
    NP,
    PP,
    PREPOSITION,
    PUNCTUATION,
    SENTENCE,
    VP,
    Extent,
    Node,
    Tree,
    Verb,
)
from ...pipeline.syntax.verbs import has_to
from .clauses import clause_of, is_a_limit
from .nouns import antecedent, is_general

_RELATIVE_PRONOUNS = ("WDT", "WP")
#: A subject is among so many phrases before its verb phrase.
_NEAR = 4


def _describes_a_noun(clause: Node) -> bool:
    return clause.parent.kind == NP and clause.place > 0


def _is_beside_a_comma(clause: Node) -> bool:
    neighbour = clause.previous if clause.place else next(clause.later_siblings(), clause)
    return neighbour.kind == COMMA


def _is_a_passive_insertion(tree: Tree, clause: Node) -> bool:
    """As in "put the jars, filled with jam, on the shelf"."""
    return tree.tags[clause.start] == "VBN" and next(clause.later_siblings(), clause).kind == COMMA


def subject_of_a_participle(tree: Tree, verb: Verb) -> Extent | None:
    """The noun in "the bridge, built in 1920", and "Ann" in "Ann left, taking the keys"."""
    is_participle = tree.tags[verb.start] in fact_words.PARTICIPLES and not has_to(tree, verb)
    if verb.governor is not None or not is_participle:
        return None
    clause = clause_of(verb)
    if _describes_a_noun(clause):
        is_a_gerund = clause.previous.kind == PREPOSITION  # "a way of returning it"
        return None if is_a_gerund else antecedent(tree, clause)
    nearest = list(islice(clause.earlier_siblings(), 2))
    may_describe_it = clause.parent.kind != VP or _is_a_passive_insertion(tree, clause)
    if len(nearest) == 2 and nearest[1].kind == NP:  # the model has not put the two in one phrase
        is_in_brackets = tree.words[nearest[0].start] in fact_words.OPENING_BRACKETS
        if is_in_brackets or (may_describe_it and nearest[0].kind == COMMA):
            return nearest[1].extent
    if clause.parent.kind not in (VP, CLAUSE) or not _is_beside_a_comma(clause):
        return None
    phrases = [clause.parent, *(node for node in clause.parent.children if node.kind == VP)]
    main_verbs = (phrase.verbs[0] for phrase in phrases if phrase.verbs)
    return verb.subject or next(main_verbs, verb).subject


def only_narrows(tree: Tree, participle: Verb) -> bool:
    """As in "any risks associated with it", which does not say that there are any."""
    clause = clause_of(participle)
    if not _describes_a_noun(clause) or clause.previous.kind in PUNCTUATION:
        return False
    if clause.parent.parent.kind == PP and is_a_limit(tree, clause.parent.parent):
        return True
    is_a_caption = clause.parent.parent.kind == SENTENCE
    is_a_definition = thing_defined(tree, participle) is not None
    return is_general(tree, clause.parent) and not is_a_caption and not is_a_definition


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


def _said_before(tree: Tree, clause: Node) -> Extent | None:
    """The "The shop closed" of "The shop closed, which upset us"."""
    outer = clause.parent
    while outer.kind not in (CLAUSE, SENTENCE):
        outer = outer.parent
    return tree.trimmed(outer.start, clause.start) if outer.start < clause.start else None


def _stood_for(tree: Tree, subject: Extent) -> Extent:
    """What a subject stands for if it is "which", or "each of which"."""
    first, is_alone = tree.words[subject[0]], subject[1] - subject[0] == 1
    clause = tree.node_at(subject).parent
    if clause.kind != CLAUSE or not clause.place:
        return subject
    if clause.parent.kind == NP and (is_alone or first in fact_words.EVERY_ONE):
        return antecedent(tree, clause)
    if first in fact_words.WHICH and is_alone and clause.previous.kind == COMMA:
        return _said_before(tree, clause) or subject
    return subject


def _phrase_around(tree: Tree, subject: Extent, verb_phrase: Node) -> Extent:
    """The noun phrase or the clause before a verb phrase that holds its subject, or the subject."""
    start, end = subject
    if verb_phrase.kind == VP and verb_phrase.parent.kind == CLAUSE:
        place = verb_phrase.place
        for node in verb_phrase.parent.children[max(place - _NEAR, 0) : place]:
            if node.kind in (NP, CLAUSE) and node.start <= start and end <= node.end:
                return tree.trimmed(*node.extent)
    return subject


def _lacks_its_first_word(tree: Tree, start: int) -> bool:
    """The model may leave the "hardly" of "hardly anyone" outside, or the "at" of "at most ten"."""
    if tree.words[start] in fact_words.ANY:
        return tree.follows(start, fact_words.HARDLY)
    if tree.words[start] in fact_words.BOUNDS and tree.tags[start + 1 : start + 2] == ["CD"]:
        return tree.follows(start, fact_words.AT)
    return False


def _is_a_gerund_without_its_object(tree: Tree, subject: Extent, verb: Verb) -> bool:
    """The model may give only the "Calling" of "Calling it twice has no effect"."""
    start, end = subject
    if tree.tags[start] != "VBG" or end - start > 1 or end >= verb.first or verb.is_joined:
        return False
    return not tree.has_a_verb(end, verb.first) and "," not in tree.tags[end : verb.first]


def whole_subject(tree: Tree, verb: Verb) -> Extent | None:
    """The model may have given none, a relative word, or only a part of the phrase."""
    if verb.subject is None:
        clause = _relative_clause_of(tree, verb)
        return None if clause is None else antecedent(tree, clause)
    if tree.words[verb.subject[1] - 1] in fact_words.RELATIVE_PRONOUNS:
        return _stood_for(tree, verb.subject)
    start, end = _phrase_around(tree, verb.subject, verb.leaf.parent)
    if _is_a_gerund_without_its_object(tree, (start, end), verb):
        return tree.trimmed(start, verb.first)
    if start > verb.sentence.start and _lacks_its_first_word(tree, start):
        start -= 1
    return start, end


def thing_defined(tree: Tree, verb: Verb) -> Extent | None:
    """What "Lead is a metal that melts" says of "a metal", it says of "Lead"."""
    if verb.subject is None or tree.words[verb.subject[0]] not in fact_words.INDEFINITE_ARTICLES:
        return None
    if tree.tags[verb.start] == "VBP":  # in "a set of rules that apply", the rules do
        return None
    predicate = tree.leaf_at(verb.subject[0]).parent
    if predicate.kind != NP or predicate.end < verb.end or predicate.parent.kind != VP:
        return None
    linking = next((one for one in predicate.parent.verbs if one.end == predicate.start), None)
    if linking is None or linking.subject is None or linking.is_negated:
        return None
    is_plain = linking.end - linking.start == 1 and tree.words[linking.head] in fact_words.BE
    is_a_noun = tree.tags[linking.subject[1] - 1] not in ("EX", "PRP", "DT", "RB")
    return linking.subject if is_plain and is_a_noun and linking.is_finite else None


def missing_object(tree: Tree, verb: Verb) -> Extent | None:
    """That of "occupied" in "the space that the ride occupied"."""
    clause = _relative_clause_of(tree, verb)
    if clause is None or verb.subject is None or not verb.is_finite:
        return None
    noun = antecedent(tree, clause)
    has_its_own_subject = verb.subject[0] >= clause.start
    is_adverbial = tree.words[noun[1] - 1] in fact_words.ADVERBIAL_NOUNS
    return noun if has_its_own_subject and not is_adverbial else None


def whole_object(verb: Verb) -> Extent | None:
    """The model may have pointed into a noun phrase, or a prepositional one, after the verb."""
    if verb.object is None or verb.object[0] < verb.head:
        return verb.object
    start, end = verb.object
    holder = verb.leaf
    for node in verb.leaf.later_siblings():
        if node.end > start:
            holder = node
            break
    if holder.kind == PP and holder.start < start:
        return None
    return holder.extent if holder.kind == NP and holder.end >= end else verb.object
