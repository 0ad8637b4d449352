"""The lemma of an English verb.

The lemmatizer of terms sees no tag. It gives "left" for "left", and "writ" for "writing". So
regular endings are taken off here, and the words that the English network knows decide between
stems.
"""

import re
from functools import lru_cache

from ... import bundles
from ...features.word_types import MAX_WORD_TYPES
from ...languages.english import edge_words
from ...languages.english.profile import ENGLISH
from ..terms.keys import keys_for

#: Each regular ending, and what the lemma may have in its place.
_ENDINGS = {
    **dict.fromkeys(("ies", "ied"), ("y", "ie")),
    **{"ying": ("y", "ie"), "es": ("e", ""), "s": ("",), "eed": ("ee",)},
    **dict.fromkeys(("ed", "ing"), ("", "e")),
}
#: If a stem is a word with an "e" and without one, it has lost that "e" if it ends in this way.
_NEEDS_AN_E = re.compile(r"(^[^aeiou]*[aeiouy][^aeiouwxy]|[^s]s|[cvzu]|[^n]g|ang|th|unit|secret)$")
_SHORTEST_STEM = 3


def _stems(form: str) -> list[str]:
    for ending, replacements in _ENDINGS.items():
        stem = form.removesuffix(ending)
        if stem != form and re.search("[aeiouy]", stem + replacements[0]):
            is_doubled = len(stem) > _SHORTEST_STEM and stem[-1] == stem[-2] not in "sfz"
            undoubled = [stem[:-1]] if is_doubled and ending in ("ed", "ing") else []
            order = [stem, *undoubled] if stem.endswith("ll") else [*undoubled, stem]
            return order if undoubled else [stem + letters for letters in replacements]
    return []


@lru_cache(MAX_WORD_TYPES)
def verb_lemma(word: str, tag: str) -> str:
    form = word.lower()
    if tag == "VB" or (tag == "VBP" and form.isalpha() and form not in ("am", "are", "s")):
        return form
    if form in edge_words.IRREGULAR_VERBS:
        return edge_words.IRREGULAR_VERBS[form]
    lexicon = bundles.load(bundles.DEFAULT).lexicon
    known = [stem for stem in _stems(form) if len(stem) >= _SHORTEST_STEM and lexicon.has(stem)]
    if len(known) == 2 and known[1] == f"{known[0]}e" and _NEEDS_AN_E.search(known[0]):
        return known[1]
    return known[0] if known else keys_for(ENGLISH.code).lemma(form, False)
