"""What each complement of a verb is to its edges."""

from ...languages.english import edge_words, fact_words
from ...pipeline.syntax.tree import COMMA, NOUNS, VERBS, Tree, Verb
from ..facts.complement_roles import ADVERBIAL, CLAUSAL, PREDICATE, PREPOSITIONAL, Complement

#: The role of a direct object, among the complements.
OBJECT = "object"


def _opener(tree: Tree, clause: Complement) -> int:
    """The "when" of "when it rains" and of "only when it rains"."""
    word = tree.words[clause.start]
    is_before_it = tree.tags[clause.start] in ("RB", "CC") and word not in fact_words.CIRCUMSTANCES
    return tree.words[min(clause.start + 1, clause.end - 1)] if is_before_it else word


def is_a_circumstance(tree: Tree, part: Complement) -> bool:
    """As a clause with "because" or "when" is, unless it is a question: "asked when it starts"."""
    if part.role != CLAUSAL or _opener(tree, part) not in edge_words.BEFORE_CIRCUMSTANCES:
        return False
    return not tree.follows(part.start, fact_words.TIME_ASKING_WORDS)


def restricts(tree: Tree, verb: Verb, part: Complement) -> bool:
    """Whether a negated statement would say more without it. "Because it rains" does not."""
    if is_a_circumstance(tree, part):
        return part.start > verb.head and _opener(tree, part) in edge_words.RESTRICTING_CONJUNCTIONS
    if is_a_plain_adverb(tree, part):
        return part.start > verb.head and tree.words[part.end - 1] not in edge_words.AFTER_NEGATIONS
    return True


def is_a_plain_adverb(tree: Tree, part: Complement) -> bool:
    """Unlike "last year" and "two years ago"."""
    if part.role != ADVERBIAL:
        return False
    is_a_time = tree.words[part.end - 1] in fact_words.TIMES or tree.tags[part.end - 1] == "CD"
    is_a_noun = is_a_time and tree.leaf_at(part.end - 1).kind == NOUNS
    is_after_a_time = tree.words[part.end - 1] in edge_words.AFTER_TIMES
    return not is_a_noun and not (is_after_a_time and tree.follows(part.end - 1, fact_words.TIMES))


def belongs_elsewhere(tree: Tree, earlier: Complement, part: Complement, lemma: str) -> bool:
    """Whether a part after an `earlier` one must describe a noun, although the verb has it."""
    if part.role == PREPOSITIONAL:
        is_apart = part.start > earlier.end + 1
        return is_apart and tree.words[part.start] in fact_words.OF
    is_a_participle = part.role == CLAUSAL and tree.tags[part.start] == "VBN"
    return is_a_participle and lemma not in edge_words.INCOMPLETE_VERBS


def completes_the_object(tree: Tree, part: Complement, lemma: str) -> bool:
    """Whether the object before it says too little alone: "left the door open", "let us go"."""
    if part.role == PREDICATE:
        return True
    if part.role == CLAUSAL and tree.tags[part.start] in fact_words.VERBS:
        return True
    if part.role == CLAUSAL:
        return lemma in edge_words.INCOMPLETE_VERBS and not is_a_circumstance(tree, part)
    return tree.words[part.start] in fact_words.AS and lemma not in edge_words.WHOLE_BEFORE_AS


def completes_an_adjective(tree: Tree, part: Complement) -> bool:
    """As in "is equal to ten" and "is sure that it rains"."""
    if part.role == CLAUSAL:
        return not is_a_circumstance(tree, part)
    return tree.words[part.start] in edge_words.AFTER_ADJECTIVES


def is_misplaced(tree: Tree, clause: Complement) -> bool:
    """The model may give a verb a relative clause, or the verb phrase of another subject."""
    before = tree.leaf_at(clause.start - 1)
    has_a_relative = fact_words.RELATIVE_PRONOUNS & {*tree.words[clause.start : clause.start + 2]}
    if has_a_relative or tree.tags[clause.start] == "WDT":
        return before.kind != VERBS and tree.tags[clause.start - 1] != "PRP"
    first = tree.verbs_between(clause.start, clause.end)[0]
    has_a_tense = first.is_finite and tree.tags[first.start] != "VB"
    is_a_remark = before.kind == COMMA and tree.tags[first.start] in fact_words.PARTICIPLES
    return is_a_remark or (has_a_tense and first.first <= clause.start)


def verbs_of_a_chain(tree: Tree, part: Complement) -> list[Verb]:
    """Those of "to sell figs and buy plums", which have no subject of their own."""
    verbs = tree.verbs_between(part.start, part.end) if part.role == CLAUSAL else []
    if not verbs or verbs[0].is_finite or verbs[0].first > part.start or is_misplaced(tree, part):
        return []
    phrase = verbs[0].leaf.parent
    return [verbs[0], *(one for one in verbs[1:] if one.is_joined and one.leaf.parent is phrase)]


def after_a_long_preposition(tree: Tree, noun: int, end: int) -> int:
    """The token after "accordance with" or "a result of", if `noun` starts that. Or else `noun`."""
    word = noun + 1 if tree.words[noun] in edge_words.ARTICLES else noun
    if word + 2 >= end or tree.words[word] not in edge_words.INSIDE_PREPOSITIONS:
        return noun
    is_one = tree.tags[word + 1] in ("IN", "TO") and tree.tags[word + 2] != "_SP"
    has_its_article = word == noun or tree.words[word] in edge_words.WITH_AN_ARTICLE
    return word + 2 if is_one and has_its_article else noun


def _goes_on(tree: Tree, earlier: Complement, part: Complement) -> bool:
    if earlier.end != part.start or earlier.role == CLAUSAL:
        return False
    if part.role == PREPOSITIONAL == earlier.role:
        return after_a_long_preposition(tree, earlier.start + 1, part.end) > part.start
    if part.role in (PREDICATE, ADVERBIAL) and tree.tags[part.start] == "JJ":  # "ten miles long"
        return part.end - part.start == 1 and tree.follows(part.start, edge_words.MEASURES)
    is_after_a_time = part.role == ADVERBIAL and tree.words[part.start] in edge_words.AFTER_TIMES
    return is_after_a_time and tree.follows(part.start, fact_words.TIMES)


def with_halves_joined(tree: Tree, parts: list[Complement]) -> list[Complement]:
    """The model makes two phrases of "two years ago", "ten miles long" and "in line with it"."""
    found = parts[:1]
    for part in parts[1:]:
        if _goes_on(tree, found[-1], part):
            found[-1] = found[-1]._replace(end=part.end)
        else:
            found.append(part)
    return found
