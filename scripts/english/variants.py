"""Altered copies of gold sentences, for what the treebanks have too little of."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from random import Random

from .sentences import OUTSIDE, Chunk, Sentence, Word, outside, spaced, with_words, words_of

_EMOJI = ("😀", "😂", "❤", "👍", "🔥", "🙏", "😭", "🎉", "✨", ":)", ":(", ":D", ";)")
_BULLETS = ("-", "-", "*", "•", "•", "–", "+", "▪")
_INTERJECTIONS = ("lol", "haha", "lmao", "omg", "ugh", "hahaha", "smh", "tbh", "pls", "please")
_OPEN_CLASSES = ("NN", "NNS", "NNP", "JJ", "CD", "VBD", "VBN", "VBG")
_SWAP_SHARE = 0.25
_ETC = ("etc", "etc.")
_COMMA = outside(",", ",")


def _without_full_stop(sentence: Sentence, random: Random) -> Sentence:
    """Mostly without, as in a chat."""
    has_stop = len(sentence) > 1 and sentence[-1].label == OUTSIDE and sentence[-1].last.tag == "."
    kept = sentence[:-1] if has_stop and random.random() < 0.7 else sentence
    return [*kept[:-1], spaced(kept[-1])]


def informal(sentence: Sentence, random: Random) -> Sentence:
    """A copy with a bullet, emoji or an interjection, as in a chat or a list."""
    sentence, kind = _without_full_stop(sentence, random), random.random()
    emoji = outside(random.choice(_EMOJI), "NFP", "SYM")
    if kind < 0.25:
        return [outside(random.choice(_BULLETS), "NFP"), *sentence]
    if kind < 0.45:
        return [*sentence, Chunk("INTJ", (Word(random.choice(_INTERJECTIONS), "UH", "INTJ"),))]
    if kind < 0.85:
        return sentence + [emoji] * random.choice((1, 1, 2, 3))
    place = random.randrange(len(sentence))
    label, words = sentence[place]
    if len(words) > 1 and words[0].space_after:
        changed = [Chunk(label, (words[0], emoji.first, *words[1:]))]
    else:
        changed = [sentence[place], emoji] if words[-1].space_after else [sentence[place]]
    return [*sentence[:place], *changed, *sentence[place + 1 :]]


def with_etc_outside(sentence: Sentence) -> Sentence:
    """The treebanks put `etc.` anywhere. Here it is in no chunk, and its list's items each are."""
    fixed = []
    for chunk in sentence:
        if not any(word.text.lower() in _ETC for word in chunk.words):
            fixed.append(chunk)
            continue
        for is_item, words in groupby(chunk.words, lambda w: w.text.lower() not in (*_ETC, ",")):
            if is_item:
                fixed.append(Chunk(chunk.label, tuple(words)))
            else:
                fixed += [Chunk(OUTSIDE, (word,)) for word in words]
    return fixed


def with_slashes_closed(sentence: Sentence) -> Sentence:
    """As people write `mg/dl`, which a treebank has as three words."""
    words = list(words_of(sentence))
    for place in range(1, len(words) - 1):
        before, slash, after = words[place - 1 : place + 2]
        if slash.text == "/" and before.text.isalnum() and after.text.isalnum():
            words[place - 1] = before._replace(space_after=False)
            words[place] = slash._replace(space_after=False)
    return with_words(sentence, words)


class WordSwapper:
    """Makes copies of sentences with words from other ones."""

    def __init__(self, sentences: Iterable[Sentence]) -> None:
        words: dict[str, set[str]] = defaultdict(set)
        for sentence in sentences:
            for text, tag, *_ in words_of(sentence):
                if tag in _OPEN_CLASSES and text.isalnum():
                    words[tag].add(text if tag == "NNP" else text.lower())
        self._words = {tag: sorted(found) for tag, found in words.items()}

    def swapped(self, sentence: Sentence, random: Random) -> Sentence:
        """With other open-class words of the same tags, so that a frame is learned alone."""
        words = [
            word._replace(text=random.choice(self._words[word.tag]))
            if word.tag in self._words and len(word.text) > 4 and random.random() < _SWAP_SHARE
            else word
            for word in words_of(sentence)
        ]
        return with_words(sentence, words)

    def with_hashtags(self, sentence: Sentence, random: Random) -> Sentence:
        """Hashtags after a sentence are not part of it. One on a noun of its own still is."""
        nouns = [i for i, word in enumerate(words_of(sentence)) if word.tag in ("NN", "NNP", "NNS")]
        sentence = _without_full_stop(sentence, random)
        if nouns and random.random() < 0.3:
            words, place = list(words_of(sentence)), random.choice(nouns)
            words[place] = words[place]._replace(text=f"#{words[place].text}")
            sentence = with_words(sentence, words)
            if random.random() < 0.6:
                return sentence
        return sentence + [self._hashtag(random) for _ in range(random.choice((1, 1, 2, 2, 3)))]

    def _hashtag(self, random: Random) -> Chunk:
        tags = random.choices(sorted(self._words.keys() - {"CD"}), k=random.choice((1, 1, 2, 2, 3)))
        case = random.choice((str.lower, str.capitalize))
        words = [case(random.choice(self._words[tag])) for tag in tags]
        return outside("#" + "".join(words), "ADD", "X")

    def with_etc(self, sentence: Sentence, random: Random) -> Sentence:
        """A noun phrase before a mark becomes a list, which is at times given alone."""
        places = [
            place
            for place, (chunk, mark) in enumerate(zip(sentence, sentence[1:], strict=False))
            if chunk.label == "NP" and chunk.last.tag in ("NN", "NNS") and mark.text in ".,)"
        ]
        if not places:
            return sentence
        place = random.choice(places)
        items = [spaced(sentence[place], False), _COMMA]
        for _ in range(random.choice((1, 1, 2))):
            tag = sentence[place].last.tag
            items += [Chunk("NP", (Word(random.choice(self._words[tag]), tag, "NOUN", False),))]
            items += [_COMMA]
        if random.random() < 0.2:
            items[-2:] = [spaced(items[-2])]
        rest = sentence[place + 1 :]
        etc = outside("etc" if rest[0].text == "." else "etc.", "FW", "X", space_after=False)
        if random.random() < 0.15:
            return [*items, outside(random.choice(_ETC), "FW", "X")]
        return [*sentence[:place], *items, etc, *rest]
