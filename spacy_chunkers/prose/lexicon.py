"""Which strings are English words, by the words that the bundled network knows."""

import re
from functools import cache

from spacy.strings import hash_string

#: An ending, and what may stand in its place in the word that it is added to.
_ENDINGS = (
    *((ending, "") for ending in ("s", "es", "ed", "ing", "ly", "er", "ers", "ness", "ment")),
    *((ending, "e") for ending in ("ed", "ing", "er", "ers")),
    *((ending, "y") for ending in ("ies", "ied", "ily")),
)
_SHORTEST_STEM = 4
#: The network knows these as words too, but after a break they nearly always finish one.
_SUFFIXES = """
    able age al ance ant ary ate ed en ence ent er ers es est ful ia ian ic ical ing ings ion ions
    ish ism ist ity ive ize less ling ly man men ment ness ous ship son ted ter ting tion ton
""".split()  # noqa: SIM905
#: spaCy cuts these in two, so the network never sees them whole.
_CONTRACTED = re.compile("cannot|gonna|gotta|(did|does|was|were|has|have|had|[cw]ould|should)n")


@cache
def _hashes() -> frozenset[int]:
    from ..bundles.english.weights import bundled_lexicon  # which imports numba

    return frozenset(bundled_lexicon().tolist())


def is_word(text: str) -> bool:
    """In any letter case, and with or without a regular ending."""
    word, known = text.lower(), _hashes()
    if hash_string(word) in known or _CONTRACTED.fullmatch(word):
        return True
    stems = (word.removesuffix(old) + new for old, new in _ENDINGS if word.endswith(old))
    return any(len(stem) >= _SHORTEST_STEM and hash_string(stem) in known for stem in stems)


def are_two_words(first: str, second: str) -> bool:
    """Whether two runs of letters are likelier a word each than the halves of one."""
    if is_word(first + second):
        return False
    if second.istitle():
        return True
    return is_word(first) and is_word(second) and second.lower() not in _SUFFIXES
