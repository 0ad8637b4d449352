"""What goes with a verb beyond its group: auxiliaries, negation, and the verbs beside it."""

from ...languages.english import fact_words
from .insertions import auxiliary_before_an_insertion
from .negation import denies, is_an_alternative, is_auxiliary, is_negation
from .tree import CLAUSE, COMMA, CONJUNCTION, NP, VP, Extent, Tree, Verb

#: The most tokens between "be" and a negation after it, as in "was, however, not".
_FURTHEST_NEGATION = 8
#: The most tokens in a condition such as "Should you need help".
LONGEST_CONDITION = 40
#: The most verbs back that a coordinated verb finds its partner.
_FURTHEST_PARTNER = 6
_AUXILIARY_TAGS = (*fact_words.VERBS, "TO")
#: In a list of verbs, taggers often give one the other tag of such a pair, or no verb's tag.
_LOOKALIKES = {
    **dict.fromkeys(("VB", "VBP", ""), ("VB", "VBP")),
    **dict.fromkeys(("VBD", "VBN"), ("VBD", "VBN")),
}


def _is_a_plain_adverb(tree: Tree, token: int) -> bool:
    """Unlike a negation, or the "always" of "not always"."""
    is_an_adverb = tree.tags[token] in fact_words.ADVERBS and not is_negation(tree, token)
    return is_an_adverb and not (token and denies(tree, token - 1))


def _words_up_to(verb: Verb) -> list[int]:
    return [*verb.helpers, *range(verb.start, verb.word_start), verb.head]


def _read_as_one_word(tree: Tree, verb: Verb) -> None:
    """Every part of a hyphenated verb gets the last verb's tag that any of them has."""
    start = verb.head
    while start - 1 > verb.start and tree.words[start - 1] in fact_words.HYPHENS:
        start -= 2
    tags = [tag for tag in tree.tags[start : verb.head + 1] if tag in fact_words.VERBS]
    if tags:
        tree.tags[start : verb.head + 1] = tags[-1:] * (verb.head + 1 - start)
    verb.word_start = start


def _before_the_subject(tree: Tree, verb: Verb, floor: int) -> int | None:
    """The last word of the "Didn't" in "Didn't she pay?"."""
    assert verb.subject is not None
    last = verb.subject[0] - 1
    return last if last >= floor and is_auxiliary(tree, last - denies(tree, last)) else None


def _subject_before(tree: Tree, auxiliary: int) -> Extent | None:
    """The model gives a lone auxiliary no subject, so this is the phrase before its own."""
    if own := tree.verbs_between(auxiliary, auxiliary + 1):
        return own[0].subject
    phrase = tree.leaf_at(auxiliary).parent
    if phrase.kind != VP or phrase.parent.kind != CLAUSE:
        return None
    return next((node.extent for node in phrase.earlier_siblings() if node.kind == NP), None)


def _cross_an_insertion(tree: Tree, verb: Verb, closing: int) -> int | None:
    """The last word of the "has not" in "has not, however, paid"."""
    if (found := auxiliary_before_an_insertion(tree, verb, closing)) is None:
        return None
    auxiliary, opening = found
    verb.insertion, verb.is_finite = (opening, closing + 1), False
    # Taggers take a participle that is far from its auxiliary for a past tense.
    if tree.tags[verb.head] == "VBD":
        tree.tags[verb.head] = "VBN"
    if verb.subject is None or verb.subject[0] > auxiliary:
        verb.subject = _subject_before(tree, auxiliary)
    for helper in tree.verbs_between(auxiliary, auxiliary + 1):
        helper.is_helper = True
    return opening - 1


def _read_leftwards(tree: Tree, verb: Verb, floor: int) -> None:
    """Auxiliaries, negations and adverbs stand before a verb, with little else among them."""
    token: int | None = verb.start - 1
    while token is not None and token >= floor:
        tag = tree.tags[token]
        ends_the_subject = verb.subject is not None and token + 1 == verb.subject[1]
        # The model may take a closing bracket, a "never" or a "no longer" into the subject.
        if ends_the_subject and tree.words[token] not in fact_words.AFTER_SUBJECTS:
            token = None if verb.is_finite else _before_the_subject(tree, verb, floor)
            continue
        if tree.words[token] in fact_words.AFTER_INSERTIONS:
            token, floor = _cross_an_insertion(tree, verb, token), verb.sentence.start
            continue
        if is_negation(tree, token):
            verb.helpers.insert(0, token)
        elif tag == "CC" and is_an_alternative(tree, token):
            token -= 1
            verb.helpers[:0] = [token, token + 1]
        elif not verb.is_finite and (tag == "TO" or is_auxiliary(tree, token)):
            verb.helpers.insert(0, token)
            verb.is_finite = tag in fact_words.FINITE
        elif tag in fact_words.ADVERBS or tree.words[token] in fact_words.NEGATIONS:
            verb.adverbs.insert(0, token)
        elif tag not in ("_SP", "``"):
            break
        if tag != "``":
            verb.first = token
        token -= 1


def _read_rightwards(tree: Tree, verb: Verb) -> None:
    """A negation may follow "be" at a distance: "is no longer open", "was, however, not"."""
    reach = _FURTHEST_NEGATION if tree.words[verb.head] in fact_words.BE else 1
    for token in range(verb.end, min(verb.end + reach, verb.leaf.parent.end)):
        if is_negation(tree, token):
            verb.helpers.append(token)
        elif tree.tags[token] not in (*fact_words.ADVERBS, ",", "_SP"):
            return


def _conjunction_before(tree: Tree, verb: Verb, floor: int) -> int | None:
    """The conjunction or the comma that joins it to an earlier verb."""
    if tree.words[verb.first] in fact_words.OR:  # "nor", which is its negation too
        return verb.first
    token = verb.first - 1
    while token >= floor and tree.tags[token] in ("_SP", "``"):
        token -= 1
    if token < floor:
        return None
    is_joiner = tree.tags[token] in ("CC", ",", ":") or tree.words[token] in fact_words.OR
    return token if is_joiner or tree.leaf_at(token).kind in (CONJUNCTION, COMMA) else None


def _share_with_a_partner(tree: Tree, verb: Verb, conjunction: int) -> None:
    """A coordinated verb takes over what stands before the last word that has its own form.

    So "store" has "does not" in "does not collect or store", and "left" has nothing in "did not
    pay and left". A finite verb shares only a negation, as in "never sells or shares".
    """
    joiner, tags = tree.words[conjunction], tree.tags
    own = next((tags[t] for t in _words_up_to(verb) if tags[t] in _AUXILIARY_TAGS), "")
    is_and = joiner not in fact_words.OR and tags[conjunction] != ","
    forms = (own,) if is_and else _LOOKALIKES.get(own, (own,))
    earlier = verb.leaf.parent.verbs[max(verb.place - _FURTHEST_PARTNER, 0) : verb.place]
    for partner in reversed(earlier):
        words = _words_up_to(partner)
        matches = [place for place, token in enumerate(words) if tags[token] in forms]
        if not matches:
            continue
        shared = [token for token in words[: matches[-1]] if not _is_a_plain_adverb(tree, token)]
        is_finite = tags[words[matches[-1]]] in fact_words.FINITE
        has_own_negation = any(denies(tree, token) for token in _words_up_to(verb))
        if joiner in fact_words.BUT or has_own_negation or (is_finite and is_and):
            shared = [token for token in shared if tags[token] in _AUXILIARY_TAGS]
        verb.helpers[:0] = shared
        verb.is_finite, verb.governor = partner.is_finite, partner.governor
        verb.subject = verb.subject or partner.subject
        return


def _says_lets(tree: Tree, token: int) -> bool:
    if not 0 <= token < len(tree.words) - 1:
        return False
    return tree.words[token] in fact_words.LET and tree.words[token + 1] in fact_words.US


def _relate(tree: Tree, verb: Verb, floor: int) -> None:
    """A later verb of a phrase is coordinated with an earlier one, or goes on its chain."""
    verbs, conjunction = verb.leaf.parent.verbs, _conjunction_before(tree, verb, floor)
    if conjunction is None:
        verb.governor = None if verb.is_finite else verbs[verb.place - 1]
        return
    verb.first, verb.is_joined = conjunction, True
    ends_with_a_comma = tree.tags[conjunction] == "," and verb is verbs[-1]
    if not ends_with_a_comma:  # as no list does
        _share_with_a_partner(tree, verb, conjunction)


def _is_a_command_after_a_condition(tree: Tree, verb: Verb) -> bool:
    """As "call" is in "Should you need help, call us". The model gives it the subject "you"."""
    start = verb.sentence.start
    if tree.words[start] not in fact_words.SHOULD or tree.tags[verb.start] not in ("VB", "VBP"):
        return False
    comma = verb.first - 1 - tree.follows(verb.first, fact_words.PLEASE)
    if comma - start > LONGEST_CONDITION or not tree.has_a_verb(start, comma):
        return False
    is_a_question = tree.words[verb.sentence.end - 1] in fact_words.QUESTION_MARKS
    return tree.tags[comma] == "," and "," not in tree.tags[start:comma] and not is_a_question


def _shares_its_complements(tree: Tree, verb: Verb, later: Verb) -> bool:
    is_adjacent = later.is_joined and later.first - verb.end <= 1 and later.leaf is verb.leaf
    is_alternative = tree.words[later.first] in fact_words.OR or tree.tags[later.first] == ","
    return is_adjacent and (later.object == verb.object or (is_alternative and not verb.object))


def read_verbs(tree: Tree) -> None:
    """Fill in what each verb has beyond its group."""
    has_negations = tree.has_any(fact_words.SIGNS_OF_NEGATION)
    has_let, has_should = tree.has_any(fact_words.LET), tree.has_any(fact_words.SHOULD)
    words, tags, floor = tree.words, tree.tags, 0
    for verb in tree.verbs:
        floor = max(floor, verb.sentence.start)
        if verb.start < verb.head and words[verb.head - 1] in fact_words.HYPHENS:
            _read_as_one_word(tree, verb)
        verb.is_finite = not fact_words.FINITE.isdisjoint(tags[verb.start : verb.head + 1])
        _read_leftwards(tree, verb, floor)
        if has_let and _says_lets(tree, verb.first - 2):
            verb.helpers[:0] = [verb.first - 2, verb.first - 1]
            verb.subject, verb.is_finite = None, True
        elif has_should and _is_a_command_after_a_condition(tree, verb):
            verb.subject, verb.is_finite = None, True
        elif verb.place and not (verb.insertion and verb.is_finite):
            _relate(tree, verb, floor)
        verb.is_helper = has_let and _says_lets(tree, verb.head)
        if has_negations:
            if is_auxiliary(tree, verb.head):
                _read_rightwards(tree, verb)
            own = (*verb.helpers, *range(verb.start, verb.end))
            verb.is_negated = any(denies(tree, token) for token in own)
        floor = verb.end
    for later in reversed(tree.verbs):
        if later.is_joined:
            verb = later.leaf.parent.verbs[later.place - 1]
            if _shares_its_complements(tree, verb, later):
                verb.last_of_its_list = later.last_of_its_list or later


def is_passive(tree: Tree, verb: Verb) -> bool:
    if tree.tags[verb.head] != "VBN":
        return False
    auxiliaries = [t for t in _words_up_to(verb)[:-1] if tree.tags[t] in fact_words.VERBS]
    return not auxiliaries or tree.words[auxiliaries[-1]] in fact_words.PASSIVE_AUXILIARIES


def has_to(tree: Tree, verb: Verb) -> bool:
    return any(tree.tags[token] == "TO" for token in _words_up_to(verb))
