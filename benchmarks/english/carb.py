"""Facts on CaRB (Bhardwaj, Aggarwal & Mausam 2019), from natural text."""

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_chunkers import facts, triples
from spacy_chunkers.gold.running_text import detokenize

from ..harness import ACCURACY_PAGE, Result, Run, seconds, write_table
from .edges import SCORE_BANDS
from .pipelines import pipeline_of

_CONTEXT = "C: "
_SAYING = ("said", "says", "told", "added", "adds")
_WARM_UP = ["The kernels were not loaded, and now they are."] * 200

#: A subject, a relation and the rest.
Texts = tuple[str, str, str]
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

    def __init__(self, tokens: str, vocab: Vocab) -> None:
        natural = detokenize(Doc(vocab, tokens.split()))
        self.text = natural.text
        #: The treebank's spelling, as `-LRB-` is of `(`.
        self._spellings = dict(zip((token.text for token in natural), tokens.split(), strict=False))
        longest_first = sorted(self._spellings, key=len, reverse=True)
        own = "|".join(map(re.escape, longest_first))
        self._token = re.compile(rf"(?:{own})(?:(?!\w)|(?<!\w)|(?=n['’]t))|\S+")

    def extraction(self, subject: str, relation: str, rest: str) -> Extraction:
        parts = (self._token.findall(part) for part in (relation, subject, rest))
        return Extraction(*(Counter(self._spellings.get(w, w) for w in part) for part in parts))


def _triple_texts(doc: Doc) -> list[Texts]:
    parts = ([span.text if span else "" for span in triple] for triple in triples(doc))
    return [(subject, verb, done) for subject, verb, done in parts if subject]


def _fact_texts(doc: Doc) -> list[Texts]:
    return [fact.as_text() for fact in facts(doc) if fact.subject]


def scores(run: Run, file: Path) -> Result:
    """Every triple or fact that has a subject counts. No cache has seen the timed sentences."""
    nlp, gold = pipeline_of("english_phrases"), read_gold(file)
    sentences = [Sentence(tokens, Vocab()) for tokens in gold]
    list(map(_fact_texts, nlp.pipe(_WARM_UP)))
    docs: list[Doc] = []
    found: list[list[Texts]] = []

    def extract() -> None:
        docs.extend(nlp.pipe(sentence.text for sentence in sentences))
        found.extend(map(_fact_texts, docs))

    def scored(texts: Iterable[list[Texts]]) -> list[float]:
        pairs = zip(sentences, texts, gold.values(), strict=True)
        return score((wanted, [s.extraction(*one) for one in own]) for s, own, wanted in pairs)

    speed = len(sentences) / seconds(extract)
    by_score: list[list[float]] = [[] for _ in SCORE_BANDS]
    for sentence, doc, wanted in zip(sentences, docs, gold.values(), strict=True):
        own = [fact for fact in facts(doc) if fact.subject]
        each = precisions(wanted, [sentence.extraction(*fact.as_text()) for fact in own])
        for fact, precision in zip(own, each, strict=True):
            by_score[bisect_right(SCORE_BANDS, fact.score) - 1].append(100 * precision)
    return {
        "facts": scored(found),
        "triples": scored(map(_triple_texts, docs)),
        "speed": speed,
        "by_score": [[len(band), fmean(band)] for band in by_score],
    }


def report(run: Run) -> None:
    """The test file is scored too, if it is there."""
    rows = []
    for split in ("test", "dev"):
        if (file := run.data / "carb" / f"{split}.tsv").exists() or split == "dev":
            result = run.measure(f"carb_{split}", scores, file)
            rows.append([f"`facts`, {split}", *result["facts"], f"{result['speed']:,.0f}"])
            rows.append([f"`triples`, {split}", *result["triples"], ""])
    write_table(ACCURACY_PAGE, "carb", ["CaRB", "Precision", "Recall", "F1", "Sentences/s"], rows)
    counts, means = zip(*result["by_score"], strict=True)
    header = ["`score` from", *map(str, SCORE_BANDS)]
    write_table(ACCURACY_PAGE, "scores", header, [["Facts", *counts], ["Precision", *means]])
