"""Telling whether a text is nearly one that has been seen."""

import re
from collections import Counter, defaultdict
from itertools import chain

#: Two texts are near duplicates if they share this much of all their distinct words.
_SHARED = 0.75
#: In scripts that have no spaces, each character is a word.
_WORD = re.compile(r"[\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff]|\w+")
_NUMBER = re.compile(r"\d+")


def words_of(text: str) -> list[str]:
    """In lower case, with one spelling for all numbers."""
    return _WORD.findall(_NUMBER.sub("0", text.casefold()))


class SeenTexts:
    def __init__(self) -> None:
        #: Each text's letters. They are the same however the text was tokenized.
        self._letters: set[str] = set()
        self._sizes: list[int] = []
        self._with_word: dict[str, list[int]] = defaultdict(list)

    def add(self, text: str) -> None:
        words = words_of(text)
        if (letters := "".join(words)) not in self._letters:
            self._letters.add(letters)
            for word in set(words):
                self._with_word[word].append(len(self._sizes))
            self._sizes.append(len(set(words)))

    def has_exactly(self, text: str) -> bool:
        return "".join(words_of(text)) in self._letters

    def has_nearly(self, text: str) -> bool:
        words = set(words_of(text))
        shared = Counter(chain.from_iterable(self._with_word.get(word, ()) for word in words))
        return self.has_exactly(text) or any(
            count >= _SHARED * (len(words) + self._sizes[number] - count)
            for number, count in shared.items()
        )
