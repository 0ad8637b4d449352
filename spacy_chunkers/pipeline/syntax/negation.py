"""The words that negate a verb, and the auxiliaries that they stand beside."""

from ...languages.english import fact_words
from .tree import Tree


def is_an_alternative(tree: Tree, token: int) -> bool:
    """Whether it is the "or" of "may or may not"."""
    if not 0 < token < len(tree.words) - 2 or tree.words[token] not in fact_words.ALTERNATIVES:
        return False
    is_repeated = tree.words[token - 1] == tree.words[token + 1]
    return is_repeated and tree.words[token + 2] in fact_words.NEGATIONS


def denies(tree: Tree, token: int) -> bool:
    """Whether it is "not", "never", "neither", "nor" or "no longer", and not "not only"."""
    word = tree.words[token]
    if word not in fact_words.SIGNS_OF_NEGATION:
        return False
    if tree.follows(token, fact_words.THAN):  # "more often than not"
        return False
    if is_an_alternative(tree, token - 2):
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


def is_auxiliary(tree: Tree, token: int) -> bool:
    tag = tree.tags[token]
    return tag == "MD" or (tag in fact_words.VERBS and tree.words[token] in fact_words.AUXILIARIES)
