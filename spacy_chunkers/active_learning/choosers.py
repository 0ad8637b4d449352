"""Two ways to choose from a stream of texts, while holding few of them."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from spacy.strings import hash_string
from spacy.tokens import Doc
from spacy.util import minibatch

from .duplicates import SeenTexts, words_of

#: What a text offers is divided by (tokens + this) to this power, since long ones take longer.
_OVERHEAD, _POWER = 5, 0.5
_BATCH = 2000
#: A varied text is the best of so many.
_COMPARED = 10
#: One text in so many has no term, so that the model also sees what the list lacks.
_TURNS = 4


class Candidate(NamedTuple):
    doc: Doc
    text: str
    #: Whatever the caller wants back with it.
    context: Any


def cost(doc: Doc) -> float:
    return (len(doc) + _OVERHEAD) ** _POWER


def _distinct(candidates: Iterable[Candidate], excluded: SeenTexts) -> Iterator[Candidate]:
    chosen = SeenTexts()
    for candidate in candidates:
        if not chosen.has_nearly(candidate.text) and not excluded.has_nearly(candidate.text):
            chosen.add(candidate.text)
            yield candidate


def most_doubted(
    doubted: Iterable[tuple[float, Candidate]], count: int, excluded: SeenTexts
) -> list[Candidate]:
    """Those with the most doubt for their cost, the best first."""
    best: list[tuple[float, Candidate]] = []
    for batch in minibatch(doubted, _BATCH):
        ranked = [*best, *((doubt / cost(one.doc), one) for doubt, one in batch)]
        ranked.sort(key=lambda pair: (-pair[0], hash_string(pair[1].text)))
        kept = islice(_distinct((one for _, one in ranked), excluded), count)
        kept_ids = set(map(id, kept))
        best = [pair for pair in ranked if id(pair[1]) in kept_ids]
    return [candidate for _, candidate in best]


def most_varied(
    with_terms: Iterable[tuple[str, Candidate]], count: int, excluded: SeenTexts
) -> list[Candidate]:
    """The terms take turns, the most common first. Each gives a text that has many new words.

    A candidate comes with one of its terms, or with an empty string.
    """
    queues = _sample(with_terms, count)
    without_terms = queues.pop("", deque())
    turns, chosen = deque(queues.values()), list[Candidate]()
    seen, known = SeenTexts(), set[str]()
    while len(chosen) < count and (turns or without_terms):
        if without_terms and (not turns or len(chosen) % _TURNS == _TURNS - 1):
            candidate = _take_most_novel(without_terms, known)
        else:
            queue = turns.popleft()
            candidate = _take_most_novel(queue, known)
            if queue:
                turns.append(queue)
        if not seen.has_nearly(candidate.text) and not excluded.has_nearly(candidate.text):
            seen.add(candidate.text)
            known.update(words_of(candidate.text))
            chosen.append(candidate)
    return chosen


def _take_most_novel(queue: deque[Candidate], known: set[str]) -> Candidate:
    """Of the first few. The others of those go to the back."""
    first = [queue.popleft() for _ in range(min(_COMPARED, len(queue)))]
    first.sort(key=lambda one: len(set(words_of(one.text)) - known) / cost(one.doc))
    queue.extend(first[:-1])
    return first[-1]


def _sample(with_terms: Iterable[tuple[str, Candidate]], count: int) -> dict[str, deque[Candidate]]:
    """For each term, the most common first, those of its texts that have the lowest hashes."""
    held: dict[str, dict[int, Candidate]] = defaultdict(dict)
    counts: Counter[str] = Counter()
    for term, candidate in with_terms:
        counts[term] += 1
        held[term][hash_string(candidate.text)] = candidate
        room = count if term else count * _COMPARED
        if len(held[term]) > 2 * room:
            held[term] = dict(sorted(held[term].items())[:room])
    return {
        term: deque(candidate for _, candidate in sorted(held[term].items()))
        for term, _ in counts.most_common()
    }
