"""Which strings are words, for the repairs: those that a bundle's network knows."""

import re
from collections.abc import Callable, Set
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from spacy.strings import hash_string

_SHORTEST_STEM = 4


@dataclass(frozen=True, kw_only=True)
class WordLists:
    """All are in lower case."""

    #: An ending, and what may stand in its place in the word that it is added to.
    endings: tuple[tuple[str, str], ...] = ()
    #: The network knows these as words too, but after a break they nearly always finish one.
    suffixes: frozenset[str] = frozenset()
    #: spaCy cuts these in two, so the network never sees them whole.
    contractions: re.Pattern[str] = re.compile("(?!)")
    #: A hyphen before one of these is suspended, as in `pre- and post-war`.
    conjunctions: tuple[str, ...] = ()
    stop_words: Set[str] = frozenset()


class Lexicon:
    """`load` gives the hashes of the known words, in lower case."""

    def __init__(self, lists: WordLists, load: Callable[[], np.ndarray]) -> None:
        self.lists, self._load = lists, load

    @cached_property
    def _known(self) -> frozenset[int]:
        return frozenset(self._load().tolist())

    def is_word(self, text: str) -> bool:
        """In any letter case, and with or without a regular ending."""
        word, known, endings = text.lower(), self._known, self.lists.endings
        if hash_string(word) in known or self.lists.contractions.fullmatch(word):
            return True
        stems = (word.removesuffix(old) + new for old, new in endings if word.endswith(old))
        return any(len(stem) >= _SHORTEST_STEM and hash_string(stem) in known for stem in stems)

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
