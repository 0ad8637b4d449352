"""Facts on CaRB (Bhardwaj, Aggarwal & Mausam 2019), from natural text."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from spacy.language import Language
from spacy.tokens import Doc, Span

from spacy_chunkers import facts, triples
from spacy_chunkers.data.running_text import detokenize

_CONTEXT = "C: "
_SAYING = ("said", "says", "told", "added", "adds")

Bag = Counter[str]


class Extraction(NamedTuple):
    """Bags of the corpus's own tokens. A part that is missing is empty."""

    relation: Bag
    subject: Bag
    rest: Bag


def read_gold(file: Path) -> dict[str, list[Extraction]]:
    gold = defaultdict(list)
    for line in file.read_text("utf-8").splitlines():
        sentence, relation, *arguments = line.split("\t")
        subject, *rest = [part for part in arguments if _CONTEXT not in part] or [""]
        parts = (relation, subject, " ".join(rest))
        gold[sentence.strip()].append(Extraction(*(Counter(part.split()) for part in parts)))
    return gold


def _compare(gold: Extraction, found: Extraction) -> tuple[float, float]:
    pairs = [(wanted, given) for wanted, given in zip(gold, found, strict=True) if wanted]
    if not gold.relation & found.relation or not all(given for _, given in pairs):
        return 0, 0
    n_shared = sum((wanted & given).total() for wanted, given in pairs)
    n_wanted, n_given = (sum(bag.total() for bag in side) for side in zip(*pairs, strict=True))
    return n_shared / n_given, n_shared / n_wanted


def match(gold: Extraction, found: Extraction) -> tuple[float, float]:
    """Precision and recall. With a verb of saying, the two arguments may be either way round."""
    if gold.relation.keys().isdisjoint(_SAYING):
        return _compare(gold, found)
    swapped = found._replace(subject=found.rest, rest=found.subject)
    return max(_compare(gold, found), _compare(gold, swapped))


def precisions(gold: Sequence[Extraction], found: Sequence[Extraction]) -> list[float]:
    """Each prediction's, when they are paired one to one with the gold, the best first."""
    pairs = [(match(g, f)[0], i, j) for i, g in enumerate(gold) for j, f in enumerate(found)]
    paired: dict[int, float] = {}
    taken = set()
    for precision, i, j in sorted(pairs, key=lambda pair: -pair[0]):
        if i not in taken and j not in paired:
            taken.add(i)
            paired[j] = precision
    return [paired.get(j, 0) for j in range(len(found))]


def score(pairs: Iterable[tuple[Sequence[Extraction], Sequence[Extraction]]]) -> list[float]:
    """Precision, recall and F1 in percent, from each sentence's gold and predictions."""
    each_precision, each_recall = [], []
    for gold, found in pairs:
        each_precision += precisions(gold, found)
        each_recall += [max((match(g, f)[1] for f in found), default=0) for g in gold]
    precision, recall = (100 * sum(each) / len(each) for each in (each_precision, each_recall))
    return [precision, recall, 2 * precision * recall / (precision + recall)]


class Sentence:
    """One of the corpus's as natural text, and the way back to its tokens."""

    def __init__(self, tokens: str, nlp: Language) -> None:
        self._words = tokens.split()
        self._natural = detokenize(Doc(nlp.vocab, self._words))
        self.text = self._natural.text

    def words_of(self, spans: Iterable[Span | None]) -> Bag:
        places = set()
        for span in filter(None, spans):
            own = self._natural.char_span(span.start_char, span.end_char, alignment_mode="expand")
            places.update(range(own.start, own.end))
        return Counter(self._words[place] for place in places)

    def from_triples(self, doc: Doc) -> Iterator[Extraction]:
        for subject, verb, done in triples(doc):
            if subject is not None:
                yield Extraction(*(self.words_of([span]) for span in (verb, subject, done)))

    def from_facts(self, doc: Doc, *, split_lists: bool = False) -> list[tuple[Extraction, float]]:
        """The words of `as_text`, and the score."""
        found = []
        for fact in facts(doc, split_lists=split_lists):
            if fact.subject is not None:
                relation = self.words_of(fact._relation()) or Counter([fact.as_text()[1]])
                parts = (relation, self.words_of([fact.subject]), self.words_of(fact._rest()))
                found.append((Extraction(*parts), fact.score))
        return found
