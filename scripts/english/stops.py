"""Copies of gold sentences with the marks that make it hard to see where a sentence ends.

A full stop after an abbreviation may end the sentence or not, and so may a mark inside quotes.
"""

from collections.abc import Iterable, Iterator
from random import Random

from . import everyday
from .sentences import (
    Chunk,
    Sentence,
    Word,
    capitalized,
    outside,
    spaced,
    uncapitalized,
    words_of,
)

_STOP = outside(".", ".")
_OPENING, _CLOSING = outside('"', "``", space_after=False), outside('"', "''")
_LONGEST_SENTENCE, _LONGEST_SPEECH = 30, 12
_NUMBERS = ("2", "3", "5", "8", "10", "12", "25", "40", "100", "250", "1.5", "two", "ten", "fifty")
_SPEAKERS = ("he", "she", "they", "I", "we", "the boy", "her father", "the driver", "someone")
_SHORT_FORMS = dict(item.split() for item in everyday.items("short_forms"))


def _chunk(label: str, text: str) -> Chunk:
    return Chunk(label, tuple(Word(word, "", "") for word in text.split()))


def _abbreviated_phrase(random: Random) -> Sentence:
    """A preposition, and a noun phrase whose last word ends in a full stop."""
    preposition, phrase = everyday.pick("abbreviated", random).split(maxsplit=1)
    phrase = phrase.format(
        name=everyday.pick("surnames", random),
        given=everyday.pick("given_names", random),
        hour=random.randint(1, 12),
        letter=random.choice("ABCDEK"),
    )
    return [_chunk("PP", preposition), _chunk("NP", phrase)]


def _measure(random: Random, stop: str = ".") -> Chunk:
    return _chunk("NP", f"{random.choice(_NUMBERS)} {everyday.pick('units', random)}{stop}")


def _ends_of_phrases(sentence: Sentence) -> list[int]:
    """The places after a noun phrase where another prepositional phrase could stand."""
    return [
        place
        for place in range(1, len(sentence) - 1)
        if sentence[place - 1].label == "NP"
        and sentence[place - 1].last.tag.startswith("NN")
        and (sentence[place].label in ("PP", "VP", "SBAR", "ADVP") or sentence[place].text == "and")
    ]


def _ending_in_one(sentence: Sentence, random: Random) -> Sentence:
    return [*sentence[:-2], spaced(sentence[-2]), *_abbreviated_phrase(random)]


def _ending_in_a_unit(sentence: Sentence, random: Random) -> Sentence:
    measure = spaced(_measure(random, stop=""), False)
    preposition = _chunk("PP", random.choice(("by", "at", "to", "for")))
    return [*sentence[:-2], spaced(sentence[-2]), preposition, measure, _STOP]


def _starting_with_one(sentence: Sentence, random: Random) -> Sentence | None:
    if sentence[0].label != "NP":
        return None
    preposition, phrase = _abbreviated_phrase(random)
    return [capitalized(preposition), phrase, uncapitalized(sentence[0]), *sentence[1:]]


def _holding_one(sentence: Sentence, random: Random) -> Sentence | None:
    if not (places := _ends_of_phrases(sentence)):
        return None
    place = random.choice(places)
    added = _abbreviated_phrase(random)
    if random.random() < 0.3:
        added = [_chunk("PP", random.choice(("of", "at", "for"))), _measure(random)]
    return [*sentence[:place], *added, *sentence[place:]]


def _with_a_measure(sentence: Sentence, random: Random) -> Sentence | None:
    """As in `5 mg. of morphine` and `2 tbsp. butter`."""
    places = [
        place
        for place, chunk in enumerate(sentence)
        if place and chunk.label == "NP" and chunk.first.tag in ("NN", "NNS")
    ]
    if not places:
        return None
    place, measure = random.choice(places), _measure(random)
    if random.random() < 0.6:
        changed = [measure, _chunk("PP", "of"), sentence[place]]
    else:
        changed = [Chunk("NP", measure.words + sentence[place].words)]
    return [*sentence[:place], *changed, *sentence[place + 1 :]]


def _with_short_forms(sentence: Sentence, random: Random) -> Sentence | None:
    """As in `approx. ten litres` and `the sales dept. said`."""

    def shortened(chunk: Chunk) -> Chunk:
        words = [word._replace(text=_SHORT_FORMS.get(word.text, word.text)) for word in chunk.words]
        if chunk.label == "NP" and chunk.first.tag == "CD" and random.random() < 0.5:
            words.insert(0, Word(everyday.pick("before_numbers", random), "", ""))
        return Chunk(chunk.label, tuple(words))

    changed = [sentence[0], *map(shortened, sentence[1:-2]), *sentence[-2:]]
    return None if changed == sentence else changed


def _enclosed(sentence: Sentence, random: Random) -> Sentence:
    opening, closing = random.choices(('""', "“”", "()", "''"), (5, 2, 2, 1))[0]
    before, after = outside(opening, "", space_after=False), outside(closing, "")
    return [before, *sentence[:-1], spaced(sentence[-1], False), after]


def _spoken(sentence: Sentence, random: Random) -> Sentence | None:
    """As in `"Not yet!" she said.` The words in quotes are at times only the first few."""
    said = sentence[: random.choice((1, 2, 3, -1, -1, -1, -1, -1))]
    if len(list(words_of(said))) > _LONGEST_SPEECH or not said[-1].last.text.isalnum():
        return None
    mark = sentence[-1].text if sentence[-1].text != "." else random.choice("!!?,,")
    speech = [*said[:-1], spaced(said[-1], False), outside(mark, ".", space_after=False)]
    speaker = random.choice((random.choice(_SPEAKERS), everyday.pick("given_names", random)))
    tag = [_chunk("NP", speaker), _chunk("VP", everyday.pick("speech_verbs", random))]
    if len(speaker) > len("they") and random.random() < 0.4:
        tag.reverse()
    return [_OPENING, *speech, _CLOSING, tag[0], spaced(tag[1], False), _STOP]


#: Each change, and the chance that it is tried on a sentence that no earlier one has changed.
_CHANGES = {
    _spoken: 0.15,
    _with_short_forms: 0.3,
    _with_a_measure: 0.15,
    _holding_one: 0.15,
    _starting_with_one: 0.04,
    _ending_in_one: 0.25,
    _ending_in_a_unit: 0.05,
}
_ENCLOSED_SHARE, _UNCHANGED_SHARE = 0.15, 0.35


def varied(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Some sentences stay as they are, to stand between the changed ones."""
    random = Random(0)
    for sentence in sentences:
        words = [word.text for word in words_of(sentence)]
        is_plain = len(sentence) > 2 and words[0][0].isupper() and '"' not in words
        if not is_plain or sentence[-1].text not in ".!?" or len(words) > _LONGEST_SENTENCE:
            continue
        tried = (change for change, chance in _CHANGES.items() if random.random() < chance)
        changed = next(filter(None, (change(sentence, random) for change in tried)), None)
        is_spoken = changed is not None and changed[0] is _OPENING
        if not is_spoken and random.random() < _ENCLOSED_SHARE:
            changed = _enclosed(changed or sentence, random)
        if changed is not None or random.random() < _UNCHANGED_SHARE:
            yield changed or sentence
