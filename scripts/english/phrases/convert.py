"""Step 1: the gold's phrases, verbs, subjects and objects, on spaCy's tokens."""

import gc
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np
import spacy
from spacy.language import Language
from spacy.tokens import Doc

from spacy_chunkers.arrays import offsets_of
from spacy_chunkers.formats.inputs.files import list_files
from spacy_chunkers.learners.english_phrases.outputs import LABELS, VerbPart
from spacy_chunkers.pipeline.reading.align import character_edges

from ...distil.encode import encode
from .. import sources
from ..recipe import RECIPE
from .gold import GoldSentence, from_clauses, from_trees
from .targets import Targets, join_targets, path_of, save_labelled

#: Every sentence of MASC with this number's multiple is also learned as if typed in haste.
_HASTY_EVERY = 4
#: The teacher reads every so-manieth sentence of CRAFT.
_SAMPLED_EVERY = 4


def convert(data: Path, work: Path) -> None:
    gc.set_threshold(100_000, 1000)  # the collector otherwise walks all the Docs again and again
    nlp = spacy.blank("en")
    for name, sentences in _sources(data, nlp).items():
        if not path_of(work, name).exists():
            docs, targets = zip(*(_tokenized(gold, nlp) for gold in sentences), strict=True)
            part = encode(RECIPE, docs, has_chunks=False, has_tags=False)
            part.offsets = offsets_of(list(map(len, docs)))  # the gold's sentences, and no others
            save_labelled(path_of(work, name), part, join_targets(targets))
            print(f"{name}: {len(part.tokens):,} tokens", flush=True)


def _sources(data: Path, nlp: Language) -> dict[str, Iterator[GoldSentence]]:
    def trees(files: list[Path], *, has_traces: bool = True) -> Iterator[GoldSentence]:
        return from_trees(sources.clean_trees(files), nlp.vocab, has_traces=has_traces)

    masc, held_masc = sources.masc_files(data)
    craft, held_craft = sources.craft_files(data)
    return {
        "news": from_clauses(data / "conll2001" / "train3", nlp.vocab),
        "masc": trees(masc),
        "masc_hasty": map(_hasty, islice(trees(masc), 0, None, _HASTY_EVERY)),
        "craft": trees(craft),
        "craft_sample": islice(trees(craft), 0, None, _SAMPLED_EVERY),
        "gum": trees(list_files(data / "treebanks" / "gum"), has_traces=False),
        "held_masc": trees(held_masc),
        "held_craft": trees(held_craft),
    }


def _hasty(gold: GoldSentence) -> GoldSentence:
    """With no final mark, and in lower case if its length is even."""
    doc = gold.doc
    tokens = doc[:-1] if len(doc) > 1 and doc[-1].tag_ == "." else doc[:]
    words = [token.text if len(doc) % 2 else token.lower_ for token in tokens]
    return gold.cut_to(Doc(doc.vocab, words, [bool(token.whitespace_) for token in tokens]))


def _tokenized(gold: GoldSentence, nlp: Language) -> tuple[Doc, Targets]:
    """What starts or ends inside one of spaCy's tokens grows to cover it."""
    doc = nlp.make_doc(gold.doc.text)
    old_edges, new_edges = character_edges(gold.doc, doc)
    start_of = new_edges.searchsorted(old_edges, side="right") - 1
    end_of = new_edges.searchsorted(old_edges, side="left")
    rows = {
        (start_of[start], end_of[end], LABELS.index(label)) for start, end, label in gold.phrases
    }
    targets = Targets.of_phrases(np.array(sorted(rows), np.int64), len(doc))
    if gold.predicates is None:
        targets.has_all_labels[:] = False
        return doc, targets
    targets.verb_parts[:] = VerbPart.NONE
    for predicate in gold.predicates:
        verb = start_of[predicate.verb]
        targets.verb_parts[start_of[predicate.start] : verb] = VerbPart.BEFORE
        targets.verb_parts[verb : end_of[predicate.end]] = VerbPart.AFTER
    for predicate in gold.predicates:
        verb = start_of[predicate.verb]
        targets.verb_parts[verb] = VerbPart.MAIN
        targets.has_arguments[verb] = gold.has_arguments
        heads = (predicate.subject, predicate.object)
        targets.arguments[verb] = [0 if head is None else start_of[head] - verb for head in heads]
    return doc, targets
