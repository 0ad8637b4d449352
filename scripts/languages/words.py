"""Each language's word lists, for lines and for repairs, from its text and its tags."""

import re
from collections import Counter
from pathlib import Path

import numpy as np
import spacy

from spacy_chunkers import storage
from spacy_chunkers.bundles.languages import words_file
from spacy_chunkers.bundles.languages.counted_words import SHORTEST_PART, word_key
from spacy_chunkers.bundles.lexicon import LETTER
from spacy_chunkers.languages.profiles import profile_for

from ..distil.parts import NO_GOLD, load, merge
from .convert import language_folders
from .labelled import with_labels
from .recipe import BASE, TAGS
from .text import lines_of, text_files

_WORD = re.compile(rf"{LETTER}+(?:-{LETTER}+)*")
_SUSPENDED = re.compile(r"[^\W\d_]{2}- ([^\W\d_]+) [^\W\d_]")
_MOST_WORDS = 40_000
#: A conjunction follows a suspended hyphen if it does so in this share of all such cases.
_SUSPENDED_SHARE = 0.08
#: A part is written with a hyphen if so many words have it so, and no more have it without.
_LEAST_HYPHENATED = 3
#: A line is broken between the parts of a closed compound about one time in so many.
_BREAKS_PER_COMPOUND = 8
#: A word has a tag if it has it this often, and in this share of its uses.
_LEAST_TAGGED, _TAG_SHARE = 15, 0.9
_MARKS_THAT_NEED_MORE = ", - ‐ – — / & ( [ ، 、 ， （ 「 『 《".split()  # noqa: SIM905
#: No phrase ends in a word with one of these tags, but in the languages that have postpositions.
_LEADING_TAGS = ("ADP", "CCONJ", "SCONJ", "DET")
_POSTPOSITIONS = ("fi", "hu", "ko", "tr")


def whole_text(folder: Path) -> str:
    return "\n".join(line for file in text_files(folder) for line in lines_of(file))


def words_in(text: str) -> list[str]:
    """The runs of letters, as written, with any hyphens inside them."""
    return _WORD.findall(text)


def _words_with_tags(work: Path, lang: str, *groups: tuple[str, ...]) -> list[set[str]]:
    """For each group of tags, the words that nearly always have one of them."""
    names = sorted(load(work / "sizes" / f"{lang}.bin"))
    whole = merge([with_labels(work, name) for name in names])
    assert (whole.word_classes != NO_GOLD).all()
    words, of_word = np.unique([word.lower() for word in whole.words], return_inverse=True)
    counts = np.zeros((len(words), len(TAGS)))
    tag_of_class = np.array([TAGS.index(tag) for tag, _ in BASE.word_classes])
    np.add.at(counts, (of_word[whole.tokens], tag_of_class[whole.word_classes]), 1)
    least = np.maximum(_LEAST_TAGGED, _TAG_SHARE * counts.sum(axis=1))
    return [
        set(words[counts[:, list(map(TAGS.index, tags))].sum(axis=1) >= least].tolist())
        for tags in groups
    ]


def _hyphen_habits(words: Counter[str], known: set[str]) -> dict:
    """Where words that are not known are likely to have a hyphen."""
    pairs = [parts for word in words if len(parts := word.split("-")) == 2]
    before, after = Counter(first for first, _ in pairs), Counter(second for _, second in pairs)
    closed_before, closed_after, n_closed = Counter(), Counter(), 0
    for word in (word for word in words.keys() - known if "-" not in word):
        for first, second in ((word[:cut], word[cut:]) for cut in range(1, len(word))):
            closed_before[first] += first in before and second in known
            closed_after[second] += second in after and first in known
            are_long = min(len(first), len(second)) >= SHORTEST_PART
            n_closed += are_long and first in known and second in known
    n_open = sum(
        min(map(len, parts)) >= SHORTEST_PART and known.issuperset(parts)
        for parts in pairs
        if "-".join(parts) not in known
    )

    def usual(hyphenated: Counter[str], closed: Counter[str]) -> list[str]:
        return sorted(
            part
            for part, count in hyphenated.items()
            if count >= max(_LEAST_HYPHENATED, closed[part])
        )

    return {
        "before_hyphens": usual(before, closed_before),
        "after_hyphens": usual(after, closed_after),
        "closes_compounds": n_closed > _BREAKS_PER_COMPOUND * n_open,
    }


def _word_lists(folder: Path, work: Path) -> storage.State:
    profile = profile_for(folder.name)
    text = whole_text(folder)
    units = words_in(text) if profile.has_spaces else filter(str.isalpha, text)
    words = Counter(map(str.lower, units))
    known = {
        word
        for word, count in words.most_common(_MOST_WORDS)
        if count > 1 and count >= words[word.replace("-", "")]
    }
    keys = np.unique(list(map(word_key, known)))
    leading_tags = ("CCONJ", "DET") if folder.name in _POSTPOSITIONS else _LEADING_TAGS
    conjunctions, leading, auxiliaries = _words_with_tags(
        work, folder.name, ("CCONJ",), leading_tags, ("AUX",)
    )
    habits = _hyphen_habits(words, known)
    suspended = Counter(_SUSPENDED.findall(text))
    least = _SUSPENDED_SHARE * sum(suspended[word] for word in conjunctions)
    after_suspended = {
        word for word in conjunctions if habits["closes_compounds"] and suspended[word] > least
    }
    stop_words = spacy.util.get_lang_class(folder.name).Defaults.stop_words
    return habits | {
        "known": storage.to_planes(np.diff(keys, prepend=0).astype(np.uint32)),
        # A word that occurs twice would not be known without one of its own occurrences.
        "known_share": sum(words[word] for word in known if words[word] > 2) / words.total(),
        "has_spaces": profile.has_spaces,
        "after_suspended_hyphens": sorted(after_suspended),
        "line_words": {
            "stop_words": sorted({*stop_words, *leading}),
            "need_more": sorted([*leading, *_MARKS_THAT_NEED_MORE]),
            "of_clauses": sorted(auxiliaries),
        },
    }


def write_words(data: Path, work: Path, bundle: Path) -> None:
    for folder in language_folders(data):
        state = _word_lists(folder, work)
        with storage.atomic_write(bundle / words_file(folder.name)) as file:
            file.write(storage.pack(state, storage.FORMAT_VERSION))
