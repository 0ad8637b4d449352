"""Collecting the terse lines and the neighbouring noun phrases that sentences give."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from random import Random

from .inflection import Verbs
from .neighbours import Neighbours
from .sentences import UNSURE, Sentence, text_of
from .terse import Shortener, typed

_ROOT = Path(__file__).parents[2]
#: Files of lines, with their chunks in brackets, that are scored or tested and so never learned.
_UNSEEN = (
    "benchmarks/english/terse_lines.txt",
    "benchmarks/english/lone_phrases.txt",
    "tests/bundles/english/cases.txt",
)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))


def unseen_lines() -> Callable[[str], bool]:
    """A test of whether a text is one of them, whatever its case and punctuation."""
    lines = [line for name in _UNSEEN for line in (_ROOT / name).read_text("utf-8").splitlines()]
    words = [[word for word in line.split() if not word.startswith("[")] for line in lines]
    letters = {_letters("".join(line)) for line in words}
    return lambda text: _letters(text) in letters


class Rewriter:
    """Keeps one of each distinct line, by its kind."""

    def __init__(self, verbs: Verbs, seed: int) -> None:
        self._random = Random(seed)
        self._shortener, self._neighbours = Shortener(verbs, self._random), Neighbours(self._random)
        self._found: dict[str, dict[str, Sentence]] = defaultdict(dict)
        self._is_unseen = unseen_lines()
        self._noun_phrases: set[str] = set()

    def read(self, sentences: Iterable[Sentence]) -> None:
        for sentence in sentences:
            self.add(self._shortener.lines(sentence))
            self.add(self._neighbours.sentences(sentence))

    def add(self, lines: Iterable[tuple[str, Sentence]]) -> None:
        for kind, line in lines:
            is_sure = all(chunk.label != UNSURE for chunk in line)
            if is_sure and not self._is_unseen(text := text_of(line)):
                self._found[kind][text] = line
                if len(line) == 1:
                    self._noun_phrases.add(text)

    def sample(self, limits: Mapping[str, int]) -> list[Sentence]:
        """At most so many of each kind, shuffled.

        Words that have been found as one noun phrase, such as `brown rice`, make no other line.
        """
        chosen = []
        for kind, limit in limits.items():
            lines = [
                line
                for text, line in self._found[kind].items()
                if len(line) == 1 or text not in self._noun_phrases
            ]
            chosen += self._random.sample(lines, min(limit, len(lines)))
        self._random.shuffle(chosen)
        return chosen

    def terse_sample(self, limits: Mapping[str, int]) -> list[Sentence]:
        return [typed(line, self._random) for line in self.sample(limits)]
