"""Headlines, captions, commands and titles, cut out of labelled sentences.

Treebanks have few such lines, and without them a model reads `Police arrest two` as a noun phrase.

    Headline  The council approved the plan.   [NP Council] [VP approves] [NP plan]
    Caption   A girl was feeding the ducks.    [NP Girl] [VP feeding] [NP ducks]
    Command   You must rinse the filter.       [VP rinse] [NP filter]
    Title     We bought a folding camp chair.  [NP folding camp chair]

The letter case varies. Over two fifths of the lines are lone noun phrases, and over three quarters
of the two-word lines. With fewer, the model reads `Release notes` as a command. Also:

- The end of any noun phrase is a line, if its first or last word could be a verb.
- Words that are a noun phrase anywhere, such as `brown rice`, make no command or headline.
- A word that is mostly a noun starts a bare command only if it was an imperative in the text.

Other rewrites put two noun phrases side by side, as in `Last week thieves struck`. `everyday.toml`
adds words, names, goods and form labels that the text lacks. The lines of `terse_lines.txt` and
`lone_phrases.txt` in benchmarks/english, and of tests/bundles/english/cases.txt, are never trained
on.
"""

from collections import Counter
from collections.abc import Iterator
from random import Random

from . import everyday
from .inflection import Verbs, with_ing, with_s
from .sentences import (
    OUTSIDE,
    Chunk,
    Sentence,
    Word,
    outside,
    spaced,
    uncapitalized,
    with_words,
    words_of,
)

_ARTICLES = ("a", "an", "the")
_BE = ("be", "am", "is", "are", "was", "were", "been", "'s", "'re", "'m")
_HAVE = ("have", "has", "had", "'ve")
_FINITE = ("VBD", "VBZ", "VBP", "MD")
#: Verbs that terse lines have little use for.
_DULL_VERBS = frozenset([*_BE, *_HAVE, "do", "say", "know", "think", "seem", "mean", "want", "let"])
_PERSONAL_PRONOUNS = ("i", "he", "she", "we", "they")
_NOUN_PHRASE_TAGS = ("NN", "JJ", "VBN", "VBG", "CD", "HYPH", "$", "POS", "PRP$", "RB", "CC")
_MODIFIER_TAGS = ("NN", "NNS", "NNP", "JJ", "VBN", "VBG")
_SMALL_WORDS = ("IN", "TO", "CC", "DT", "POS")
_LONGEST_SUBJECT, _LONGEST_TAIL = 4, 8
#: A word leads this many lines of one kind freely, and ever fewer after that.
_FREE_USES = 12
#: A word is mostly a noun if fewer than this share of its uses are as a verb.
_LEAST_VERB_SHARE = 0.4
#: A word leads this many compounds freely.
_FREE_COMPOUNDS = 40
_KEPT_POSSESSIVES, _KEPT_PRONOUNS = 0.2, 0.15
_CAPTION_SHARE, _HOW_TO_SHARE, _WITH_PP_SHARE, _PRODUCT_SHARE = 0.35, 0.04, 0.5, 0.15
_HOW = Chunk("ADVP", (Word("how", "WRB", "ADV"),))
_TO = Word("to", "TO", "PART")


def _is_plural(phrase: Chunk) -> bool:
    return phrase.last.tag in ("NNS", "NNPS", "CD") or any(w.tag == "CC" for w in phrase.words)


def _is_finite(chunk: Chunk) -> bool:
    return chunk.label == "VP" and any(word.tag in _FINITE for word in chunk.words)


def starts_clause(sentence: Sentence, place: int) -> bool:
    """Whether the chunk at `place` is a whole subject, with its verb after it."""
    if sentence[place].label != "NP" or not any(map(_is_finite, sentence[place + 1 : place + 2])):
        return False
    if sentence[place].first.tag == "POS":
        return False
    return place == 0 or sentence[place - 1].label in (OUTSIDE, "SBAR", "ADVP", "VP")


class Shortener:
    """Finds the terse lines in one sentence after another."""

    def __init__(self, verbs: Verbs, random: Random) -> None:
        self._verbs, self._random = verbs, random
        self._uses: Counter[tuple[str, str]] = Counter()
        #: How often each word has been read so far as a verb, and as anything else.
        self._readings: Counter[tuple[str, bool]] = Counter()

    def lines(self, sentence: Sentence) -> Iterator[tuple[str, Sentence]]:
        """Each line's kind, and the line."""
        sentence = [uncapitalized(sentence[0]), *sentence[1:]]
        self._readings.update((w.text.lower(), w.tag.startswith("VB")) for w in words_of(sentence))
        for place, chunk in enumerate(sentence):
            found = {}
            if chunk.label == "VP":
                found["command"] = self._command(sentence, place)
            elif chunk.label == "NP":
                found["title"] = self._title(sentence, place)
                found["compound"] = self._compound(chunk)
            if starts_clause(sentence, place):
                found["headline"] = self._headline(sentence, place)
                if self._random.random() < _CAPTION_SHARE:
                    found["caption"] = self._caption(sentence, place)
            yield from ((kind, line) for kind, line in found.items() if line)

    def _is_fresh(self, kind: str, word: str, free_uses: int = _FREE_USES) -> bool:
        """Thins out the most common words, so that the rarer ones are learned too."""
        self._uses[kind, word] += 1
        return self._random.random() ** 2 < free_uses / self._uses[kind, word]

    def _is_mostly_a_noun(self, word: str) -> bool:
        as_verb, as_other = self._readings[word, True], self._readings[word, False]
        return as_verb < _LEAST_VERB_SHARE * (as_verb + as_other)

    def _bare(self, phrase: Chunk) -> Chunk | None:
        """A noun phrase without its article. None if a terse line would not hold it."""
        words = phrase.words
        is_possessed = words[0].tag == "PRP$" and self._random.random() > _KEPT_POSSESSIVES
        if words[0].text.lower() in _ARTICLES or is_possessed:
            words = words[1:]
        if not words or not words[-1].tag.startswith(("NN", "CD")) or words[-1].pos == "PRON":
            return None
        is_plain = all(word.tag.startswith(_NOUN_PHRASE_TAGS) for word in words)
        return Chunk("NP", words) if is_plain else None

    def _tail(self, sentence: Sentence, start: int) -> Sentence | None:
        """Some of the phrases from `start` on, up to a place where a line can end."""
        tail: Sentence = []
        ends = [0] if start == len(sentence) or sentence[start].first.tag == "." else []
        for place in range(start, len(sentence)):
            chunk, following = sentence[place], sentence[place + 1 : place + 2]
            is_infinitive = chunk.label == "VP" and chunk.first.tag == "TO"
            if chunk.label == "NP":
                is_kept = chunk.last.tag == "PRP" and self._random.random() < _KEPT_PRONOUNS
                bare = chunk if is_kept else self._bare(chunk)
                if bare is None or any(map(_is_finite, following)):
                    break
                chunk = bare
            elif chunk.label not in ("PP", "PRT", "ADJP", "ADVP") and not is_infinitive:
                break
            tail.append(chunk)
            if chunk.first.tag == "WRB" or sum(len(c.words) for c in tail) > _LONGEST_TAIL:
                break
            is_possessor = any(later.first.tag == "POS" for later in following)
            needs_more = chunk.label != "NP" and any(later.label != OUTSIDE for later in following)
            if chunk.label != "PP" and not is_possessor and not needs_more:
                ends.append(len(tail))
        return tail[: self._random.choice(ends)] if ends else None

    def _active_verb(self, phrase: Chunk) -> str | None:
        """The base form of a verb phrase's main verb, unless it is passive or negated."""
        main, earlier = phrase.last, [word.text.lower() for word in phrase.words[:-1]]
        is_passive = main.tag == "VBN" and not (earlier and earlier[-1] in _HAVE)
        if not main.tag.startswith("VB") or is_passive or {"not", "n't", "n’t", "-"} & set(earlier):
            return None
        base = self._verbs.base(main)
        return None if base in _DULL_VERBS or main.pos == "AUX" else base

    def _subject(self, phrase: Chunk, *, is_alive: bool = False) -> Chunk | None:
        if phrase.text in _PERSONAL_PRONOUNS:
            is_plural = phrase.text in ("we", "they") or self._random.random() < 0.25
            return everyday.subject(self._random, is_plural=is_plural, is_alive=is_alive)
        bare = self._bare(phrase)
        return bare if bare and len(bare.words) <= _LONGEST_SUBJECT else None

    def _headline(self, sentence: Sentence, place: int) -> Sentence | None:
        subject, verbs = self._subject(sentence[place]), sentence[place + 1]
        tail = self._tail(sentence, place + 2)
        if subject is None or tail is None:
            return None
        if verbs.text in _BE:
            is_clear = bool(tail) and tail[0].label in ("ADJP", "PP")
            return [subject, *tail] if is_clear and self._is_fresh("headline", "be") else None
        main, base = verbs.last, self._active_verb(verbs)
        follows_be = len(verbs.words) > 1 and verbs.words[-2].text.lower() in _BE
        if follows_be and main.tag in ("VBN", "VBG") and main.pos != "AUX":
            verb = Chunk("VP", (main,))
        elif base is None:
            return None
        elif verbs.first.text == "will":
            verb = Chunk("VP", (_TO, Word(base, "VB", "VERB")))
        elif _is_plural(subject):
            verb = everyday.verb_phrase(base, "VBP")
        else:
            verb = everyday.verb_phrase(with_s(base), "VBZ")
        if not tail and self._is_mostly_a_noun(verb.text):  # `Travel plans` is no headline
            return None
        return [subject, verb, *tail] if self._is_fresh("headline", verb.text) else None

    def _caption(self, sentence: Sentence, place: int) -> Sentence | None:
        subject = self._subject(sentence[place], is_alive=True)
        base, tail = self._active_verb(sentence[place + 1]), self._tail(sentence, place + 2)
        if not (subject and base and tail and self._is_fresh("caption", base)):
            return None
        is_person = sentence[place].text in _PERSONAL_PRONOUNS or subject.last.tag == "NNP"
        if not is_person and sentence[place + 1].last.tag != "VBG":
            return None
        return [subject, everyday.verb_phrase(with_ing(base), "VBG"), *tail]

    def _command(self, sentence: Sentence, place: int) -> Sentence | None:
        base, tail = self._active_verb(sentence[place]), self._tail(sentence, place + 1)
        if base is None or not tail:
            return None
        is_imperative = place == 0 and sentence[0].first.tag == "VB"
        if not is_imperative and tail[0].label not in ("NP", "PRT"):
            return None
        looks_like_a_compound = len(tail) == 1 and tail[0].label == "NP"
        if not is_imperative and looks_like_a_compound and self._is_mostly_a_noun(base):
            return None
        if not self._is_fresh("imperative" if is_imperative else "command", base):
            return None
        verb = Word(base, "VB", "VERB")
        if self._random.random() < _HOW_TO_SHARE:
            return [_HOW, Chunk("VP", (_TO, verb)), *tail]
        return [Chunk("VP", (verb,)), *tail]

    def _compound(self, phrase: Chunk) -> Sentence | None:
        """The end of a noun phrase, if its first or its last word could be taken for a verb."""
        words = phrase.words[-self._random.choice((2, 2, 2, 3)) :]
        if len(words) < 2 or not all(word.text.isalpha() for word in words):
            return None
        has_modifiers = all(word.tag in _MODIFIER_TAGS for word in words[:-1])
        if not has_modifiers or not words[-1].tag.startswith("NN") or words[-1].pos == "PRON":
            return None
        first, last = words[0].text.lower(), words[-1].text.lower()
        if self._readings[first, True]:
            is_wanted = self._is_fresh("compound", first, _FREE_COMPOUNDS)
        else:
            is_wanted = bool(self._readings[last, True]) and self._is_fresh("head", last, 2)
        return [Chunk("NP", words)] if is_wanted else None

    def _title(self, sentence: Sentence, place: int) -> Sentence | None:
        phrase, random = self._bare(sentence[place]), self._random
        if phrase is None or phrase.first.tag in ("POS", "PRP$", "CC", "RB"):
            return None
        tags = [word.tag for word in phrase.words]
        is_compound = len(tags) > 1 and tags[-2].startswith(("NN", "VB"))
        # Longer compounds are rare, and are what a verb is wrongly found in.
        chance = min(1, 0.3 * (len(tags) - 1)) if is_compound else 0.06
        if tags[-1] == "NNP":
            chance /= 2
        if random.random() > chance or not self._is_fresh("title", phrase.last.text.lower()):
            return None
        if set(tags) <= {"NN", "NNS"} and random.random() < _PRODUCT_SHARE:
            phrase = Chunk("NP", (everyday.selling_word(random), *phrase.words))
        has_pp = any(chunk.label == "PP" for chunk in sentence[place + 1 : place + 2])
        if has_pp and random.random() < _WITH_PP_SHARE:
            return [phrase, *(self._tail(sentence, place + 1) or ())]
        return [phrase]


def _as_written(word: Word, place: int) -> str:
    return word.text[0].upper() + word.text[1:] if place == 0 else word.text


def _as_start_case(word: Word, place: int) -> str:
    return word.text if word.tag == "POS" else _as_written(word, 0)


def _as_title(word: Word, place: int) -> str:
    return _as_written(word, place) if word.tag in _SMALL_WORDS else _as_start_case(word, place)


_CASES = {
    _as_written: 0.44,
    _as_title: 0.18,
    _as_start_case: 0.06,
    lambda word, _: word.text.lower(): 0.28,
    lambda word, _: word.text.upper(): 0.04,
}
_FULL_STOP_SHARE = 0.08


def typed(line: Sentence, random: Random) -> Sentence:
    """The line in one of the letter cases that people use, and now and then with a full stop."""
    case = random.choices(list(_CASES), list(_CASES.values()))[0]
    touches = [chunk.first.tag == "POS" for chunk in line[1:]]
    line = [spaced(chunk, not touch) for chunk, touch in zip(line, [*touches, True], strict=True)]
    words = [word._replace(text=case(word, place)) for place, word in enumerate(words_of(line))]
    line = with_words(line, words)
    if random.random() < _FULL_STOP_SHARE:
        line.append(outside(".", "."))
    return line
