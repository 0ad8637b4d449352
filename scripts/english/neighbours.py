"""Sentences in which one noun phrase follows another, with no word or comma between them."""

from collections import deque
from collections.abc import Iterator
from random import Random

from . import everyday
from .sentences import Chunk, Sentence, Word, capitalized, outside, spaced, uncapitalized
from .terse import starts_clause

_OBJECT_PRONOUNS = ("me", "him", "her", "us", "them")
_GIVING = (
    "giv",
    "gave",
    "send",
    "sent",
    "show",
    "offer",
    "hand",
    "teach",
    "taught",
    "sell",
    "sold",
)
_NAMERS = ("they", "we", "she", "he", "I")
_LONGEST_SENTENCE, _LONGEST_TIME_CLAUSE = 24, 8
_REMEMBERED_NAMES = 500
_TIME_FIRST_SHARE, _TIME_LAST_SHARE, _NAMING_SHARE, _ELECTING_SHARE = 0.5, 0.02, 0.02, 0.2


def _is_noun(chunk: Chunk) -> bool:
    return chunk.label == "NP" and chunk.last.tag.startswith("NN") and chunk.last.pos != "PRON"


def _starts_bare(chunk: Chunk) -> bool:
    """Whether a noun phrase has no determiner to show where it starts."""
    return _is_noun(chunk) and chunk.first.tag.startswith(("NN", "JJ"))


def _is_giving(chunk: Chunk) -> bool:
    return chunk.label == "VP" and chunk.last.text.startswith(_GIVING)


class Neighbours:
    def __init__(self, random: Random) -> None:
        self._random = random
        self._names: deque[str] = deque(maxlen=_REMEMBERED_NAMES)

    def sentences(self, sentence: Sentence) -> Iterator[tuple[str, Sentence]]:
        """Each new sentence's kind, and the sentence."""
        self._remember_names(sentence)
        if self._names and self._random.random() < _NAMING_SHARE:
            yield "naming", self._naming()
        if sum(len(chunk.words) for chunk in sentence) > _LONGEST_SENTENCE:
            return
        yield from (("time", timed) for timed in self._with_a_time(sentence))
        for place in range(len(sentence) - 2):
            first, second, third = sentence[place : place + 3]
            before, after = sentence[:place], sentence[place + 3 :]
            if _is_noun(first) and _starts_bare(second):
                yield "natural", sentence
            elif _is_noun(first) and _starts_bare(third) and starts_clause([third, *after[:1]], 0):
                is_fronted = second.text == "," and place == 1 and sentence[0].label == "PP"
                if is_fronted or second.text in ("that", "which"):
                    yield "unmarked", [*before, spaced(first), third, *after]
            elif first.label == "VP" and second.text in _OBJECT_PRONOUNS and _is_noun(third):
                person = everyday.definite("people", self._random)
                yield "object", [*before, first, person, third, *after]
            elif _is_giving(first) and _starts_bare(second) and third.text == "to":
                for taker in filter(_is_noun, after[:1]):
                    thing = spaced(second, taker.last.space_after)
                    yield "object", [*before, first, spaced(taker), thing, *after[1:]]

    def _remember_names(self, sentence: Sentence) -> None:
        """Any noun can be a name."""
        nouns = [chunk.last for chunk in sentence if _is_noun(chunk) and chunk.last.text.isalpha()]
        if singular := [noun for noun in nouns if noun.tag in ("NN", "NNP")]:
            names = [noun for noun in singular if noun.tag == "NNP"]
            self._names.append(self._random.choice(names or singular).text.capitalize())

    def _with_a_time(self, sentence: Sentence) -> Iterator[Sentence]:
        random = self._random
        if len(sentence) < 3 or sentence[-1].text != "." or not starts_clause(sentence, 0):
            return
        time = everyday.noun_phrase(everyday.pick("times", random))
        subject = uncapitalized(sentence[0])
        if subject.text in ("we", "they"):
            subject = everyday.subject(random, is_plural=True)
        is_short = len(sentence) <= _LONGEST_TIME_CLAUSE
        if _starts_bare(subject) and is_short and random.random() < _TIME_FIRST_SHARE:
            yield [capitalized(time), subject, *sentence[1:]]
        elif _is_noun(sentence[-2]) and random.random() < _TIME_LAST_SHARE:
            yield [*sentence[:-2], spaced(sentence[-2]), spaced(time, False), sentence[-1]]

    def _naming(self) -> Sentence:
        random = self._random
        subject = random.choice(
            [
                Chunk("NP", (Word(random.choice(_NAMERS), "PRP", "PRON"),)),
                everyday.definite("people", random),
            ]
        )
        if random.random() < _ELECTING_SHARE:
            verb, named = everyday.pick("electing_verbs", random), "people"
            name = everyday.noun_phrase(everyday.pick("offices", random))
        else:
            verb, named = everyday.pick("naming_verbs", random), "named_things"
            name = Chunk("NP", (Word(random.choice(self._names), "NNP", "PROPN"),))
        return [
            capitalized(subject),
            everyday.verb_phrase(verb, "VBD"),
            everyday.definite(named, random),
            spaced(name, False),
            outside(".", "."),
        ]
