"""The English profile. Saved models depend on its `line_words`, so those never change."""

import re

from spacy.lang.en.stop_words import STOP_WORDS

from ...features.text_rules import LineWords
from ..interface import LanguageProfile, TermRules, WordLists, words_of

_LINE_WORDS = LineWords(
    stop_words=STOP_WORDS,
    need_more=words_of(
        "a an the and or nor but of to for with by from at as than that is are was were my your "
        "our their its The An Mr. Mrs. Ms. Dr. Prof. , - ‐ – — / & ( [ “"
    ),
    of_clauses=words_of("i we he she they is are was were has have had will would"),
    always_capitalized=words_of("I"),
)
_WORD_LISTS = WordLists(
    endings=(
        *((ending, "") for ending in ("s", "es", "ed", "ing", "ly", "er", "ers", "ness", "ment")),
        *((ending, "e") for ending in ("ed", "ing", "er", "ers")),
        *((ending, "y") for ending in ("ies", "ied", "ily")),
    ),
    suffixes=words_of(
        "able age al ance ant ary ate ed en ence ent er ers es est ful ia ian ic ical ing ings ion "
        "ions ish ism ist ity ive ize less ling ly man men ment ness ous ship son ted ter ting "
        "tion ton"
    ),
    contractions=re.compile("cannot|gonna|gotta|(did|does|was|were|has|have|had|[cw]ould|should)n"),
    conjunctions=("and", "or"),
    need_more=_LINE_WORDS.need_more,
    stop_words=STOP_WORDS,
)
_TERM_RULES = TermRules(
    linking_words={"of": "of"},
    quantifiers=words_of("a an many much several few fewer such more most less enough"),
    quantity_nouns=words_of(
        "lot lots bit couple plenty ton tons bunch dozens hundreds thousands millions billions"
    ),
    pronouns=words_of("one ones others none"),
    negations=words_of("no neither nor none without"),
    alternatives=words_of("or nor"),
    inflects_only_plurals=True,
    plural_ending="s",
    singular_endings=("ss", "us", "sis", "itis"),
    lemmas={
        **{word: word for word in words_of("dice goods m measles media shorts summons us")},
        **{"calves": "calf", "halves": "half", "leaves": "leaf", "lives": "life"},
        **{"loaves": "loaf", "shelves": "shelf", "thieves": "thief", "wives": "wife"},
        **{"axes": "axis", "morals": "moral", "skies": "sky"},
        **{word: word[:-1] for word in words_of("cons mules poles sales")},
    },
)

ENGLISH = LanguageProfile(
    "en", "English", line_words=_LINE_WORDS, word_lists=_WORD_LISTS, term_rules=_TERM_RULES
)
