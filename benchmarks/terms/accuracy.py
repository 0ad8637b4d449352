"""Terms against those that the treebanks imply, and keys against the treebanks' lemmas."""

import gzip
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import spacy

from spacy_chunkers import bundles, extract
from spacy_chunkers.extraction.terms.keys import keys_for
from spacy_chunkers.languages.profiles import profile_for
from spacy_chunkers.treebanks.ud_chunks import Word, chunks_by_head

from ..english.downstream import PUD
from ..harness import ACCURACY_PAGE, Result, Run, write_table
from ..languages.accuracy import read

#: The languages whose genitives have a linking word. In others, only a model could join them.
TERM_LANGUAGES = ("es", "fr", "it", "pt")
_OPENERS = ("DET", "NUM", "PRON", "PUNCT")
_DEPENDS = ("nmod", "flat", "compound")


def _opens(words: list[Word], token: int, head: int) -> bool:
    """A word before a determiner opens a phrase too: `tous les`, and the partitive `de la`."""
    precedes_a_determiner = token < head and words[token + 1].pos == "DET"
    return words[token].pos in _OPENERS or precedes_a_determiner


def gold_terms(words: list[Word], linking_words: set[str]) -> list[tuple[int, int]]:
    """Noun chunks headed by a noun or a name, without their opening words, and joined.

    One continues through the next if that depends on it, and either nothing stands between
    them, or one linking word does and the second has no determiner.
    """
    terms: list[tuple[int, int]] = []
    for head, (start, end, label) in sorted(chunks_by_head(words).items()):
        if label != "NP" or words[head].pos not in ("NOUN", "PROPN"):
            continue
        first = next(token for token in range(start, end) if not _opens(words, token, head))
        earlier_start, earlier_end = terms[-1] if terms else (0, 0)
        depends = (
            words[head].relation in _DEPENDS and earlier_start <= words[head].head < earlier_end
        )
        link = words[start - 1].form.lower().replace("’", "'")
        is_linked = start == earlier_end + 1 and link in linking_words and words[start].pos != "DET"
        if depends and (is_linked or start == earlier_end):
            terms[-1] = earlier_start, end
        else:
            terms.append((first, end))
    return terms


def terms(run: Run, lang: str) -> Result:
    """From each sentence's text, by character offsets."""
    gold = read(run, spacy.blank(lang), "train" if run.dev else "test")
    links = set(profile_for(lang).term_rules.linking_words)
    expected = {
        (record, doc[start:end].start_char, doc[start:end].end_char)
        for record, (doc, words) in enumerate(zip(*gold, strict=True))
        for start, end in gold_terms(words, links)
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
    found = {lang: run.measure(f"terms_{lang}", terms, lang) for lang in TERM_LANGUAGES}
    rows = [[f"`{lang}`", one["terms"]] for lang, one in found.items()]
    write_table(ACCURACY_PAGE, "terms", ["Language", "F1"], rows)
    found = {lang: run.measure(f"keys_{lang}", keys, lang) for lang in bundles.all_languages()}
    rows = [
        [name, *(f"{one[field]:.1f}" for one in found.values())]
        for name, field in (("Lower case", "lower"), ("Keys", "keys"))
    ]
    write_table(ACCURACY_PAGE, "keys", ["", *found], rows)
