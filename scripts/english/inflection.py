"""The forms of English verbs and nouns."""

import re
from collections.abc import Iterable

from .sentences import Word

#: A verb, and then those of its past forms that differ from it and follow no rule.
_IRREGULAR = """
    arise arose arisen, bear bore borne, beat beaten, become became, begin began begun, bend bent,
    bind bound, bite bit bitten, blow blew blown, break broke broken, bring brought, build built,
    burn burnt, buy bought, catch caught, choose chose chosen, come came, deal dealt, dig dug,
    draw drew drawn, drink drank drunk, drive drove driven, eat ate eaten, fall fell fallen,
    feed fed, feel felt, fight fought, find found, flee fled, fly flew flown,
    forbid forbade forbidden, forget forgot forgotten, freeze froze frozen, get got gotten,
    give gave given, go went gone, grow grew grown, hang hung, hear heard, hide hid hidden,
    hold held, keep kept, know knew known, lay laid, lead led, leave left, lend lent, light lit,
    lose lost, make made, mean meant, meet met, pay paid, rebuild rebuilt, ride rode ridden,
    ring rang rung, rise rose risen, run ran, say said, see saw seen, seek sought, sell sold,
    send sent, shake shook shaken, shoot shot, show shown, shrink shrank shrunk, sing sang sung,
    sink sank sunk, sit sat, sleep slept, slide slid, speak spoke spoken, spend spent, spin spun,
    stand stood, steal stole stolen, stick stuck, strike struck, sweep swept, swim swam swum,
    take took taken, teach taught, tear tore torn, tell told, think thought, throw threw thrown,
    uphold upheld, wake woke woken, wear wore worn, win won, withdraw withdrew withdrawn,
    write wrote written
"""
_BASE_OF = {form: verb.split()[0] for verb in _IRREGULAR.split(",") for form in verb.split()[1:]}
#: An ending, and what may stand in its place in the base form, likeliest first.
_ENDINGS = (
    ("ies", "y"),
    ("ied", "y"),
    ("s", ""),
    ("es", ""),
    ("ed", "e"),
    ("ed", ""),
    ("ing", "e"),
    ("ing", ""),
)
_DOUBLED = re.compile(r"(.+(.))\2(ed|ing)")
_ONE_SHORT_SYLLABLE = re.compile(r"(qu|[^aeiou])*[aeiou][^aeiouwxy]")
_IRREGULAR_PLURALS = {"man": "men", "woman": "women", "child": "children", "thief": "thieves"}


def with_s(word: str) -> str:
    """A noun's plural, or a verb's third person."""
    if word.endswith(("s", "x", "z", "ch", "sh")) or word in ("go", "do", "echo", "veto"):
        return word + "es"
    if word.endswith("y") and word[-2] not in "aeiou":
        return word[:-1] + "ies"
    return word + "s"


def plural(noun: str) -> str:
    return _IRREGULAR_PLURALS.get(noun) or with_s(noun)


def with_ing(verb: str) -> str:
    if verb.endswith("ie"):
        return verb[:-2] + "ying"
    if verb.endswith("e") and not verb.endswith("ee"):
        return verb[:-1] + "ing"
    return verb + verb[-1] + "ing" if _ONE_SHORT_SYLLABLE.fullmatch(verb) else verb + "ing"


class Verbs:
    """Finds a verb's base form among those that some text has."""

    def __init__(self, bases: Iterable[str]) -> None:
        self._bases = frozenset(bases)

    def base(self, verb: Word) -> str | None:
        form = verb.text.lower()
        if verb.tag in ("VB", "VBP"):
            return form if form in self._bases else None
        if form in _BASE_OF:
            return _BASE_OF[form]
        guesses = [form.removesuffix(old) + new for old, new in _ENDINGS if form.endswith(old)]
        if doubled := _DOUBLED.fullmatch(form):
            guesses.append(doubled[1])
        return next((guess for guess in [*guesses, form] if guess in self._bases), None)
