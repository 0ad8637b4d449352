"""What terms need to know of each word type, computed once per language."""

import os
import re
from functools import cache

import numpy as np

from ...features.attributes import plain_form
from ...features.normal_forms import normal_form
from ...features.word_types import TypeCache
from ...languages.profiles import profile_for

#: The classes of a word, as bits. Most stand for a list in `TermRules`.
HAS_A_LETTER, ENDS_A_WORD, ENDS_A_PARAGRAPH, IS_COMMA = 1, 2, 4, 8
IS_LINKING, IS_QUANTIFIER, IS_QUANTITY_NOUN, IS_PRONOUN = 16, 32, 64, 128
IS_NEGATION, IS_NEGATION_WITH_A_LINK, IS_ALTERNATIVE = 256, 512, 1024
#: Unicode counts it as punctuation, but it belongs to its word: `C#`, `@ann`.
IS_PART_OF_A_NAME = 2048
#: It has the language's plural ending. In `MPs`, that is certain to be one.
ENDS_LIKE_A_PLURAL, IS_PLURAL_ACRONYM = 4096, 8192

_LETTER = re.compile(r"[^\W\d_]")
_PARAGRAPH_END = re.compile("\n.*\n|[\t\f\u2029]", re.DOTALL)


class TermWords(TypeCache):
    """Each word's classes, and its plain form in lower case."""

    def __init__(self, lang: str) -> None:
        super().__init__(2, object)
        rules = profile_for(lang).term_rules
        #: In a text without spaces, tokens that touch are not one word for that.
        self._of_all = 0 if profile_for(lang).has_spaces else ENDS_A_WORD
        self._plural_ending = rules.plural_ending
        self._listed: dict[str, int] = {
            **dict.fromkeys(",،、", IS_COMMA),
            **dict.fromkeys("#@%", IS_PART_OF_A_NAME),
        }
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

    def _number_classes(self, word: str) -> int:
        stem = word.removesuffix(self._plural_ending)
        if len(stem) < 2 or stem == word:
            return 0
        return IS_PLURAL_ACRONYM if stem.isupper() else ENDS_LIKE_A_PLURAL

    def classes_and_form(self, word: str) -> tuple[int, str]:
        if word.isascii() and word.isalpha():  # as nearly every word is
            form = word.lower()
            return HAS_A_LETTER | self._listed.get(form, 0) | self._number_classes(word), form
        form = (plain_form(normal_form(word)) or word).replace("İ", "i").lower()
        classes = self._listed.get(form, 0)
        if _LETTER.search(form):
            classes |= HAS_A_LETTER | (ENDS_A_WORD if form.endswith("'") else 0)
        elif _PARAGRAPH_END.search(form):
            classes |= ENDS_A_PARAGRAPH
        return classes, form

    def _describe(self, words: list[str]) -> np.ndarray:
        described = np.array(list(map(self.classes_and_form, words)), object).T
        described[0] |= self._of_all
        return described


@cache
def term_words(lang: str) -> TermWords:
    return TermWords(lang)


if hasattr(os, "register_at_fork"):  # another thread may hold a cache's lock at the fork
    os.register_at_fork(after_in_child=term_words.cache_clear)
