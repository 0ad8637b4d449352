"""A treebank's sentences as natural text on spaCy's tokens, with chunks, tags and heads."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc

from spacy_chunkers.errors import ChunkerError
from spacy_chunkers.formats.conllu import Sentence, read_sentences, sentence_to_doc
from spacy_chunkers.formats.inputs.source import Source
from spacy_chunkers.gold.running_text import retokenize
from spacy_chunkers.pipeline.reading.align import character_edges
from spacy_chunkers.treebanks.ud_chunks import chunks_by_head

from ..distil.encode import encode
from ..distil.parts import Part
from .recipe import BASE, TAGS


def sentences_in(files: Iterable[Path]) -> Iterator[Sentence]:
    for file in files:
        for item in read_sentences(Source(file)):
            if isinstance(item, ChunkerError):
                print(f"Left out: {item}", flush=True)
            else:
                yield item[1]


def _word_classes(sentence: Sentence, treebanks: Doc, natural: Doc) -> list[int]:
    """A chunk's head passes its class on to the token in which its first letter is."""
    words = sentence.surface_words()
    old_edges, new_edges = character_edges(treebanks, natural)
    classes = [TAGS.index(token.pos_) if token.pos_ in TAGS else 0 for token in natural]
    for head in sorted(chunks_by_head(words), reverse=True):
        letters = "".join(treebanks[head].text.split())
        first_letter = next((at for at, letter in enumerate(letters) if letter.isalnum()), 0)
        token = np.searchsorted(new_edges, old_edges[head] + first_letter, side="right") - 1
        if words[head].pos in TAGS:
            classes[token] = len(TAGS) + TAGS.index(words[head].pos)
    return [found for found, token in zip(classes, natural, strict=True) if not token.is_space]


def gold_part(sentences: Iterable[Sentence], nlp: Language) -> Part:
    docs, classes = [], []
    for sentence in sentences:
        doc = sentence_to_doc(sentence, nlp.vocab, "chunks")
        docs.append(retokenize(doc, nlp))
        classes += _word_classes(sentence, doc, docs[-1])
    part = encode(BASE, docs, has_chunks=True, has_tags=False)
    part.word_classes[:] = classes
    return part
