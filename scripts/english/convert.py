"""Step 1: turn the corpora into natural text on spaCy's tokens."""

import gc
import gzip
import re
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from random import Random

import numpy as np
import spacy
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import minibatch

from spacy_chunkers.corpus.running_text import detokenize, retokenize
from spacy_chunkers.fileio.files import list_files
from spacy_chunkers.pipeline.align import character_edges

from . import sources, variants
from .encode import encode
from .parts import Part, merge

#: The sentences that the tests check, which must not be learned.
_TEST_SENTENCES = re.compile("quick brown fox", re.IGNORECASE)
_INFORMAL_SHARE = 0.08
_SWAPPED_COPIES = 3
#: Every line with this number's multiple keeps its hyphenated words whole, as CoNLL files do.
_UNSPLIT_EVERY = 12
_LINES_AT_ONCE = 5000
_LONGEST_ABBREVIATION = 3


def convert(data: Path, work: Path) -> None:
    gc.set_threshold(100_000)  # the collector otherwise walks all the Docs again and again
    nlp = spacy.blank("en")
    nlp.tokenizer.max_cache_size = 500_000
    makers = _gold_makers(data, nlp)
    for file in sorted((data / "text").glob("*.txt.gz")):
        makers[f"text_{file.name.split('.')[0]}"] = lambda file=file: _text(file, nlp)
    for name, make in makers.items():
        path = work / "parts" / f"{name}.bin"
        if not path.exists():
            part = make()
            part.save(path)
            print(f"{name}: {len(part.tokens):,} tokens", flush=True)


def _gold_makers(data: Path, nlp: Language) -> dict[str, Callable[[], Part]]:
    treebank_news, held_news = sources.news(data, nlp.vocab)
    masc_files, held_masc = sources.masc_files(data)
    craft_files, held_craft = sources.craft_files(data)
    news = list(map(detokenize, treebank_news))

    def natural(files: list[Path]) -> list[Doc]:
        return list(map(detokenize, sources.read_trees(files, nlp.vocab)))

    @cache
    def masc() -> list[Doc]:
        return natural(masc_files)

    def part(docs: Iterable[Doc], *, has_tags: bool = True) -> Part:
        return encode([_retokenized(doc, nlp) for doc in docs], has_chunks=True, has_tags=has_tags)

    def informal() -> Part:
        random = Random(0)
        chosen = [doc for doc in masc() if random.random() < _INFORMAL_SHARE]
        docs = [variants.informal(doc, random) for doc in chosen]
        return part(variants.lower_cased(doc) if i % 3 == 0 else doc for i, doc in enumerate(docs))

    def swapped() -> Part:
        random, swapper = Random(0), variants.WordSwapper([*news, *masc()])
        docs = (swapper.swapped(doc, random) for _ in range(_SWAPPED_COPIES) for doc in news)
        return part(docs, has_tags=False)

    # CoNLL-2000's tags are a tagger's output, so they are not learned.
    return {
        "news": lambda: part(news, has_tags=False),
        "news_lower": lambda: part(map(variants.lower_cased, news), has_tags=False),
        "news_unsplit": lambda: encode(news, has_chunks=True, has_tags=False),
        "masc": lambda: part(masc()),
        "masc_lower": lambda: part(map(variants.lower_cased, masc())),
        "masc_informal": informal,
        "craft": lambda: part(natural(craft_files)),
        "gum": lambda: part(natural(list_files(data / "treebanks" / "gum"))),
        "held_news": lambda: part(map(detokenize, held_news), has_tags=False),
        "held_masc": lambda: part(natural(held_masc)),
        "held_craft": lambda: part(natural(held_craft)),
        "news_swapped": swapped,
    }


def _retokenized(doc: Doc, nlp: Language) -> Doc:
    """The pieces of a split word, hyphens aside, get no tag: the whole word's may not suit them."""
    new = retokenize(doc, nlp)
    if len(new) != len(doc):
        old_edges, new_edges = character_edges(doc, new)
        is_old = np.isin(new_edges, old_edges)
        for piece in np.flatnonzero(~(is_old[:-1] & is_old[1:])).tolist():
            if new[piece].tag_ != "HYPH":
                new[piece].tag_ = ""
    return new


def _text(file: Path, nlp: Language) -> Part:
    with gzip.open(file, "rt", encoding="utf-8") as stream:
        lines = [line.strip() for line in stream if not _TEST_SENTENCES.search(line)]
    parts = []
    for batch in minibatch(filter(None, lines), _LINES_AT_ONCE):
        docs = list(nlp.pipe(batch))
        docs[::_UNSPLIT_EVERY] = map(_unsplit, docs[::_UNSPLIT_EVERY])
        parts.append(encode(docs, has_chunks=False, has_tags=False))
    return _cut_into_sentences(merge(parts))


def _unsplit(doc: Doc) -> Doc:
    words, spaces = [], []
    for token in doc:
        touches = bool(words) and not spaces[-1]
        if touches and (token.text == "-" or (words[-1].endswith("-") and token.is_alpha)):
            words[-1] += token.text
            spaces[-1] = bool(token.whitespace_)
        else:
            words.append(token.text)
            spaces.append(bool(token.whitespace_))
    return Doc(doc.vocab, words=words, spaces=spaces)


def _cut_into_sentences(part: Part) -> Part:
    """Cut after a final mark and a space, where it is not likely to end an abbreviation."""

    def holds(test: Callable[[str], bool]) -> np.ndarray:
        return np.array(list(map(test, part.words)))[part.tokens]

    is_final = holds(lambda word: word in (".", "!", "?"))
    is_long = holds(lambda word: len(word) > _LONGEST_ABBREVIATION and word.isalpha())
    is_capital = holds(lambda word: word[0].isupper())
    is_start = is_final[1:-1] & ~part.touches_previous[2:] & (is_capital[2:] | is_long[:-2])
    part.offsets = np.union1d(part.offsets, np.flatnonzero(is_start) + 2)
    return part
