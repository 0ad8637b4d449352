"""The English profile. Saved models depend on its `line_words`, so those never change."""

import re

from spacy.lang.en.stop_words import STOP_WORDS

from ...features.text_rules import LineWords
from ..interface import LanguageProfile, WordLists


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_LINE_WORDS = LineWords(
    stop_words=STOP_WORDS,
    need_more=_words(
        "a an the and or nor but of to for with by from at as than that is are was were my your "
        "our their its The An Mr. Mrs. Ms. Dr. Prof. , - ‐ – — / & ( [ “"
    ),
    of_clauses=_words("i we he she they is are was were has have had will would"),
    always_capitalized=_words("I"),
)
_WORD_LISTS = WordLists(
    endings=(
        *((ending, "") for ending in ("s", "es", "ed", "ing", "ly", "er", "ers", "ness", "ment")),
        *((ending, "e") for ending in ("ed", "ing", "er", "ers")),
        *((ending, "y") for ending in ("ies", "ied", "ily")),
    ),
    suffixes=_words(
        "able age al ance ant ary ate ed en ence ent er ers es est ful ia ian ic ical ing ings ion "
        "ions ish ism ist ity ive ize less ling ly man men ment ness ous ship son ted ter ting "
        "tion ton"
    ),
    contractions=re.compile("cannot|gonna|gotta|(did|does|was|were|has|have|had|[cw]ould|should)n"),
    conjunctions=("and", "or"),
    need_more=_LINE_WORDS.need_more,
    stop_words=STOP_WORDS,
)

ENGLISH = LanguageProfile("en", "English", line_words=_LINE_WORDS, word_lists=_WORD_LISTS)
