"""The kinds of clause, and what each belongs to."""

from ...languages.english import fact_words
from ...pipeline.syntax.tree import (
    ADJECTIVE,
    ADVERB,
    CLAUSE,
    COMMA,
    CONJUNCTION,
    NOUNS,
    PP,
    PREPOSITION,
    SENTENCE,
    SUBORDINATOR,
    VP,
    Extent,
    Node,
    Tree,
    Verb,
)

_PRESENT = ("VBZ", "VBP")
_BEFORE_CONDITIONS = (ADVERB, ADJECTIVE, SUBORDINATOR, PREPOSITION)
#: What a verb reports is among the first so many parts of its phrase.
_NEAR = 3
_LONGEST_LIMIT = max(map(len, fact_words.LIMITS))


def clause_of(verb: Verb) -> Node:
    """Its own clause, without the word that introduces it. Failing that, its phrase or chunk."""
    node = verb.leaf.parent if verb.leaf.parent.kind == VP else verb.leaf
    if verb.insertion is not None and node.parent.kind == VP:  # that of its auxiliary
        node = node.parent
    return node.parent if node.parent.kind == CLAUSE else node


def governor_of(clause: Node) -> Verb | None:
    """The last verb before it in the verb phrase that holds it."""
    if clause.parent.kind != VP:
        return None
    return next((verb for verb in reversed(clause.parent.verbs) if verb.head < clause.start), None)


def opener(tree: Tree, clause: Node) -> int:
    """The word that says what kind of clause it is: "if", also in "even if"."""
    first, *others = clause.children[:2]
    if first.kind == ADVERB and others and others[0].kind == SUBORDINATOR:
        first = others[0]
    starts_with_an_adverb = (
        first.kind == SUBORDINATOR and tree.tags[first.start] in fact_words.ADVERBS
    )
    if starts_with_an_adverb and tree.words[first.end - 1] not in fact_words.THAT:
        return tree.words[first.end - 1]
    return tree.words[first.start]


def _opens_with(tree: Tree, node: Node, words: tuple[int, ...]) -> bool:
    """The model may have left all but the last of the words outside it."""
    if tree.words[node.start] not in words:
        return False
    places = range(max(node.start - len(words) + 1, 0), node.start + 1)
    return any(tuple(tree.words[at : at + len(words)]) == words for at in places)


def start_of(tree: Tree, clause: Node) -> int:
    """With the "as long" or the "only" before it, which the model may have left outside."""
    follows_a_word = clause.place > 0 and clause.previous.kind in _BEFORE_CONDITIONS
    if follows_a_word and tree.words[clause.previous.end - 1] in fact_words.BEFORE_CONDITIONS:
        return clause.previous.start
    return clause.start


def with_its_subject(verb: Verb, end: int) -> Extent:
    """A coordinated verb is too far from its subject to take it along."""
    if verb.is_joined:
        return verb.first + 1, end
    if verb.subject is None:
        return verb.first, end
    return min(verb.subject[0], verb.first), max(verb.subject[1], end)


def is_a_circumstance(tree: Tree, clause: Node) -> bool:
    """As a clause with "because", "while", "when" or "now that" is."""
    is_now_that = _opens_with(tree, clause, fact_words.NOW_THAT)
    return is_now_that or opener(tree, clause) in fact_words.CIRCUMSTANCES


def is_a_purpose(tree: Tree, clause: Node) -> bool:
    return _opens_with(tree, clause, fact_words.SO_THAT)


def _is_in_case(tree: Tree, node: Node) -> bool:
    """As "in case it rains" and "in case of rain" are, and "in case law" is not."""
    if tuple(tree.words[node.start : node.start + 2]) != fact_words.IN_CASE:
        return False
    return node.end - node.start > 2 and tree.leaf_at(node.start + 1).end == node.start + 2


def _conjunction_of(clause: Node) -> Node | None:
    """The one that joins its children, if those are clauses."""
    if clause.children[0].kind != CLAUSE or any(node.kind == VP for node in clause.children):
        return None
    return next((node for node in clause.children if node.kind == CONJUNCTION), None)


def is_a_question(tree: Tree, clause: Node) -> bool:
    """As the clause is in "We do not know when it starts" and "Ask her if it fits"."""
    asks_for_a_time = tree.tags[clause.start] in fact_words.QUESTION_WORDS
    words = fact_words.TIME_ASKING_WORDS if asks_for_a_time else fact_words.ASKING_WORDS
    follows_a_pronoun = clause.start > 0 and tree.tags[clause.start - 1] == "PRP"
    after_the_verb = clause.start - 1 if follows_a_pronoun else clause.start
    if not tree.follows(after_the_verb, words):
        governor = governor_of(clause)
        return governor is not None and tree.words[governor.head] in fact_words.ASK
    later_kinds = [node.kind for node in clause.later_siblings()]
    return clause.place > 0 or VP not in later_kinds  # unlike "knew if it rained, we would stay"


def is_a_limit(tree: Tree, node: Node) -> bool:
    """As "to the extent permitted", "except as required" and "as far as we know" are."""
    if not tree.has_any(fact_words.SIGNS_OF_LIMITS):
        return False
    start, first, words = start_of(tree, node), node.children[0], tree.words
    if words[start] in fact_words.EXCEPT:
        return True
    if words[start] in fact_words.WHERE:  # "where permitted" and "where possible" have no subject
        has_no_subject = first.end < node.end and tree.leaf_at(first.end).kind != NOUNS
        return has_no_subject and tree.tags[first.end] in ("VBN", "JJ")
    if words[first.end - 1] in fact_words.AS:
        return node.kind == CLAUSE and tree.follows(first.end - 1, fact_words.FAR)
    if tuple(words[start : start + 2]) == fact_words.SUBJECT_TO:  # but not "is subject to"
        return node.parent.kind == CLAUSE or node.previous.kind == COMMA
    for end in range(start + 2, min(start + _LONGEST_LIMIT, node.end) + 1):
        if words[end - 1] in fact_words.LIMIT_NOUNS:
            ends_a_chunk = tree.leaf_at(end - 1).end == end  # unlike "in the event handler"
            is_whole = end < node.end or words[end - 1] not in fact_words.EVENT
            return ends_a_chunk and is_whole and tuple(words[start:end]) in fact_words.LIMITS
    return False


def is_a_condition(tree: Tree, node: Node) -> bool:
    """As "if it rains" and "should it rain" are, and also "according to Ann" and a limit."""
    if node.kind == PP:
        is_a_source = tree.words[node.start] in fact_words.ACCORDING
        return is_a_source or _is_in_case(tree, node) or is_a_limit(tree, node)
    if node.kind != CLAUSE or node.children[0].kind == PP:
        return False
    if node.children[0].kind == CLAUSE:  # "if it rains, and we are late"
        return _conjunction_of(node) is not None and is_a_condition(tree, node.children[0])
    word = opener(tree, node)
    if word in fact_words.CONDITIONS:
        return not is_a_question(tree, node)
    if word in fact_words.TIME_CONDITIONS:
        if is_a_question(tree, node):
            return False
        tenses = (tag for tag in tree.tags[node.start : node.end] if tag in fact_words.FINITE)
        return next(tenses, "") in _PRESENT
    if word in fact_words.INVERTED_CONDITIONS:
        has_a_subject_next = tree.leaf_at(node.start + 1).kind == NOUNS
        return node.parent.kind != SENTENCE and has_a_subject_next and node.children[0].kind != VP
    if _opens_with(tree, node, fact_words.AS_LONG_AS):  # unless "it is as long as the other was"
        return not tree.follows(start_of(tree, node), fact_words.BE)
    return _is_in_case(tree, node) or (node.parent.kind != SENTENCE and is_a_limit(tree, node))


def first_conditions(tree: Tree) -> dict[Node, Node]:
    """For each phrase that has any, the first of its children that sets a condition."""
    if not tree.has_any(fact_words.SIGNS_OF_CONDITIONS):
        return {}
    signs = [at for at, word in enumerate(tree.words) if word in fact_words.SIGNS_OF_CONDITIONS]
    found: dict[Node, Node] = {}
    for sign in signs:
        # A condition starts shortly before its sign, or else just after it.
        for node in {tree.leaf_at(sign), tree.leaf_at(sign + 1)}:
            while node.kind != SENTENCE and node.start > sign - _LONGEST_LIMIT:
                is_first = node.parent not in found or node.start < found[node.parent].start
                if node.kind in (CLAUSE, PP) and is_first and is_a_condition(tree, node):
                    found[node.parent] = node
                node = node.parent
    return found


def is_a_tag(tree: Tree, verb: Verb) -> bool:
    """Whether it reports what stands outside its own phrase, as in "It is late, Ann said"."""
    if (
        tree.words[verb.head] not in fact_words.SAYING_VERBS
        or tree.tags[verb.head] not in fact_words.FINITE
    ):
        return False
    phrase = verb.leaf.parent
    near = phrase.children[:_NEAR] if phrase.kind == VP else []
    has_its_clause = any(node.kind == CLAUSE and tree.tags[node.start] != "VBG" for node in near)
    if verb.subject is None or has_its_clause or verb.is_joined:
        return False
    before = min(verb.subject[0], verb.first) - 1
    if before <= verb.sentence.start or tree.tags[before] not in (",", "''"):
        return False
    after, is_inverted = max(verb.end, verb.subject[1]), verb.subject[0] > verb.head
    return tree.tags[before] == "''" or is_inverted or _is_between_verbs(tree, verb, before, after)


def _is_between_verbs(tree: Tree, verb: Verb, before: int, after: int) -> bool:
    """A tag has no object, and follows or interrupts a clause that is not only a circumstance."""
    sentence = verb.sentence
    if verb.object is not None and tree.words[verb.head] not in fact_words.TELLING_VERBS:
        return False
    if tree.has_a_verb(sentence.start, before):
        return tree.words[sentence.start] not in fact_words.CIRCUMSTANCES | fact_words.CONDITIONS
    return tree.tags[after : after + 1] == [","] and tree.has_a_verb(after, sentence.end)
