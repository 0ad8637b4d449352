"""What terms need to know of each word type, computed once per language."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ...features.attributes import plain_form
from ...features.normal_forms import normal_form
from ...features.word_types import MAX_WORD_TYPES
from ...languages.profiles import profile_for

#: The classes of a word, as bits. Most stand for a list in `TermRules`.
HAS_A_LETTER, IS_ELIDED, ENDS_A_PARAGRAPH, IS_COMMA = 1, 2, 4, 8
IS_LINKING, IS_QUANTIFIER, IS_QUANTITY_NOUN, IS_PRONOUN = 16, 32, 64, 128
IS_NEGATION, IS_NEGATION_WITH_A_LINK, IS_ALTERNATIVE = 256, 512, 1024
#: Unicode counts it as punctuation, but it belongs to its word: `C#`, `@ann`.
IS_PART_OF_A_NAME = 2048

_LETTER = re.compile(r"[^\W\d_]")
_PARAGRAPH_END = re.compile("\n.*\n|[\t\f\u2029]", re.DOTALL)


class Types(NamedTuple):
    """Per token: its classes, and its plain form in lower case."""

    classes: np.ndarray
    forms: np.ndarray


class TermWords:
    def __init__(self, lang: str) -> None:
        rules = profile_for(lang).term_rules
        self._listed: dict[str, int] = {",": IS_COMMA, **dict.fromkeys("#@%", IS_PART_OF_A_NAME)}
        for bit, words in {
            IS_LINKING: rules.linking_words,
            IS_QUANTIFIER: rules.quantifiers,
            IS_QUANTITY_NOUN: rules.quantity_nouns,
            IS_PRONOUN: rules.pronouns,
            IS_NEGATION: rules.negations,
            IS_NEGATION_WITH_A_LINK: rules.negations_with_a_link,
            IS_ALTERNATIVE: rules.alternatives,
        }.items():
            for word in words:
                self._listed[word] = self._listed.get(word, 0) | bit
        self._known: dict[int, tuple[int, str]] = {}

    def _describe(self, word: str) -> tuple[int, str]:
        if word.isascii() and word.isalpha():  # as nearly every word is
            form = word.lower()
            return HAS_A_LETTER | self._listed.get(form, 0), form
        form = (plain_form(normal_form(word)) or word).lower()
        classes = self._listed.get(form, 0)
        if _LETTER.search(form):
            classes |= HAS_A_LETTER | (IS_ELIDED if form.endswith("'") else 0)
        elif _PARAGRAPH_END.search(form):
            classes |= ENDS_A_PARAGRAPH
        return classes, form

    def of(self, words: np.ndarray, spell: Callable[[int], str]) -> Types:
        """`words` are hashes, and `spell` gives the text of one."""
        if len(self._known) > MAX_WORD_TYPES:
            self._known = {}
        distinct, index = np.unique(words, return_inverse=True)
        known, hashes = self._known, distinct.tolist()
        for word in set(hashes).difference(known):
            known[word] = self._describe(spell(word))
        classes, forms = zip(*map(known.__getitem__, hashes), strict=True) if hashes else ((), ())
        return Types(np.array(classes, np.uint16)[index], np.array(forms, object)[index])


@cache
def term_words(lang: str) -> TermWords:
    return TermWords(lang)
