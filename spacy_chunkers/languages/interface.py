"""What a language profile contains."""

import re
from collections.abc import Mapping, Set
from dataclasses import dataclass, field

from ..features.text_rules import LineWords


def words_of(text: str) -> frozenset[str]:
    return frozenset(text.split())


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


@dataclass(frozen=True, kw_only=True)
class TermRules:
    """What terms and their keys depend on. The words are in lower case."""

    #: A term continues through one of these. The value is how a key spells it.
    linking_words: Mapping[str, str] = field(default_factory=dict)
    #: They open a noun phrase as determiners do, although their tag may be that of an adjective.
    quantifiers: Set[str] = frozenset()
    #: Alone before a linking word, these are no term: "a lot of", "hundreds of".
    quantity_nouns: Set[str] = frozenset()
    #: They head no term, although their tag may be that of a noun.
    pronouns: Set[str] = frozenset()
    #: They negate the noun phrase that they open or precede, also across a linking word.
    negations: Set[str] = frozenset()
    #: They negate it only across a linking word: "pas de problème".
    negations_with_a_link: Set[str] = frozenset()
    #: After a negated term, they pass the negation on: "no fever or cough".
    alternatives: Set[str] = frozenset()

    #: Whether the tags say which nouns are plural, and no other word of a term is inflected.
    inflects_only_plurals: bool = False
    #: The ending of regular plurals, if nearly all have the same one, and the endings of
    #: singulars that look like those.
    plural_ending: str = ""
    singular_endings: tuple[str, ...] = ()
    inflects_names: bool = False
    capitalizes_nouns: bool = False
    #: The lemmatizer's code for the language, if that is not spaCy's.
    lemmatizer_code: str = ""
    #: Without inflections, a key is the term in lower case.
    has_inflections: bool = True
    #: A key leaves one of these off the end of a term. The longest come first.
    particles: tuple[str, ...] = ()
    #: Those of them that many short nouns end in.
    particles_like_endings: Set[str] = frozenset()
    #: Lemmas to use in place of the lemmatizer's, which sees no context.
    lemmas: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class LanguageProfile:
    #: spaCy's code, and the English name.
    code: str
    name: str
    #: Other codes that people use for it.
    aliases: tuple[str, ...] = ()
    #: Whether the first noun of a noun phrase is its head. Otherwise the last one is.
    is_head_first: bool = False
    #: Whether it is written with spaces between words.
    has_spaces: bool = True
    #: Whether a word may be several of spaCy's tokens: characters, syllables or morphemes.
    has_split_words: bool = False
    #: Whether our own pipelines use spaCy's rule-based tokenizer, although the language's default
    #: is one that needs another package.
    prefers_rules: bool = False
    #: Word lists that are part of the source. The multilingual bundle has lists that its build
    #: counted from text, so the profiles of its languages leave these two empty.
    line_words: LineWords = field(default_factory=LineWords)
    word_lists: WordLists = field(default_factory=WordLists)
    term_rules: TermRules = field(default_factory=TermRules)
