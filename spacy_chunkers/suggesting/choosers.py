"""Two ways to choose from a stream of texts, while holding few of them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import cycle, islice
from typing import Any, NamedTuple

from spacy.strings import hash_string
from spacy.tokens import Doc
from spacy.util import minibatch

from .duplicates import SeenTexts, words_of

#: What a text offers is divided by (tokens + this) to this power, since long ones take longer.
_OVERHEAD, _POWER = 5, 0.5
_BATCH = 2000
#: Of the texts that have no term, so many are held for each one that is wanted.
_HELD_WITHOUT_TERMS = 20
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
    """The terms take turns, the commonest first. Each gives its text that has the most new words.

    A candidate comes with one of its terms, or with an empty string.
    """
    held, counts = _sample(with_terms, count)
    terms = cycle([term for term, _ in counts.most_common() if term])
    chosen: list[Candidate] = []
    seen, known = SeenTexts(), set[str]()

    def novelty(candidate: Candidate) -> float:
        return len(set(words_of(candidate.text)) - known) / cost(candidate.doc)

    n_left = sum(map(len, held.values()))
    while len(chosen) < count and n_left:
        is_turn_of_no_term = len(chosen) % _TURNS == _TURNS - 1 or n_left == len(held[""])
        term = "" if is_turn_of_no_term and held[""] else next(filter(held.get, terms))
        candidate = max(held[term].values(), key=novelty)
        del held[term][hash_string(candidate.text)]
        n_left -= 1
        if not seen.has_nearly(candidate.text) and not excluded.has_nearly(candidate.text):
            seen.add(candidate.text)
            known.update(words_of(candidate.text))
            chosen.append(candidate)
    return chosen


def _sample(
    with_terms: Iterable[tuple[str, Candidate]], count: int
) -> tuple[dict[str, dict[int, Candidate]], Counter[str]]:
    """For each term, the texts that have the lowest hashes, and how many texts it had."""
    held: dict[str, dict[int, Candidate]] = defaultdict(dict)
    counts: Counter[str] = Counter()
    for term, candidate in with_terms:
        counts[term] += 1
        held[term][hash_string(candidate.text)] = candidate
        room = count if term else count * _HELD_WITHOUT_TERMS
        if len(held[term]) > 2 * room:
            held[term] = {key: held[term][key] for key in sorted(held[term])[:room]}
    return held, counts
