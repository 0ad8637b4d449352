"""Rewriting newswire sentences as the kinds of text that newswire lacks.

Each rule takes a sentence of treebank tokens with Penn tags and CoNLL-2000 chunks, and returns
a new one, or None where it does not apply.
"""

from collections.abc import Callable, Iterable, Iterator
from random import Random
from typing import NamedTuple

from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from ..corpus.tags import read_column


class Word(NamedTuple):
    text: str
    tag: str
    chunk: str


Sentence = list[Word]

_BE = {"is", "are", "was", "were"}
_HAVE = {"has", "have", "had"}
_SMALL_TAGS = {"DT", "IN", "TO", "CC", "POS"}
_PRONOUNS = ("you", "you", "I", "we", "they")


def _mend(words: Sentence) -> Sentence:
    """Open any chunk that has lost its first word, and capitalize the sentence."""
    mended: Sentence = []
    for word in words:
        if word.chunk[0] == "I" and (not mended or mended[-1].chunk[2:] != word.chunk[2:]):
            word = word._replace(chunk="B" + word.chunk[1:])
        mended.append(word)
    first = mended[0].text
    return [mended[0]._replace(text=first[0].upper() + first[1:]), *mended[1:]]


def _open(words: Sentence) -> Sentence:
    return [words[0]._replace(chunk=words[0].chunk.replace("I-", "B-")), *words[1:]]


def _clause(words: Sentence) -> Sentence:
    """The words up to the first punctuation outside a chunk."""
    stops = (i for i, word in enumerate(words) if word.chunk == "O" and word.tag != "CC")
    return words[: next(stops, len(words))]


def lower_case(words: Sentence, random: Random) -> Sentence | None:
    if words[-1].chunk == "O" and len(words) > 1 and random.random() < 0.5:
        words = words[:-1]
    return [
        word if word.text.startswith("-") else word._replace(text=word.text.lower())
        for word in words
    ]


def headline(words: Sentence, random: Random) -> Sentence | None:
    kept: Sentence = []
    dropped = False
    for word in _clause(words):
        if word.text.lower() in ("a", "an", "the") and word.chunk == "B-NP":
            dropped = True
        else:
            kept += _open([word]) if dropped else [word]
            dropped = False
    if not 3 <= len(kept) <= 18 or not any(word.chunk == "B-VP" for word in kept):
        return None
    style = random.random()
    if style < 0.15:
        kept = [word._replace(text=word.text.upper()) for word in kept]
    elif style < 0.8:
        kept = [
            word
            if word.tag in _SMALL_TAGS or word.text == "n't"
            else _mend([word])[0]._replace(chunk=word.chunk)
            for word in kept
        ]
    return _mend(kept)


def _bare_verb_phrase(words: Sentence, random: Random) -> Sentence | None:
    """A clause's tail, from an uninflected verb on."""
    verbs = [i for i, word in enumerate(words) if word.tag == "VB" and word.chunk == "I-VP"]
    tail = _clause(words[random.choice(verbs) :]) if verbs else []
    return _open(tail) if len(tail) > 1 else None


def command(words: Sentence, random: Random) -> Sentence | None:
    tail = _bare_verb_phrase(words, random)
    if tail is None or tail[0].text in ("be", "have"):
        return None
    negated = [Word("do", "VBP", "B-VP"), Word("n't", "RB", "I-VP"), tail[0]._replace(chunk="I-VP")]
    start = random.choice([*[tail[:1]] * 6, [Word("please", "UH", "B-INTJ"), tail[0]], negated])
    end = random.choice([[], [Word(".", ".", "O")], [Word(".", ".", "O")], [Word("!", ".", "O")]])
    return _mend([*start, *tail[1:], *end])


def _ask(auxiliary: Word, rest: Sentence, random: Random) -> Sentence:
    """The corpus leaves an auxiliary that stands before its subject outside any chunk."""
    opener = [Word(random.choice(("why", "how", "when", "where")), "WRB", "B-ADVP")]
    opener = opener if random.random() < 0.35 else []
    return _mend([*opener, auxiliary._replace(chunk="O"), *rest, Word("?", ".", "O")])


def inverted_question(words: Sentence, random: Random) -> Sentence | None:
    words = _clause(words)
    verb = next((i for i, word in enumerate(words) if word.chunk == "B-VP"), 0)
    if not 0 < verb < min(len(words) - 1, 8) or words[0].chunk != "B-NP":
        return None
    auxiliary, rest = words[verb], words[verb + 1 :]
    is_perfect = auxiliary.text in _HAVE and rest[0].chunk == "I-VP"
    if rest[0].text == "n't" or not (auxiliary.tag == "MD" or auxiliary.text in _BE or is_perfect):
        return None
    first = words[0]
    if not first.tag.startswith("NNP") and first.text != "I":
        first = first._replace(text=first.text.lower())
    return _ask(auxiliary, [first, *words[1:verb], *_open(rest)], random)


def personal_question(words: Sentence, random: Random) -> Sentence | None:
    tail = _bare_verb_phrase(words, random)
    if tail is None:
        return None
    modals = [Word(modal, "MD", "O") for modal in ("can", "could", "should", "will")]
    auxiliary = random.choice([*modals, *[Word("do", "VBP", "O"), Word("did", "VBD", "O")] * 2])
    subject = Word(random.choice(_PRONOUNS), "PRP", "B-NP")
    if len(tail) > 2 and tail[1].chunk == "B-NP" and random.random() < 0.25:  # ask for the object
        after = next((i for i in range(2, len(tail)) if tail[i].chunk != "I-NP"), len(tail))
        rest = [subject, tail[0], *tail[after:], Word("?", ".", "O")]
        return _mend([Word("what", "WP", "B-NP"), auxiliary, *rest])
    return _ask(auxiliary, [subject, *tail], random)


#: Each rule, and the share of sentences that it is tried on.
RULES: dict[Callable[[Sentence, Random], Sentence | None], float] = {
    lower_case: 0.5,
    headline: 0.6,
    command: 0.3,
    inverted_question: 0.6,
    personal_question: 0.15,
}


def _from_doc(doc: Doc) -> Sentence:
    chunks = ["O"] * len(doc)
    for span in doc.spans["chunks"]:
        chunks[span.start : span.end] = [
            f"B-{span.label_}",
            *[f"I-{span.label_}"] * (len(span) - 1),
        ]
    return [Word(token.text, token.tag_, chunk) for token, chunk in zip(doc, chunks, strict=True)]


def _to_doc(words: Sentence, vocab: Vocab) -> Doc:
    texts, tags, chunks = map(list, zip(*words, strict=True))
    doc = Doc(vocab, words=texts, tags=tags)
    doc.spans["chunks"] = [Span(doc, *span) for span in read_column(chunks)]
    return doc


def augment(docs: Iterable[Doc], seed: int = 0) -> Iterator[Doc]:
    """Rewritten copies of some of the sentences."""
    random = Random(seed)
    for doc in docs:
        words = _from_doc(doc)
        for rule, share in RULES.items():
            rewritten = rule(words, random) if random.random() < share else None
            if rewritten is not None:
                if rule is not lower_case and random.random() < 0.2:
                    rewritten = lower_case(rewritten, random) or rewritten
                yield _to_doc(rewritten, doc.vocab)
