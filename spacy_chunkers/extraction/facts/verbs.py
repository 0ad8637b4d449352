"""What goes with a verb beyond its group: auxiliaries, negation, and the verbs beside it."""

from ...languages.english import fact_words
from .tree import COMMA, CONJUNCTION, Tree, Verb

#: The most tokens between two commas that interrupt a verb, as in "has not, however, paid".
_LONGEST_INSERTION = 8
#: The most verbs back that a coordinated verb finds its partner.
_FURTHEST_PARTNER = 6
#: In a list of verbs, taggers often give one the other tag of such a pair, or no verb's tag.
_LOOKALIKES = {
    **dict.fromkeys(("VB", "VBP", ""), ("VB", "VBP")),
    **dict.fromkeys(("VBD", "VBN"), ("VBD", "VBN")),
}


def denies(tree: Tree, token: int) -> bool:
    """Whether it is "not", "never", "neither", "nor" or "no longer", and not "not only"."""
    word = tree.words[token]
    if word not in fact_words.NEGATIONS and word not in fact_words.NO:
        return False
    if tree.follows(token, fact_words.THAN):  # "more often than not"
        return False
    following = tree.words[token + 1] if token + 1 < len(tree.words) else 0
    return (
        following in fact_words.LONGER
        if word in fact_words.NO
        else following not in fact_words.LIMITERS
    )


def is_negation(tree: Tree, token: int) -> bool:
    """Whether it is a negation, or a word of one."""
    if tree.words[token] in fact_words.LONGER:
        return token > 0 and denies(tree, token - 1)
    return denies(tree, token)


def _is_auxiliary(tree: Tree, token: int) -> bool:
    tag = tree.tags[token]
    return tag == "MD" or (tag in fact_words.VERBS and tree.words[token] in fact_words.AUXILIARIES)


def _is_a_plain_adverb(tree: Tree, token: int) -> bool:
    return tree.tags[token] in fact_words.ADVERBS and not is_negation(tree, token)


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


def _before_an_insertion(tree: Tree, closing: int, floor: int) -> int | None:
    """The last word of the "has not" in "has not, however, paid"."""
    for token in range(closing - 1, max(floor, closing - _LONGEST_INSERTION - 1), -1):
        if tree.tags[token] == ",":
            last = token - 1
            return last if _is_auxiliary(tree, last - denies(tree, last)) else None
    return None


def _before_the_subject(tree: Tree, verb: Verb, floor: int) -> int | None:
    """The last word of the "Didn't" in "Didn't she pay?"."""
    assert verb.subject is not None
    last = verb.subject[0] - 1
    return last if last >= floor and _is_auxiliary(tree, last - denies(tree, last)) else None


def _read_leftwards(tree: Tree, verb: Verb, floor: int) -> None:
    """Auxiliaries, negations and adverbs stand before a verb, with little else among them."""
    token: int | None = verb.start - 1
    subject_end = verb.subject[1] if verb.subject else -1
    while token is not None and token >= floor:
        tag = tree.tags[token]
        if token + 1 == subject_end:
            token = None if verb.is_finite else _before_the_subject(tree, verb, floor)
            continue
        # Taggers take a participle that is far from its auxiliary for a past tense.
        may_be_a_participle = verb.start == verb.word_start and tree.tags[verb.head] == "VBD"
        if tag == "," and (may_be_a_participle or not verb.is_finite):
            token = _before_an_insertion(tree, token, floor)
            verb.is_finite &= token is None
            continue
        if is_negation(tree, token):
            verb.helpers.insert(0, token)
        elif not verb.is_finite and (tag == "TO" or _is_auxiliary(tree, token)):
            verb.helpers.insert(0, token)
            verb.is_finite = tag in fact_words.FINITE
        elif tag in fact_words.ADVERBS or tree.words[token] in fact_words.NEGATIONS:
            verb.adverbs.insert(0, token)
        elif tag != "_SP":
            break
        verb.first, token = token, token - 1


def _read_rightwards(tree: Tree, verb: Verb) -> None:
    """A negation may follow "be" at a distance: "is no longer open", "was, however, not"."""
    for token in range(verb.end, min(verb.end + _LONGEST_INSERTION, verb.leaf.parent.end)):
        if is_negation(tree, token):
            verb.helpers.append(token)
        elif tree.tags[token] not in (*fact_words.ADVERBS, ",", "_SP"):
            return


def _was_interrupted(tree: Tree, earlier: Verb, verb: Verb) -> bool:
    """Whether the `earlier` is only the auxiliary of a verb, with an insertion between them."""
    if not _is_auxiliary(tree, earlier.head) or earlier.object is not None:
        return False
    has_its_own_tense = verb.is_finite and verb.start < verb.word_start
    if has_its_own_tense or verb.subject not in (None, earlier.subject):
        return False
    if tree.tags[verb.first - 1] != ",":
        return False
    return _before_an_insertion(tree, verb.first - 1, earlier.start) == earlier.end - 1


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
    own = next((tags[t] for t in _words_up_to(verb) if tags[t] in (*fact_words.VERBS, "TO")), "")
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
            shared = [token for token in shared if not is_negation(tree, token)]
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


def read_verbs(tree: Tree) -> None:
    """Fill in what each verb has beyond its group."""
    has_negations = not (fact_words.NEGATIONS | fact_words.NO).isdisjoint(tree.words)
    earlier = None
    for verb in tree.verbs:
        sentence_start = verb.sentence.start
        if earlier is not None and earlier.head < sentence_start:
            earlier = None
        floor = sentence_start if earlier is None else earlier.end
        if tree.follows(verb.head, fact_words.HYPHENS):
            _read_as_one_word(tree, verb)
        verb.is_finite = not fact_words.FINITE.isdisjoint(tree.tags[verb.start : verb.head + 1])
        _read_leftwards(tree, verb, floor)
        if earlier is not None and _was_interrupted(tree, earlier, verb):
            verb.helpers[:0] = [*earlier.helpers, *range(earlier.start, earlier.end)]
            verb.subject, verb.is_finite, earlier.is_helper = earlier.subject, True, True
        elif _says_lets(tree, verb.first - 2):
            verb.helpers[:0] = [verb.first - 2, verb.first - 1]
            verb.subject, verb.is_finite = None, True
        elif verb.place:
            _relate(tree, verb, floor)
        verb.is_helper = _says_lets(tree, verb.head)
        if tree.words[verb.head] in fact_words.BE:
            _read_rightwards(tree, verb)
        if has_negations:
            words = (*verb.helpers, *range(verb.start, verb.end))
            verb.is_negated = any(denies(tree, token) for token in words)
        earlier = verb


def is_passive(tree: Tree, verb: Verb) -> bool:
    if tree.tags[verb.head] != "VBN":
        return False
    auxiliaries = [t for t in _words_up_to(verb)[:-1] if tree.tags[t] in fact_words.VERBS]
    return not auxiliaries or tree.words[auxiliaries[-1]] in fact_words.PASSIVE_AUXILIARIES


def has_to(tree: Tree, verb: Verb) -> bool:
    return any(tree.tags[token] == "TO" for token in _words_up_to(verb))


def last_of_its_list(tree: Tree, verb: Verb) -> Verb:
    """In "was designed and built by a firm", the last verb has the complements of both."""
    verbs = verb.leaf.parent.verbs
    while verb.place + 1 < len(verbs):
        later = verbs[verb.place + 1]
        is_adjacent = later.is_joined and later.first - verb.end <= 1 and later.leaf is verb.leaf
        is_alternative = tree.words[later.first] in fact_words.OR or tree.tags[later.first] == ","
        shares_the_object = later.object == verb.object or (is_alternative and not verb.object)
        if not is_adjacent or not shares_the_object:
            break
        verb = later
    return verb
