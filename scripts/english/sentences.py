"""Labelled sentences in a form that is easy to rewrite."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

OUTSIDE = "O"
#: The label of a chunk that the teacher is not sure of. No line that holds one is kept.
UNSURE = "?"


class Word(NamedTuple):
    text: str
    tag: str
    pos: str
    space_after: bool = True


class Chunk(NamedTuple):
    """A phrase, or one word that is `OUTSIDE` any."""

    label: str
    words: tuple[Word, ...]

    @property
    def text(self) -> str:
        """In lower case, with a space between tokens."""
        return " ".join(word.text for word in self.words).lower()

    @property
    def first(self) -> Word:
        return self.words[0]

    @property
    def last(self) -> Word:
        return self.words[-1]


Sentence = list[Chunk]


def outside(text: str, tag: str, pos: str = "PUNCT", *, space_after: bool = True) -> Chunk:
    return Chunk(OUTSIDE, (Word(text, tag, pos, space_after),))


def spaced(chunk: Chunk, space_after: bool = True) -> Chunk:
    return Chunk(chunk.label, (*chunk.words[:-1], chunk.last._replace(space_after=space_after)))


def words_of(sentence: Sentence) -> Iterator[Word]:
    for chunk in sentence:
        yield from chunk.words


def text_of(sentence: Sentence) -> str:
    return " ".join(chunk.text for chunk in sentence)


def chunked(words: Sequence[Word], spans: Sequence[tuple[int, int, str]]) -> Sentence:
    """`spans` are in order, and do not overlap."""
    sentence, done = [], 0
    for start, end, label in spans:
        sentence += [Chunk(OUTSIDE, (word,)) for word in words[done:start]]
        sentence.append(Chunk(label, tuple(words[start:end])))
        done = end
    return sentence + [Chunk(OUTSIDE, (word,)) for word in words[done:]]


def from_doc(doc: Doc) -> Sentence:
    words = [Word(token.text, token.tag_, token.pos_, bool(token.whitespace_)) for token in doc]
    return chunked(words, [(span.start, span.end, span.label_) for span in doc.spans["chunks"]])


def to_doc(sentence: Sentence, vocab: Vocab) -> Doc:
    texts, tags, pos, spaces = map(list, zip(*words_of(sentence), strict=True))
    doc = Doc(vocab, words=texts, spaces=spaces, tags=tags, pos=pos)
    spans, start = [], 0
    for chunk in sentence:
        if chunk.label != OUTSIDE:
            spans.append(Span(doc, start, start + len(chunk.words), chunk.label))
        start += len(chunk.words)
    doc.spans["chunks"] = spans
    return doc


def with_words(sentence: Sentence, words: Iterable[Word]) -> Sentence:
    """The same chunks, on as many other words."""
    stream = iter(words)
    return [Chunk(chunk.label, tuple(next(stream) for _ in chunk.words)) for chunk in sentence]


def lower_cased(sentence: Sentence) -> Sentence:
    return with_words(sentence, (w._replace(text=w.text.lower()) for w in words_of(sentence)))


def _with_first_word(chunk: Chunk, text: str) -> Chunk:
    return Chunk(chunk.label, (chunk.first._replace(text=text), *chunk.words[1:]))


def capitalized(chunk: Chunk) -> Chunk:
    return _with_first_word(chunk, chunk.first.text[0].upper() + chunk.first.text[1:])


def uncapitalized(chunk: Chunk) -> Chunk:
    """A sentence's first chunk, as it would be written inside one."""
    first = chunk.first
    if first.tag.startswith("NNP") or first.text == "I" or not first.text.istitle():
        return chunk
    return _with_first_word(chunk, first.text.lower())
