"""A treebank's sentences as natural text on spaCy's tokens, with chunks, tags and heads."""

from collections.abc import Iterable, Iterator
from itertools import filterfalse
from pathlib import Path

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc, Span

from spacy_chunkers.errors import ChunkerError
from spacy_chunkers.formats.conllu import Sentence, read_sentences, sentence_to_doc
from spacy_chunkers.formats.inputs.source import Source
from spacy_chunkers.gold.running_text import retokenize
from spacy_chunkers.languages.profiles import profile_for
from spacy_chunkers.pipeline.reading.align import character_edges
from spacy_chunkers.treebanks.ud_chunks import chunks_by_head

from ..distil.encode import encode
from ..distil.parts import Part
from .recipe import BASE, TAGS, head_class
from .terms import gold_terms

#: A word with one of these tags is a suffix, and the word before it is a part of the head too.
_SUFFIX_TAGS = ("SF", "接尾辞")
#: spaCy leaves the hyphen on a pronoun after a verb, as in `Avez-vous`. It is then in no chunk.
_HYPHENS_ON_PRONOUNS = ("ca", "fr")


def sentences_in(files: Iterable[Path], lang: str) -> Iterator[Sentence]:
    for file in files:
        for item in read_sentences(Source(file)):
            if isinstance(item, ChunkerError):
                print(f"Left out: {item}", flush=True)
            else:
                yield item[1].in_language(lang)


def _word_classes(sentence: Sentence, treebanks: Doc, natural: Doc) -> list[int]:
    """A chunk's head passes its class on to the token in which its first letter is.

    In a language whose words are split into tokens, it passes it on to them all.
    """
    words, profile = sentence.surface_words(), profile_for(natural.lang_)
    old_edges, new_edges = character_edges(treebanks, natural)
    classes = np.array([TAGS.index(token.pos_) if token.pos_ in TAGS else 0 for token in natural])
    dependent = gold_terms(words, profile.term_rules.linking_words).dependent_heads
    for head, (start, _, _) in sorted(chunks_by_head(words).items(), reverse=True):
        letters = "".join(treebanks[head].text.split())
        first = old_edges[head] + next((at for at, one in enumerate(letters) if one.isalnum()), 0)
        end = old_edges[head + 1] if profile.has_split_words else first + 1
        if profile.has_split_words and head > start and words[head].tag.startswith(_SUFFIX_TAGS):
            first = old_edges[head - 1]
        if words[head].pos in TAGS:
            tokens = slice(
                new_edges.searchsorted(first, side="right") - 1, new_edges.searchsorted(end)
            )
            classes[tokens] = head_class(words[head].pos, is_dependent=head in dependent)
    return [found for found, token in zip(classes, natural, strict=True) if not token.is_space]


def _is_pronoun_with_hyphen(chunk: Span) -> bool:
    return chunk.text.startswith("-") and chunk[-1].pos_ == "PRON"


def gold_part(sentences: Iterable[Sentence], nlp: Language) -> Part:
    docs, classes = [], []
    for sentence in sentences:
        treebanks = sentence_to_doc(sentence, nlp.vocab, "chunks")
        doc = retokenize(treebanks, nlp)
        if nlp.lang in _HYPHENS_ON_PRONOUNS:
            doc.spans["chunks"] = list(filterfalse(_is_pronoun_with_hyphen, doc.spans["chunks"]))
        docs.append(doc)
        classes += _word_classes(sentence, treebanks, doc)
    part = encode(BASE, docs, has_chunks=True, has_tags=False)
    part.word_classes[:] = classes
    return part
