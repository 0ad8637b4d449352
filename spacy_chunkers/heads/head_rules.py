"""Which word of a phrase is its head, where there is no parse to say.

A head that a model has learned counts before the rules.
"""

from ..kernels.jit import inner_kernel
from .lists import first_item_end
from .word_roles import (
    ADJECTIVES,
    ADVERBS,
    AUXILIARIES,
    COMMAS,
    DETERMINERS,
    NOUNS,
    NOUNS_AND_PRONOUNS,
    NUMBERS,
    OTHER_PUNCTUATION,
    POSSESSIVE_MARKERS,
    PREPOSITIONS,
    PRONOUNS,
    VERBS,
    WHITESPACE,
)
from .words import (
    IS_PUNCTUATION,
    NOT_FOUND,
    Words,
    first_among,
    first_head_among,
    is_among,
    last_among,
)

#: The kinds of phrase that have a rule of their own.
ANY_SPAN, NOUN_PHRASE, VERB_PHRASE, PREPOSITIONAL, ADJECTIVAL, ADVERBIAL = range(6)
KIND_OF_LABEL = {
    "NP": NOUN_PHRASE,
    "VP": VERB_PHRASE,
    "PP": PREPOSITIONAL,
    "SBAR": PREPOSITIONAL,
    "ADJP": ADJECTIVAL,
    "ADVP": ADVERBIAL,
}

_NO_WORDS = WHITESPACE | COMMAS | OTHER_PUNCTUATION | POSSESSIVE_MARKERS
#: After one of these a verb is a participle in a noun phrase, as in "the broken cup".
_BEFORE_PARTICIPLES = DETERMINERS | ADJECTIVES | OTHER_PUNCTUATION | POSSESSIVE_MARKERS
_BETWEEN_SUBJECT_AND_VERB = ADVERBS | AUXILIARIES | WHITESPACE


@inner_kernel
def _last_word(words: Words, start: int, end: int) -> int:
    for token in range(end - 1, start - 1, -1):
        if not is_among(words.roles[token], _NO_WORDS) and not words.flags[token] & IS_PUNCTUATION:
            return token
    return end - 1


@inner_kernel
def noun_head(words: Words, start: int, end: int, is_head_first: bool) -> int:
    """In the first item: the last noun or the first, or else the last pronoun, number or word."""
    roles, end = words.roles, first_item_end(words, start, end)
    head = first_head_among(words, start, end, NOUNS_AND_PRONOUNS)
    if head == NOT_FOUND and is_head_first:
        head = first_among(roles, start, end, NOUNS)
    elif head == NOT_FOUND:
        head = last_among(roles, start, end, NOUNS)
    if head == NOT_FOUND:
        head = first_head_among(words, start, end, ~(PREPOSITIONS | _NO_WORDS))
    if head == NOT_FOUND:
        head = last_among(roles, start, end, PRONOUNS)
    if head == NOT_FOUND:
        head = last_among(roles, start, end, NUMBERS)
    return _last_word(words, start, end) if head == NOT_FOUND else head


@inner_kernel
def _main_verb(words: Words, start: int, end: int) -> int:
    """The first verb that modifies no noun, or else the first with a subject, or an auxiliary."""
    roles = words.roles
    for token in range(start, end):
        is_participle = token > start and is_among(roles[token - 1], _BEFORE_PARTICIPLES)
        precedes_a_noun = token + 1 < end and is_among(roles[token + 1], NOUNS)
        if is_among(roles[token], VERBS) and not is_participle and not precedes_a_noun:
            return token
    for token in range(start, end):
        if is_among(roles[token], VERBS):
            subject = last_among(roles, start, token, ~_BETWEEN_SUBJECT_AND_VERB)
            if subject != NOT_FOUND and is_among(roles[subject], NOUNS_AND_PRONOUNS):
                return token
    return last_among(roles, start, end, AUXILIARIES)


@inner_kernel
def _end_before_a_preposition(words: Words, start: int, end: int) -> int:
    """Where "the Bank" ends in "the Bank of Japan"."""
    for token in range(start, end):
        if is_among(words.roles[token], NOUNS_AND_PRONOUNS):
            following = first_among(words.roles, token + 1, end, ~WHITESPACE)
            if following != NOT_FOUND and is_among(words.roles[following], PREPOSITIONS):
                return token + 1
    return end


@inner_kernel
def head_of(words: Words, kind: int, start: int, end: int, is_head_first: bool) -> int:
    if kind == NOUN_PHRASE:
        return noun_head(words, start, end, is_head_first)
    roles, learned = words.roles, first_head_among(words, start, end, ~_NO_WORDS)
    if kind != ANY_SPAN and learned != NOT_FOUND:
        head = learned
    elif kind == VERB_PHRASE:
        head = first_among(roles, start, end, VERBS)
        if head == NOT_FOUND:
            head = last_among(roles, start, end, AUXILIARIES)
    elif kind == PREPOSITIONAL:
        head = last_among(roles, start, end, PREPOSITIONS)
    elif kind == ADJECTIVAL:
        head = last_among(roles, start, end, ADJECTIVES)
    elif kind == ADVERBIAL:
        head = last_among(roles, start, end, ADVERBS)
    else:  # a clause if it has a main verb, and else a noun phrase
        head = _main_verb(words, start, end)
        if head == NOT_FOUND:
            noun_end = _end_before_a_preposition(words, start, end)
            head = noun_head(words, start, noun_end, is_head_first)
    return _last_word(words, start, end) if head == NOT_FOUND else head
