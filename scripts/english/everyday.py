"""The word lists of everyday.toml, as phrases."""

import tomllib
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from random import Random

from .inflection import plural, with_ing, with_s
from .sentences import Chunk, Sentence, Word

_LISTS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
_NOT_NOUNS = {
    **dict.fromkeys(("the", "this", "that", "every", "each"), ("DT", "DET")),
    **dict.fromkeys(("my", "our", "their", "his", "her"), ("PRP$", "PRON")),
    **dict.fromkeys(("last", "next", "following", "full", "duplicate", "prime"), ("JJ", "ADJ")),
    "one": ("CD", "NUM"),
}
_PLURAL_WITHOUT_S = ("police", "people", "staff", "men", "women", "children", "data")
_NUMBERS = ("two", "three", "four", "five", "six", "seven", "ten")
_ADJECTIVES = ("brown", "cool", "warm", "open", "close", "clean", "empty", "dry", "free")
_DETERMINERS = ("the", "the", "the", "the", "my", "our", "their", "his", "her")
_POS_OF_MODIFIER = {"NN": "NOUN", "JJ": "ADJ", "VBN": "VERB", "VBG": "VERB"}
#: Each given name goes with this many surnames.
_NAMESAKES = 30
_GROUP_SHARE, _CROWD_SHARE = 0.3, 0.12
_PLURAL_SHARE, _PLACE_SHARE, _VICTIM_SHARE, _LONE_VERB_SHARE = 0.35, 0.4, 0.08, 0.15


def _split(items: str) -> list[str]:
    return [item.strip() for item in items.split(",")]


_ITEMS = {name: _split(items) for name, items in _LISTS.items() if isinstance(items, str)}
_SELLING = [
    Word(text, tag, "ADJ" if tag == "JJ" else "VERB")
    for tag, items in _LISTS["selling"].items()
    for text in _split(items)
]


def _word(text: str) -> Word:
    is_plural = text in _PLURAL_WITHOUT_S or (text.endswith("s") and not text.endswith("ss"))
    return Word(text, *_NOT_NOUNS.get(text, ("NNS" if is_plural else "NN", "NOUN")))


def noun_phrase(text: str) -> Chunk:
    return Chunk("NP", tuple(map(_word, text.split())))


def verb_phrase(text: str, tag: str) -> Chunk:
    return Chunk("VP", (Word(text, tag, "VERB"),))


def items(name: str) -> list[str]:
    return _ITEMS[name]


def pick(name: str, random: Random) -> str:
    return random.choice(_ITEMS[name])


def definite(name: str, random: Random) -> Chunk:
    """An item of a list, after `the` or a possessive."""
    return noun_phrase(f"{random.choice(_DETERMINERS)} {pick(name, random)}")


def subject(random: Random, *, is_plural: bool, is_alive: bool = False) -> Chunk:
    if is_plural and random.random() < _CROWD_SHARE:
        return noun_phrase(pick("crowds", random))
    is_group = not is_alive and random.random() < _GROUP_SHARE
    noun = pick("groups" if is_group else "people", random)
    return noun_phrase(plural(noun) if is_plural else noun)


def selling_word(random: Random) -> Word:
    return random.choice(_SELLING)


def _in_the_present(verb: str, doer: Chunk) -> Chunk:
    is_plural = doer.last.tag in ("NNS", "NNPS", "CD")
    return verb_phrase(verb, "VBP") if is_plural else verb_phrase(with_s(verb), "VBZ")


def _after(preposition: str, noun: str) -> Sentence:
    return [Chunk("PP", (Word(preposition, "IN", "ADP"),)), noun_phrase(noun)]


def headline(model: Sentence, title: Sentence, random: Random) -> Sentence:
    """With a verb of the lists, and parts of another headline and of a title."""
    if random.random() < _LONE_VERB_SHARE:
        thing = pick("moving_things", random)
        doer = noun_phrase(thing + "s" * (random.random() > _PLURAL_SHARE))
        rest = model[2:] if model[2:] and model[2].label == "PP" else []
        return [doer, _in_the_present(pick("lone_headline_verbs", random), doer), *rest]
    listed = subject(random, is_plural=random.random() < _PLURAL_SHARE)
    doer = random.choice((model[0], listed, listed))
    if random.random() < _VICTIM_SHARE:
        victim = pick("victims", random)
        is_number = victim in _NUMBERS or victim.isdigit()
        title = [Chunk("NP", (Word(victim, "CD", "NUM"),)) if is_number else noun_phrase(victim)]
    return [doer, _in_the_present(pick("headline_verbs", random), doer), *title]


def caption(random: Random) -> Sentence:
    doer = subject(random, is_plural=random.random() < _PLURAL_SHARE, is_alive=True)
    verb, rest = pick("activities", random).split(maxsplit=1)
    line = [doer, verb_phrase(with_ing(verb), "VBG")]
    if "/" in rest:
        return line + _after(*rest.split("/ "))
    line.append(noun_phrase(rest))
    if random.random() < _PLACE_SHARE:
        line += _after(*pick("places", random).split())
    return line


def compounds() -> Iterator[Sentence]:
    for item in _ITEMS["compounds"]:
        first, *heads = item.split()
        modifier = Word(first, "JJ", "ADJ") if first in _ADJECTIVES else _word(first)
        for head in heads:
            yield [Chunk("NP", (modifier, _word(head)))]


def lone_phrases() -> Iterator[Sentence]:
    """What tables and lists hold: names, goods, form labels and jobs."""
    random = Random(0)
    for given in _ITEMS["given_names"]:
        for surname in random.sample(_ITEMS["surnames"], _NAMESAKES):
            yield [Chunk("NP", (Word(given, "NNP", "PROPN"), Word(surname, "NNP", "PROPN")))]
    for group in _LISTS["lone_phrases"]:
        for tag in sorted(group.keys() & _POS_OF_MODIFIER.keys()):
            for text, head in product(_split(group[tag]), _split(group["heads"])):
                if text != head:
                    yield [Chunk("NP", (Word(text, tag, _POS_OF_MODIFIER[tag]), _word(head)))]


def commands() -> Iterator[Sentence]:
    for group in _LISTS["commands"]:
        for verb in _split(group["verbs"]):
            for thing in _split(group["objects"]):
                yield [verb_phrase(verb, "VB"), noun_phrase(thing)]
