"""Which strings are words in a language, and where it writes hyphens, as counted in its text."""

import numpy as np
from spacy.strings import hash_string

from ...languages.interface import WordLists
from ...storage import State, load_planes
from ..lexicon import Lexicon

#: A word is known by this many bits of its hash. Of 40,000 words, one string in 7,000 has one's.
_KEY_BITS = 28
#: Shorter words are too often a syllable of a longer one.
SHORTEST_PART = 4


def word_key(word: str) -> int:
    return hash_string(word.lower()) & (2**_KEY_BITS - 1)


class CountedLexicon(Lexicon):
    """The `known` of its state are the steps between the sorted keys, hyphenated words' too."""

    def __init__(self, state: State) -> None:
        lists = WordLists(
            conjunctions=tuple(state["after_suspended_hyphens"]),
            stop_words=frozenset(state["line_words"]["stop_words"]),
            need_more=frozenset(state["line_words"]["need_more"]),
        )
        super().__init__(lists, load_planes(state, "known", np.uint32).cumsum)
        self._before_hyphens = frozenset(state["before_hyphens"])
        self._after_hyphens = frozenset(state["after_hyphens"])
        self._closes_compounds = state["closes_compounds"]
        self._usual_share, self._has_spaces = state["known_share"], state["has_spaces"]

    def _words_in(self, text: str) -> list[str]:
        """In a language without spaces, the known words are characters."""
        return super()._words_in(text) if self._has_spaces else list(filter(str.isalpha, text))

    def is_word(self, text: str) -> bool:
        return word_key(text) in self._known

    def keeps_hyphen(self, first: str, second: str) -> bool:
        if second in self.lists.conjunctions or self.is_word(f"{first}-{second}"):
            return True
        if min(len(first), len(second)) == 1:  # no typesetter breaks off one letter
            return True
        if second.istitle() or (first.isupper() and second.islower()):
            return not first.islower() or not self.is_word(first + second)
        if self.is_word(first + second):
            return False
        if first.lower() in self._before_hyphens and self.is_word(second):
            return True
        if second.lower() in self._after_hyphens and self.is_word(first):
            return True
        are_long = min(len(first), len(second)) >= SHORTEST_PART
        return are_long and not self._closes_compounds and self.are_two_words(first, second)
