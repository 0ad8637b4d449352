"""Rewrite the text that the teacher has labelled, as `convert` rewrites the gold.

The teacher is far surer of a whole sentence than of a terse line, and the text has many times
the treebanks' vocabulary.
"""

import gc
import sys
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from random import Random

import numpy as np
import spacy
from spacy.util import minibatch
from spacy.vocab import Vocab

from spacy_chunkers.arrays import offsets_of

from ..distil.encode import encode
from ..distil.parts import Part, load, load_part, merge
from . import everyday
from .inflection import Verbs
from .recipe import RECIPE
from .rewriting import Rewriter
from .sentences import UNSURE, Sentence, Word, chunked, to_doc

TERSE = {
    **{"headline": 100_000, "caption": 25_000, "command": 100_000},
    **{"title": 150_000, "compound": 130_000},
}
NEIGHBOURS = {"time": 9000, "unmarked": 5000, "object": 4000, "naming": 5000, "natural": 3000}
_LISTED_HEADLINES, _LISTED_CAPTIONS = 30_000, 6000
#: These lines are few, so they are typed this many times over.
_LISTED_COPIES = {"listed_command": 3, "listed_compound": 12, "listed_lone": 3}
#: A chunk is used if the teacher gives each of its tags this chance, and a verb if it is seen
#: this often.
_SURE, _LEAST_VERB_COUNT = 0.7, 2
_LINES_AT_ONCE = 5000


def shorten(work: Path) -> None:
    path = work / "parts" / "made.bin"
    if path.exists():
        return
    gc.disable()  # it would walk millions of words again and again, and find nothing
    names = sorted(path.stem for path in (work / "parts").glob("text_*.bin"))
    texts = [(load_part(work, name), load(work / "labels" / f"{name}.bin")) for name in names]
    counts = sum((_base_forms(*text) for text in texts), Counter())
    verbs = Verbs(verb for verb, count in counts.items() if count >= _LEAST_VERB_COUNT)
    rewriter = Rewriter(verbs, seed=1)
    for text in texts:
        rewriter.read(_labelled_sentences(*text))
    lines = _terse_lines(rewriter) + rewriter.sample(NEIGHBOURS)
    gc.enable()
    gc.freeze()
    part = _encoded(lines, spacy.blank("en").vocab)
    part.save(path)
    print(f"made: {len(lines):,} lines, {len(part.tokens):,} tokens", flush=True)


def _terse_lines(rewriter: Rewriter) -> list[Sentence]:
    """Those of the text, and those that everyday.toml gives."""
    random = Random(0)
    models, titles = (rewriter.sample({kind: _LISTED_HEADLINES}) for kind in ("headline", "title"))
    listed = {
        "listed_headline": map(partial(everyday.headline, random=random), models, titles),
        "listed_caption": (everyday.caption(random) for _ in range(_LISTED_CAPTIONS)),
        "listed_command": everyday.commands(),
        "listed_compound": everyday.compounds(),
        "listed_lone": everyday.lone_phrases(),
    }
    for kind, made in listed.items():
        rewriter.add((kind, line) for line in made)
    lines = rewriter.terse_sample(TERSE)
    for kind in listed:
        for _ in range(_LISTED_COPIES.get(kind, 1)):
            lines += rewriter.terse_sample({kind: sys.maxsize})
    return lines


def _encoded(lines: list[Sentence], vocab: Vocab) -> Part:
    batches = (
        [to_doc(line, vocab) for line in batch] for batch in minibatch(lines, _LINES_AT_ONCE)
    )
    return merge([encode(RECIPE, docs, has_chunks=True, has_tags=True) for docs in batches])


def _base_forms(part: Part, labels: dict) -> Counter[str]:
    is_base = labels["class_tags"][:, 0] == RECIPE.word_classes.index(("VB", "VERB"))
    words = (part.words[token] for token in part.tokens[is_base].tolist())
    return Counter(word.lower() for word in words if word.isalpha() and len(word) > 1)


def _labelled_sentences(part: Part, labels: dict) -> Iterator[Sentence]:
    spans = RECIPE.scheme.decode(labels["chunk_tags"][:, 0], part.offsets)
    doubts_before = offsets_of(labels["chunk_chances"][:, 0] < _SURE)
    is_sure = doubts_before[spans.start] == doubts_before[spans.end]
    names = np.where(is_sure, np.array(RECIPE.labels)[spans.label], UNSURE).tolist()
    triples = list(zip(spans.start.tolist(), spans.end.tolist(), names, strict=True))
    spaces = np.append(~part.touches_previous[1:], True).tolist()
    tokens, classes = part.tokens.tolist(), labels["class_tags"][:, 0].tolist()
    offsets, first_spans = part.offsets.tolist(), spans.start.searchsorted(part.offsets).tolist()
    for number, (start, end) in enumerate(zip(offsets, offsets[1:], strict=False)):
        words = [
            Word(part.words[tokens[i]], *RECIPE.word_classes[classes[i]], spaces[i])
            for i in range(start, end)
        ]
        own = triples[first_spans[number] : first_spans[number + 1]]
        yield chunked(words, [(first - start, last - start, name) for first, last, name in own])
