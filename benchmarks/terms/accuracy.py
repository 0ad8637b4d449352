"""Terms against those that the treebanks imply, and keys against the treebanks' lemmas."""

import gzip
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from spacy.tokens import Doc

from scripts.languages.terms import gold_terms
from spacy_chunkers import extract
from spacy_chunkers.extraction.terms.keys import keys_for
from spacy_chunkers.languages.profiles import profile_for
from spacy_chunkers.pipeline.tokenizer import blank
from spacy_chunkers.treebanks.ud_chunks import Word

from ..english.downstream import PUD
from ..harness import ACCURACY_PAGE, Result, Run, write_table
from ..languages.accuracy import LANGUAGES, read

#: The treebanks of the other languages come without lemmas.
_KEY_LANGUAGES = "cs da de en es fr it nb nl pl pt ro ru sv uk".split()  # noqa: SIM905
_COLUMNS = 3


def _as_written(words: list[Word], doc: Doc) -> list[Word]:
    """A contraction has the form of one of its words, but `au` is not the linking word `à`."""
    return [word._replace(form=token.text) for word, token in zip(words, doc, strict=True)]


def terms(run: Run, lang: str) -> Result:
    """From each sentence's text, by character offsets."""
    gold = read(run, blank(lang), "train" if run.dev else "test")
    links = set(profile_for(lang).term_rules.linking_words)
    expected = {
        (record, doc[start:end].start_char, doc[start:end].end_char)
        for record, (doc, words) in enumerate(zip(*gold, strict=True))
        for start, end in gold_terms(_as_written(words, doc), links).extents
    }
    rows = extract([doc.text for doc in gold.docs], "terms", lang=lang, progress=False)
    found = set(zip(rows["record"], rows["start"], rows["end"], strict=True))
    return {"terms": 200 * len(found & expected) / (len(found) + len(expected))}


def _nouns(path: Path) -> Iterator[tuple[str, str, bool]]:
    """Each common noun's spelling and lemma in lower case, and whether it is plural."""
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as file:
        for row in (line.split("\t") for line in file):
            if len(row) == 10 and row[3] == "NOUN" and row[1].isalpha() and row[2] != "_":
                yield row[1].lower(), row[2].lower(), "Number=Plur" in row[5]


def b_cubed(found: list[str], expected: list[str]) -> float:
    """The F1 of two ways to group the same items (Bagga & Baldwin 1998)."""
    pairs = Counter(zip(found, expected, strict=True))
    of_found, of_expected = Counter(found), Counter(expected)
    precision = sum(n * n / of_found[ours] for (ours, _), n in pairs.items()) / len(found)
    recall = sum(n * n / of_expected[gold] for (_, gold), n in pairs.items()) / len(found)
    return 200 * precision * recall / (precision + recall)


def keys(run: Run, lang: str) -> Result:
    """Over the distinct spellings of common nouns, each with its commonest lemma."""
    folder = run.data / "languages" / lang / ("train" if run.dev else "test")
    paths = [run.data / PUD] if lang == "en" else sorted(folder.glob("*.conllu*"))
    commonest: dict[str, tuple[str, bool]] = {}
    for (form, *reading), _ in Counter(n for path in paths for n in _nouns(path)).most_common():
        commonest.setdefault(form, tuple(reading))
    rules, lemma = profile_for(lang).term_rules, keys_for(lang).lemma
    found = [
        lemma(form, rules.capitalizes_nouns)
        if is_plural or not rules.inflects_only_plurals
        else form
        for form, (_, is_plural) in commonest.items()
    ]
    expected = [gold for gold, _ in commonest.values()]
    return {"lower": b_cubed(list(commonest), expected), "keys": b_cubed(found, expected)}


def report(run: Run) -> None:
    found = {lang: run.measure(f"terms_{lang}", terms, lang) for lang in LANGUAGES}
    cells = [cell for lang, one in found.items() for cell in (f"`{lang}`", one["terms"])]
    rows = [cells[at : at + 2 * _COLUMNS] for at in range(0, len(cells), 2 * _COLUMNS)]
    write_table(ACCURACY_PAGE, "terms", ["Language", "F1"] * _COLUMNS, rows)
    found = {lang: run.measure(f"keys_{lang}", keys, lang) for lang in _KEY_LANGUAGES}
    rows = [
        [name, *(f"{one[field]:.1f}" for one in found.values())]
        for name, field in (("Lower case", "lower"), ("Keys", "keys"))
    ]
    write_table(ACCURACY_PAGE, "keys", ["", *found], rows)
