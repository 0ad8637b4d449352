"""Altered copies of gold sentences, for what the treebanks have too little of."""

from collections import defaultdict
from collections.abc import Iterable
from random import Random
from typing import NamedTuple

from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from spacy_chunkers.fileio.tags import read_column

_EMOJI = ("😀", "😂", "❤", "👍", "🔥", "🙏", "😭", "🎉", "✨", ":)", ":(", ":D", ";)")
_BULLETS = ("-", "-", "*", "•", "•", "–", "+", "▪")
_INTERJECTIONS = ("lol", "haha", "lmao", "omg", "ugh", "hahaha", "smh", "tbh", "pls", "please")
_OPEN_CLASSES = ("NN", "NNS", "NNP", "JJ", "CD", "VBD", "VBN", "VBG")
_SWAP_SHARE = 0.25


class Word(NamedTuple):
    text: str
    tag: str
    pos: str
    chunk: str
    space_after: bool = True


def _words(doc: Doc) -> list[Word]:
    chunks = ["O"] * len(doc)
    for span in doc.spans["chunks"]:
        chunks[span.start : span.end] = [f"I-{span.label_}"] * len(span)
        chunks[span.start] = f"B-{span.label_}"
    return [
        Word(token.text, token.tag_, token.pos_, chunk, bool(token.whitespace_))
        for token, chunk in zip(doc, chunks, strict=True)
    ]


def _doc(words: list[Word], vocab: Vocab) -> Doc:
    texts, tags, pos, chunks, spaces = map(list, zip(*words, strict=True))
    doc = Doc(vocab, words=texts, spaces=spaces, tags=tags, pos=pos)
    doc.spans["chunks"] = [Span(doc, *span) for span in read_column(chunks)]
    return doc


def lower_cased(doc: Doc) -> Doc:
    """A copy of natural text in lower case."""
    return _doc([word._replace(text=word.text.lower()) for word in _words(doc)], doc.vocab)


def informal(doc: Doc, random: Random) -> Doc:
    """A copy of natural text with a bullet, emoji or an interjection, as in a chat or a list."""
    words = _words(doc)
    if len(words) > 1 and words[-1][1:4] == (".", "PUNCT", "O") and random.random() < 0.7:
        words.pop()
    words[-1] = words[-1]._replace(space_after=True)
    kind = random.random()
    if kind < 0.25:
        words.insert(0, Word(random.choice(_BULLETS), "NFP", "PUNCT", "O"))
    elif kind < 0.45:
        words.append(Word(random.choice(_INTERJECTIONS), "UH", "INTJ", "B-INTJ"))
    elif kind < 0.85:
        words += [Word(random.choice(_EMOJI), "NFP", "SYM", "O")] * random.choice((1, 1, 2, 3))
    else:
        gaps = [i for i in range(len(words)) if i == 0 or words[i - 1].space_after]
        gap = random.choice(gaps)
        chunk = words[gap].chunk if words[gap].chunk.startswith("I-") else "O"
        words.insert(gap, Word(random.choice(_EMOJI), "NFP", "SYM", chunk))
    return _doc(words, doc.vocab)


class WordSwapper:
    """Replaces open-class words with others of the same tag, so that a frame is learned alone."""

    def __init__(self, docs: Iterable[Doc]) -> None:
        words: dict[str, set[str]] = defaultdict(set)
        for doc in docs:
            for token in doc:
                if token.tag_ in _OPEN_CLASSES and token.text.isalnum():
                    words[token.tag_].add(token.text if token.tag_ == "NNP" else token.lower_)
        self._words = {tag: sorted(found) for tag, found in words.items()}

    def swapped(self, doc: Doc, random: Random) -> Doc:
        words = [
            word._replace(text=random.choice(self._words[word.tag]))
            if word.tag in self._words and len(word.text) > 4 and random.random() < _SWAP_SHARE
            else word
            for word in _words(doc)
        ]
        return _doc(words, doc.vocab)
