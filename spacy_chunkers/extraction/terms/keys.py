"""A term's key: the lemmas of its words in lower case, the same for all its inflections."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any
from unicodedata import category

import numpy as np

from ...arrays import Spans, offsets_of
from ...features.word_types import MAX_WORD_TYPES
from ...heads.word_roles import Role
from ...heads.words import IS_POSSESSIVE_MARKER, IS_QUOTE_OR_BRACKET
from ...languages.profiles import profile_for
from .phrases import Tokens
from .word_types import ENDS_LIKE_A_PLURAL, HAS_A_LETTER, IS_LINKING, IS_PLURAL_ACRONYM

#: An unknown word with a shorter stem, such as the size `xs`, is not taken for a plural.
_SHORTEST_STEM = 3


class Keys:
    """Makes the keys of one language."""

    def __init__(self, lang: str) -> None:
        self._rules, self._has_spaces = profile_for(lang).term_rules, profile_for(lang).has_spaces
        self._lang = self._rules.lemmatizer_code or lang
        self.lemma = lru_cache(MAX_WORD_TYPES)(self._lemma)
        self.singular = lru_cache(MAX_WORD_TYPES)(self._singular)
        #: For each role: whether its words are inflected, and whether they have a capital.
        self._is_inflected, self._is_capitalized = np.zeros((2, len(Role)), bool)
        self._is_inflected[:] = (
            self._rules.has_inflections and not self._rules.inflects_only_plurals
        )
        self._is_inflected[Role.PLURAL_NOUN] = True
        self._is_inflected[Role.NAME] = self._rules.inflects_names
        self._is_capitalized[Role.NOUN] = self._rules.capitalizes_nouns

    def _lemma(self, form: str, is_capitalized: bool) -> str:
        """Of a word in lower case. It depends on no context, so one spelling has one key."""
        if form in self._rules.lemmas:
            return self._rules.lemmas[form]
        lemmatizer = _lemmatizer(self._lang)
        if lemmatizer is None or not form[0].isalpha() or category(form[-1])[0] not in "LM":
            return form
        word = form.capitalize() if is_capitalized else form
        lemma = lemmatizer.lemmatize(word, self._lang).lower()
        stem = form.removesuffix(self._rules.plural_ending)
        if stem in (form, ""):
            return lemma
        if self._rules.inflects_only_plurals:  # so it is a plural, whether it is known or not
            is_regular = self._may_be_plural(form) and not lemmatizer.is_known(word, self._lang)
            return stem if is_regular else lemma
        # The dictionary may take a plural and its singular for forms of two different words.
        has_a_singular = lemma != form and lemmatizer.is_known(stem, self._lang)
        return self.lemma(stem, is_capitalized) if has_a_singular else lemma

    def _may_be_plural(self, form: str) -> bool:
        stem = form.removesuffix(self._rules.plural_ending)
        is_a_word = len(stem) >= _SHORTEST_STEM and stem.isalpha()
        return is_a_word and not form.endswith(self._rules.singular_endings)

    def _singular(self, form: str) -> str:
        """Of a noun that is tagged singular. The dictionary may know it as a regular plural."""
        stem = form.removesuffix(self._rules.plural_ending)
        is_known = self._may_be_plural(form) and _lemmatizer(self._lang).is_known(form, self._lang)
        return stem if is_known and self.lemma(form, False) == stem else form

    def _lemmas(self, forms: np.ndarray, roles: np.ndarray, classes: np.ndarray) -> np.ndarray:
        is_acronym, ending = classes & IS_PLURAL_ACRONYM != 0, self._rules.plural_ending
        is_inflected = self._is_inflected[roles] & ~is_acronym
        is_doubtful = (
            ~is_inflected & (roles == Role.NOUN.value) & (classes & ENDS_LIKE_A_PLURAL != 0)
        )
        have_capitals = self._is_capitalized[roles[is_inflected]].tolist()
        forms[is_inflected] = list(map(self.lemma, forms[is_inflected], have_capitals))
        forms[is_acronym] = [form.removesuffix(ending) for form in forms[is_acronym]]
        forms[is_doubtful] = list(map(self.singular, forms[is_doubtful]))
        return forms

    def of_word(self, form: str, role: int, classes: int) -> str:
        """What `_lemmas` gives for one word, without the cost of arrays."""
        if classes & IS_PLURAL_ACRONYM:
            return form.removesuffix(self._rules.plural_ending)
        if self._is_inflected[role]:
            return self.lemma(form, bool(self._is_capitalized[role]))
        return self.singular(form) if role == Role.NOUN and classes & ENDS_LIKE_A_PLURAL else form

    def _without_particle(self, key: str) -> str:
        """A word of two letters is left whole, unless no noun ends as it does."""
        word = key.rpartition(" ")[2]
        for particle in self._rules.particles:
            shortest = 2 if particle in self._rules.particles_like_endings else 1
            if word.endswith(particle) and len(word) - len(particle) >= shortest:
                return key.removesuffix(particle)
        return key

    def of(
        self,
        terms: Spans,
        tokens: Tokens,
        *,
        forms: np.ndarray,
        lemmas: np.ndarray | None,
        spell: Callable[[int], str],
    ) -> list[str]:
        """`lemmas` are the hashes of the Docs' own, and 0 where a token has none."""
        if not len(terms):
            return []
        chosen = terms.tokens()
        pieces, roles, classes = forms[chosen], tokens.roles[chosen], tokens.classes[chosen]
        is_linking = classes & IS_LINKING != 0
        is_open = (classes & HAS_A_LETTER != 0) & ~is_linking
        pieces[is_linking] = list(map(self._rules.linking_words.get, pieces[is_linking]))
        if lemmas is not None and self._has_spaces:  # or else they are a tokenizer's
            is_given = is_open & (lemmas[chosen] != 0)
            pieces[is_given] = [spell(lemma).lower() for lemma in lemmas[chosen[is_given]].tolist()]
            is_open &= ~is_given
        pieces[is_open] = self._lemmas(pieces[is_open], roles[is_open], classes[is_open])

        flags = tokens.flags[chosen] & (IS_QUOTE_OR_BRACKET | IS_POSSESSIVE_MARKER)
        pieces[(flags == IS_QUOTE_OR_BRACKET) | (roles == Role.WHITESPACE.value)] = ""
        follows_a_link = np.append(False, is_linking[:-1]) & ~tokens.continues[chosen]
        is_spaced = ~tokens.touches[chosen] | follows_a_link
        pieces[is_spaced] = " " + pieces[is_spaced]
        joined = np.add.reduceat(pieces, offsets_of(terms.end - terms.start)[:-1])
        space = " " if self._has_spaces else ""
        keys = np.array(list(map(space.join, map(str.split, joined))), object)
        if self._rules.particles:
            keys[:] = list(map(self._without_particle, keys))
        return np.where(keys == "", forms[terms.start], keys).tolist()


@cache
def _lemmatizer(lang: str) -> Any:
    """simplemma, if it has the language. It reads the language's dictionary on first use."""
    import simplemma

    try:
        simplemma.is_known("a", lang)
    except ValueError:
        return None
    return simplemma


@cache
def keys_for(lang: str) -> Keys:
    return Keys(lang)
