"""Which strings are words, for the repairs: those that a bundle's network knows."""

import re
from collections.abc import Callable
from functools import cached_property

import numpy as np
from spacy.strings import hash_string

from ..languages.interface import WordLists

_SHORTEST_STEM = 4
#: With Hindi's vowel signs, the vowel marks of Arabic and Hebrew, and the non-joiner of Persian.
LETTER = r"(?:[^\W\d_]|[\u0591-\u05bd\u064b-\u065f\u0900-\u0963\u200c])"
WORD = re.compile(f"{LETTER}+")
_LEAST_OF_THE_USUAL = 0.8


class Lexicon:
    """`load` gives the hashes of the known words, in lower case."""

    #: The share of a text's words that it knows.
    _usual_share = 0.95

    def __init__(self, lists: WordLists, load: Callable[[], np.ndarray]) -> None:
        self.lists, self._load = lists, load

    @cached_property
    def _known(self) -> frozenset[int]:
        return frozenset(self._load().tolist())

    def has(self, word: str) -> bool:
        """Exactly this word, in lower case."""
        return hash_string(word) in self._known

    def is_word(self, text: str) -> bool:
        """In any letter case, and with or without a regular ending."""
        word, known, endings = text.lower(), self._known, self.lists.endings
        if hash_string(word) in known or self.lists.contractions.fullmatch(word):
            return True
        stems = (word.removesuffix(old) + new for old, new in endings if word.endswith(old))
        return any(len(stem) >= _SHORTEST_STEM and hash_string(stem) in known for stem in stems)

    def fits(self, text: str) -> bool:
        """Whether about as many of a text's words are known as is usual in the language."""
        words = self._words_in(text)
        return sum(map(self.is_word, words)) >= _LEAST_OF_THE_USUAL * self._usual_share * len(words)

    def _words_in(self, text: str) -> list[str]:
        return WORD.findall(text)

    def are_two_words(self, first: str, second: str) -> bool:
        """Whether two runs of letters are likelier a word each than the halves of one."""
        if self.is_word(first + second):
            return False
        if second.istitle():
            return True
        is_suffix = second.lower() in self.lists.suffixes
        return self.is_word(first) and self.is_word(second) and not is_suffix

    def keeps_hyphen(self, first: str, second: str) -> bool:
        """Whether a hyphen at the end of a line would stand between them on one line too."""
        return self.are_two_words(first, second)
