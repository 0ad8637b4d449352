"""What a language profile contains."""

import re
from collections.abc import Set
from dataclasses import dataclass, field

from ..features.text_rules import LineWords


@dataclass(frozen=True, kw_only=True)
class WordLists:
    """The words that text repairs use, in lower case."""

    #: An ending, and what may stand in its place in the word that it is added to.
    endings: tuple[tuple[str, str], ...] = ()
    #: The network knows these as words too, but after a break they nearly always finish one.
    suffixes: frozenset[str] = frozenset()
    #: spaCy cuts these in two, so the network never sees them whole.
    contractions: re.Pattern[str] = re.compile("(?!)")
    #: A hyphen before one of these is suspended, as in `pre- and post-war`.
    conjunctions: tuple[str, ...] = ()
    stop_words: Set[str] = frozenset()
    #: A page that ends in one of these ends inside a sentence.
    need_more: Set[str] = frozenset()


@dataclass(frozen=True)
class LanguageProfile:
    #: spaCy's code, and the English name.
    code: str
    name: str
    #: Other codes that people use for it.
    aliases: tuple[str, ...] = ()
    #: Whether the first noun of a noun phrase is its head. Otherwise the last one is.
    is_head_first: bool = False
    #: Word lists that are part of the source. The multilingual bundle has lists that its build
    #: counted from text, so the profiles of its languages leave these two empty.
    line_words: LineWords = field(default_factory=LineWords)
    word_lists: WordLists = field(default_factory=WordLists)
