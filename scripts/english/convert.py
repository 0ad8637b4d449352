"""Turn the corpora into natural text on spaCy's tokens."""

import gc
import gzip
import math
import re
import sys
from collections.abc import Callable, Iterable
from functools import cache, partial
from itertools import filterfalse
from pathlib import Path
from random import Random

import numpy as np
import spacy
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import minibatch

from spacy_chunkers.formats.inputs.files import list_files
from spacy_chunkers.gold.running_text import detokenize, retokenize
from spacy_chunkers.pipeline.reading.align import character_edges

from ..distil.encode import encode
from ..distil.parts import Part, load_part, merge
from . import everyday, sources, stops, variants
from .inflection import Verbs
from .recipe import RECIPE
from .rewriting import Rewriter, unseen_lines
from .sentences import Sentence, from_doc, lower_cased, to_doc, words_of

#: The sentences that the tests check, which must not be learned.
_TEST_SENTENCES = re.compile("quick brown fox", re.IGNORECASE)
_INFORMAL_SHARE, _HASHTAG_SHARE, _ETC_SHARE = 0.08, 0.05, 0.03
#: The most lines of each kind.
_TERSE = {
    **{"headline": 9000, "caption": 2000, "command": 7000, "listed": 1500},
    **{"title": 10_000, "compound": 5000, "lone": 3000},
}
_NEIGHBOURS = {"time": 800, "unmarked": 400, "object": 400, "naming": 500, "natural": 300}
_SWAPPED_COPIES = _COMMAND_COPIES = 3
#: The teacher reads every so-manieth sentence of these parts.
_SAMPLED = {"craft": 6, "masc_lower": 12, "news_unsplit": 8}
#: The most words that are taken of the genres that repeat themselves.
_MOST_WORDS = {
    **{"commands": 300_000, "dialogue": 350_000, "everyday": 550_000},
    **{"medicine": 350_000, "reviews": 350_000, "textbooks": 600_000},
}
#: Every line with this number's multiple keeps its hyphenated words whole, as CoNLL files do.
_UNSPLIT_EVERY = 12
_LINES_AT_ONCE = 5000


def convert(data: Path, work: Path) -> None:
    gc.set_threshold(100_000, 1000)  # the collector otherwise walks all the Docs again and again
    nlp = spacy.blank("en")
    nlp.tokenizer.max_cache_size = 500_000
    makers = _gold_makers(data, nlp)
    makers["samples"] = partial(_samples, work)
    for file in sorted((data / "text").glob("*.txt.gz")):
        genre = file.name.split(".")[0]
        makers[f"text_{genre}"] = partial(_text_part, file, nlp, _MOST_WORDS.get(genre, math.inf))
    for name, make in makers.items():
        path = work / "parts" / f"{name}.bin"
        if not path.exists():
            part = make()
            part.save(path)
            print(f"{name}: {len(part.tokens):,} tokens", flush=True)


def _samples(work: Path) -> Part:
    parts = ((load_part(work, name), step) for name, step in _SAMPLED.items())
    return merge([part.select(np.arange(0, len(part.offsets) - 1, step)) for part, step in parts])


def _gold_makers(data: Path, nlp: Language) -> dict[str, Callable[[], Part]]:
    treebank_news, held_news = sources.news(data, nlp.vocab)
    masc_files, held_masc = sources.masc_files(data)
    craft_files, held_craft = sources.craft_files(data)
    files = {
        "masc": masc_files,
        "craft": craft_files,
        "gum": list_files(data / "treebanks" / "gum"),
    }

    @cache
    def gold(name: str) -> list[Sentence]:
        docs = treebank_news if name == "news" else sources.read_trees(files[name], nlp.vocab)
        return [variants.with_etc_outside(from_doc(detokenize(doc))) for doc in docs]

    @cache
    def swapper() -> variants.WordSwapper:
        return variants.WordSwapper([*gold("news"), *gold("masc")])

    @cache
    def rewriter(*names: str) -> Rewriter:
        words = (word for name in ("news", *files) for s in gold(name) for word in words_of(s))
        made = Rewriter(Verbs(word.text.lower() for word in words if word.tag == "VB"), seed=0)
        for name in names:
            made.read(gold(name))
        return made

    def docs(sentences: Iterable[Sentence]) -> list[Doc]:
        return [to_doc(sentence, nlp.vocab) for sentence in sentences]

    def encoded(natural: Iterable[Doc], *, has_tags: bool = True) -> Part:
        return encode(
            RECIPE, [_retokenized(d, nlp) for d in natural], has_chunks=True, has_tags=has_tags
        )

    def part(sentences: Iterable[Sentence], *, has_tags: bool = True) -> Part:
        return encoded(docs(sentences), has_tags=has_tags)

    def held(files: list[Path]) -> Part:
        return encoded(map(detokenize, sources.read_trees(files, nlp.vocab)))

    def half_closed(name: str) -> Part:
        sentences = list(gold(name))
        sentences[::2] = map(variants.with_slashes_closed, sentences[::2])
        return part(sentences)

    def informal() -> Part:
        random = Random(0)
        changes = {
            variants.informal: _INFORMAL_SHARE,
            swapper().with_hashtags: _HASHTAG_SHARE,
            swapper().with_etc: _ETC_SHARE,
        }
        sentences = [
            change(sentence, random)
            for sentence in gold("masc")
            for change, share in changes.items()
            if random.random() < share
        ]
        sentences[::3] = map(lower_cased, sentences[::3])
        return part(sentences)

    def swapped() -> Part:
        random, news = Random(0), gold("news") * _SWAPPED_COPIES
        return part((swapper().swapped(sentence, random) for sentence in news), has_tags=False)

    def terse() -> Part:
        made = rewriter(*files)
        made.add(("listed", line) for line in everyday.commands())
        made.add(("lone", line) for line in everyday.lone_phrases())
        return part(made.terse_sample(_TERSE))

    def listed() -> Part:
        made = Rewriter(Verbs(()), seed=0)
        made.add(("lone", line) for line in (*everyday.lone_phrases(), *everyday.compounds()))
        made.add(("listed", line) for line in everyday.commands())
        kinds = ["lone", *["listed"] * _COMMAND_COPIES]
        copies = (made.terse_sample({kind: sys.maxsize}) for kind in kinds)
        return part(line for copy in copies for line in copy)

    # CoNLL-2000's tags are a tagger's output, so they are not learned.
    return {
        "news": lambda: part(gold("news"), has_tags=False),
        "news_lower": lambda: part(map(lower_cased, gold("news")), has_tags=False),
        "news_unsplit": lambda: encode(RECIPE, docs(gold("news")), has_chunks=True, has_tags=False),
        "news_swapped": swapped,
        "news_terse": lambda: part(rewriter("news").terse_sample(_TERSE), has_tags=False),
        "masc": lambda: half_closed("masc"),
        "masc_lower": lambda: part(map(lower_cased, gold("masc"))),
        "masc_informal": informal,
        "craft": lambda: half_closed("craft"),
        "gum": lambda: part(gold("gum")),
        "trees_terse": terse,
        "trees_neighbours": lambda: part(rewriter(*files).sample(_NEIGHBOURS)),
        "stops": lambda: part(stops.varied([*gold("news"), *gold("masc")]), has_tags=False),
        "listed": listed,
        "held_news": lambda: encoded(map(detokenize, held_news), has_tags=False),
        "held_masc": lambda: held(held_masc),
        "held_craft": lambda: held(held_craft),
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


def _text_part(file: Path, nlp: Language, most_words: float) -> Part:
    """Where the file has more words than wanted, its lines are drawn at random."""
    with gzip.open(file, "rt", encoding="utf-8") as stream:
        lines = [line.strip() for line in stream if not _TEST_SENTENCES.search(line)]
    lines = list(filterfalse(unseen_lines(), lines))
    share, random = most_words / sum(line.count(" ") + 1 for line in lines), Random(0)
    lines = [line for line in lines if random.random() < share]
    parts = []
    for batch in minibatch(filter(None, lines), _LINES_AT_ONCE):
        docs = list(nlp.pipe(batch))
        docs[::_UNSPLIT_EVERY] = map(_unsplit, docs[::_UNSPLIT_EVERY])
        parts.append(encode(RECIPE, docs, has_chunks=False, has_tags=False))
    return merge(parts).cut_into_sentences()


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
