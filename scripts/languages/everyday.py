"""Everyday sentences that the treebanks lack, made by rule from labelled ones."""

import re
import tomllib
from collections.abc import Iterator
from itertools import islice, takewhile
from pathlib import Path
from random import Random

from spacy.language import Language

from spacy_chunkers.bundles.languages.families import FAMILIES

from .labelled import OUTSIDE, Chunk, Sentence, Token, tokens_of
from .recipe import TAGS, head_class

WORDS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
#: How many sentences of each kind are made for a language.
_N_COMMANDS, _N_HYPHENATED, _N_PAST = 700, 200, 250
_N_WITHOUT_SUBJECTS, _N_CLOSED = 400, 200
#: The shares of objects that lose their determiner, and that become a list.
_BARE_SHARE, _LIST_SHARE = 0.4, 0.3
_LONGEST_SENTENCE, _MOST_CHUNKS = 15, 3
_SHORTEST_STEM = 4
_CZECH_AUXILIARIES = ("jsem", "jsem", "jsi", "jsme", "jste")


def _token(text: str, tag: str, *, is_head: bool = False) -> Token:
    return Token(text, head_class(tag) if is_head else TAGS.index(tag))


def _spaced(chunk: Chunk, has_space_after: bool) -> Chunk:
    last = chunk.tokens[-1]._replace(has_space_after=has_space_after)
    return Chunk(chunk.label, (*chunk.tokens[:-1], last))


def _followed_by(sentence: Sentence, mark: str) -> Sentence:
    ending = [Chunk(OUTSIDE, (_token(mark, "PUNCT"),))] if mark else []
    return [*sentence[:-1], _spaced(sentence[-1], not mark), *ending]


def _is_noun_chunk(chunk: Chunk) -> bool:
    has_a_noun = any(token.is_head and token.tag == "NOUN" for token in chunk.tokens)
    return chunk.label == "NP" and has_a_noun


class _Material:
    """Phrases and words from a language's labelled sentences."""

    def __init__(self, sentences: list[Sentence], random: Random) -> None:
        self.random = random
        #: What follows a verb: a noun chunk, and any phrases that go on from it.
        self.objects: list[Sentence] = []
        for sentence in sentences:
            for place, verb in enumerate(sentence[:-1]):
                if verb.tokens[-1].tag == "VERB" and _is_noun_chunk(sentence[place + 1]):
                    rest = sentence[place + 1 : place + 1 + _MOST_CHUNKS]
                    rest = list(takewhile(lambda chunk: chunk.label in ("NP", "PP"), rest))
                    self.objects.append(rest if _is_noun_chunk(rest[-1]) else rest[:1])
        self._tokens = [token for sentence in sentences for token in tokens_of(sentence)]

    def words(self, tag: str) -> list[str]:
        """In lower case, and as often as they occur."""
        return [token.text for token in self._tokens if token.tag == tag and token.text.islower()]

    def object(self, *, is_bare: bool) -> Sentence:
        first, *rest = self.random.choice(self.objects)
        if is_bare and first.tokens[0].tag == "DET":
            first = Chunk("NP", first.tokens[1:])
        return [first, *rest]


def _commands(material: _Material, verbs: list[str]) -> Iterator[Sentence]:
    random, conjunctions = material.random, material.words("CCONJ")
    for _ in range(_N_COMMANDS):
        verb = Chunk("VP", (_token(random.choice(verbs).capitalize(), "VERB", is_head=True),))
        is_bare = random.random() < _BARE_SHARE
        sentence = [verb, *material.object(is_bare=is_bare)]
        if conjunctions and random.random() < _LIST_SHARE:
            items = [material.object(is_bare=is_bare)[0] for _ in range(2)]
            if random.random() < 0.5:
                sentence = [*_followed_by(sentence[:2], ","), items[0]]
            conjunction = Chunk(OUTSIDE, (_token(random.choice(conjunctions), "CCONJ"),))
            sentence = [*_followed_by(sentence[:4], ""), conjunction, items[1]]
        yield _followed_by(sentence, random.choice((".", ".", "!", "")))


def _czech_past(material: _Material) -> Iterator[Sentence]:
    """The first and second persons, as in `Četl jsem knihu` and `Dnes jsme četli knihu`."""
    random, adverbs = material.random, material.words("ADV")
    verbs = [verb for verb in material.words("VERB") if verb.endswith(("l", "la", "li"))]
    for _ in range(_N_PAST if verbs and adverbs else 0):
        verb, auxiliary = random.choice(verbs), _token(random.choice(_CZECH_AUXILIARIES), "AUX")
        if random.random() < 0.6:
            opening = [Chunk("VP", (_token(verb.capitalize(), "VERB", is_head=True), auxiliary))]
        else:
            adverb = _token(random.choice(adverbs).capitalize(), "ADV", is_head=True)
            group = Chunk("VP", (auxiliary, _token(verb, "VERB", is_head=True)))
            opening = [Chunk("ADVP", (adverb,)), group]
        yield _followed_by([*opening, *material.object(is_bare=False)], random.choice("..?"))


def _without_subjects(sentences: list[Sentence]) -> Iterator[Sentence]:
    """Notes and messages leave out a pronoun before the verb: `Var ute hela dagen`."""
    for subject, verb, *rest in (one for one in sentences if 2 < len(one) <= _LONGEST_SENTENCE):
        if [token.tag for token in subject.tokens] == ["PRON"] and verb.label == "VP":
            first = verb.tokens[0]._replace(text=verb.tokens[0].text.capitalize())
            yield [Chunk("VP", (first, *verb.tokens[1:])), *rest]


def _with_closings(
    sentences: list[Sentence], closings: list[str], random: Random
) -> Iterator[Sentence]:
    """A message may end in a word such as `gracias`, with no punctuation before it."""
    short = [one for one in sentences if 2 < len(one) <= _LONGEST_SENTENCE]
    ended = [one[:-1] for one in short if one[-1].tokens[0].text in ".?!"]
    for sentence in random.sample(ended, min(_N_CLOSED, len(ended))):
        closing = Chunk(OUTSIDE, (_token(random.choice(closings), "INTJ"),))
        yield [*_followed_by(sentence, ""), closing]


def _hyphenated(
    material: _Material, sentences: list[Sentence], nlp: Language, ending: list[str]
) -> Iterator[Sentence]:
    """An adjective in a noun chunk gets another before it, with a hyphen between them."""
    random, (pattern, linking_vowel) = material.random, ending
    stems = {
        re.sub(pattern, "", word) for word in material.words("ADJ") if re.search(pattern, word)
    }
    firsts = sorted(stem + linking_vowel for stem in stems if len(stem) >= _SHORTEST_STEM)
    places = [
        (sentence, number, place)
        for sentence in sentences
        if len(sentence) <= _LONGEST_SENTENCE
        for number, chunk in enumerate(sentence)
        for place, token in enumerate(chunk.tokens)
        if chunk.label == "NP" and token.tag == "ADJ" and not token.is_head and token.text.isalpha()
    ]
    chosen = random.sample(places, min(_N_HYPHENATED, len(places))) if firsts else []
    for sentence, number, place in chosen:
        tokens = sentence[number].tokens
        word = f"{random.choice(firsts)}-{tokens[place].text.lower()}"
        parts = nlp.make_doc(word.capitalize() if tokens[place].text.istitle() else word)
        new = [
            Token(part.text, TAGS.index("PUNCT" if part.is_punct else "ADJ"), False)
            for part in parts
        ]
        new[-1] = new[-1]._replace(has_space_after=tokens[place].has_space_after)
        chunk = Chunk("NP", (*tokens[:place], *new, *tokens[place + 1 :]))
        yield [*sentence[:number], chunk, *sentence[number + 1 :]]


def everyday_sentences(sentences: list[Sentence], nlp: Language) -> list[Sentence]:
    material, words = _Material(sentences, Random(0)), WORDS[nlp.lang]
    made = list(_hyphenated(material, sentences, nlp, words["adjective"]))
    if material.objects:
        made += _commands(material, words["commands"].split())
        made += _czech_past(material) if nlp.lang == "cs" else []
    if nlp.lang in FAMILIES["germanic"]:
        made += islice(_without_subjects(sentences), _N_WITHOUT_SUBJECTS)
    if "closings" in words:
        made += _with_closings(sentences, words["closings"].split(), material.random)
    material.random.shuffle(made)
    return made
