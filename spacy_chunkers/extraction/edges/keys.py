"""The keys of ends and of verbs."""

from functools import lru_cache

from spacy.attrs import LEMMA, ORTH, SPACY

from ...features.word_types import MAX_WORD_TYPES
from ...heads.word_roles import role_of
from ...languages.english import edge_words, fact_words
from ...languages.english.profile import ENGLISH
from ...pipeline.syntax.negation import denies
from ...pipeline.syntax.tree import Extent, Tree, Verb
from ..terms.keys import keys_for
from ..terms.word_types import HAS_A_LETTER, term_words
from .verb_lemmas import verb_lemma

_COLUMNS = [int(ORTH), int(SPACY), int(LEMMA)]
#: As for terms, a key leaves out these opening words, and the second kind if one of them follows.
_OPENERS = frozenset(("DT", "PDT", "PRP$", "WP$", "WDT", "CD"))
_BEFORE_OPENERS = frozenset(("IN", "CC", "TO", "RP", "``", "_SP", *fact_words.ADVERBS))
_SILENT = frozenset(("``", "''", "-LRB-", "-RRB-"))


@lru_cache(MAX_WORD_TYPES)
def word_key(word: str, tag: str) -> str:
    if tag in _SILENT:
        return ""
    classes, form = term_words(ENGLISH.code).classes_and_form(word)
    if not classes & HAS_A_LETTER:
        return form
    return keys_for(ENGLISH.code).of_word(form, role_of(tag, ""), classes)


def name_key(name: str) -> str:
    """Of words that have no tags. Those with a capital are taken for a name."""
    words = name.split()
    if len(words) > 1 and words[0].lower() in ("a", "an", "the"):
        del words[0]
    return " ".join(word_key(word, "NN" if word.islower() else "NNP") for word in words)


class Keys:
    """For one Doc. Its own lemmas count first, as they do for terms."""

    def __init__(self, tree: Tree) -> None:
        self._tree, self._spell = tree, tree.doc.vocab.strings.__getitem__
        self._orths, self._spaces, self._lemmas = tree.doc.to_array(_COLUMNS).T.tolist()
        self._of_phrases: dict[Extent, str] = {}

    def of_word(self, token: int) -> str:
        if self._lemmas[token] and self._tree.tags[token] not in _SILENT:
            return self._spell(self._lemmas[token]).lower()
        return word_key(self._spell(self._orths[token]), self._tree.tags[token])

    def of_words(self, start: int, end: int) -> str:
        """Without articles."""
        if end - start == 1:
            return self.of_word(start)
        words, spaces, pieces = self._tree.words, self._spaces, []
        for token in range(start, end):
            if not spaces[token]:
                pieces.append(self.of_word(token))
            elif words[token] not in edge_words.ARTICLES or self._tree.tags[token] != "DT":
                pieces += (self.of_word(token), " ")
        return " ".join("".join(pieces).split())

    def _is_a_measure(self, number: int, end: int) -> bool:
        """As "two years" and "4 May" are."""
        tags = self._tree.tags
        unit = next((token for token in range(number, end) if tags[token] != "CD"), None)
        return unit is None or self._tree.words[unit] in edge_words.MEASURES

    def _after_opening_words(self, start: int, end: int) -> int:
        words, tags, first = self._tree.words, self._tree.tags, start
        for token in range(start, end - 1):
            tag = tags[token]
            is_a_quantifier = words[token] in edge_words.QUANTIFIERS and tag not in fact_words.NAMES
            if tag in _OPENERS or is_a_quantifier:
                is_in_a_longer_word = not self._spaces[token] and tags[token + 1] != "_SP"
                if is_in_a_longer_word or (tag == "CD" and self._is_a_measure(token, end)):
                    break
                first = token + 1
            elif tag not in _BEFORE_OPENERS:
                break
        is_a_part = start < first < end - 1 and words[first] in fact_words.OF  # "some of them"
        return first + 1 if is_a_part else first

    def of_preposition(self, start: int, end: int) -> str:
        """Without a negation, or an adverb such as that of "mainly in"."""
        if end - start == 1:
            return self.of_word(start)
        keys = (self.of_word(token) for token in range(start, end) if not denies(self._tree, token))
        return " ".join(key for key in keys if key.isalpha() and not key.endswith("ly"))

    def of_phrase(self, extent: Extent) -> str:
        """A noun phrase loses the determiners and numbers that open it. Any other keeps them."""
        if (key := self._of_phrases.get(extent)) is not None:
            return key
        tags, (start, end) = self._tree.tags, extent
        if end - start > 1 and tags[end - 1] not in ("JJ", "JJR", "VBN", "RB"):
            is_a_clause = tags[start] in ("IN", "WDT") and self._tree.has_a_verb(start, end)
            start = start if is_a_clause else self._after_opening_words(start, end)
        key = self.of_words(start, end) or self._spell(self._orths[start])
        self._of_phrases[extent] = key
        return key

    def lemma_of(self, verb: Verb) -> str:
        lemma = verb_lemma(self._spell(self._orths[verb.head]), self._tree.tags[verb.head])
        if verb.word_start < verb.head:
            return self.of_words(verb.word_start, verb.head) + lemma
        return lemma

    def before_the_verb(self, verb: Verb) -> str:
        """The modals, hedges and "to" that go with it, each followed by a space."""
        words, tags, key = self._tree.words, self._tree.tags, ""
        for token in (*verb.helpers, *verb.adverbs, *range(verb.start, verb.word_start)):
            if tags[token] in ("MD", "TO") or words[token] in edge_words.KEPT_ADVERBS:
                word = self._spell(self._orths[token]).lower()
                if (word := edge_words.MODALS.get(word, word)) and word not in key.split():
                    key += f"{word} "
        return key

    def participle_of(self, verb: Verb) -> str:
        return "".join(map(self._spell, self._orths[verb.word_start : verb.head + 1])).lower()
