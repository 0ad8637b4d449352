"""Subjects and objects in English PUD, by head words, beside those of spaCy's parser.

The same rules turn the gold tree and the parser's tree into what `triples` promises: a relative
word stands for its noun, and coordinated verbs and verbs in a chain share a subject.
"""

from collections.abc import Iterator

from spacy.scorer import PRFScore
from spacy.tokens import Doc, Token
from spacy.vocab import Vocab

from spacy_chunkers import triples
from spacy_chunkers.formats.conllu import Sentence, read_sentences
from spacy_chunkers.formats.inputs.source import Source

from ..harness import Result, Run
from .downstream import PUD
from .pipelines import parser, pipeline_of

ROLES = ("Subject", "Object")
_SUBJECTS = ("nsubj", "nsubjpass", "csubj", "csubjpass")
_OBJECTS = ("obj", "dobj", "iobj")
_BE = ("be", "am", "is", "are", "was", "were", "been", "being", "'s", "’s")
_RELATIVE_WORDS = ("who", "whom", "which", "that")

#: A verb's head word, then those of its subject and its object.
Heads = tuple[Token, Token | None, Token | None]


def _child(token: Token, relations: tuple[str, ...]) -> Token | None:
    """The child with the earliest of the relations."""
    found = (child for wanted in relations for child in token.children if child.dep_ == wanted)
    return next(found, None)


def _referent(word: Token | None) -> Token | None:
    if word is None or word.lower_ not in _RELATIVE_WORDS:
        return word
    verb = word.head
    while verb.dep_ in ("conj", "xcomp"):
        verb = verb.head
    return verb.head if verb.dep_ == "relcl" and word.i < verb.i else word


def _object_of(verb: Token) -> Token | None:
    """spaCy's trees make "him" in "made him leave" a subject only, and UD's make it an object.

    Only spaCy's have Penn tags here.
    """
    done, clause = _child(verb, _OBJECTS), _child(verb, ("ccomp",))
    if done is None and clause is not None and clause.tag_:
        parts = [clause, *(child for child in clause.lefts if child.dep_.startswith("aux"))]
        is_finite = any(part.tag_ in ("VBD", "VBP", "VBZ", "MD") for part in parts)
        done = None if is_finite or _child(clause, ("mark",)) else _child(clause, _SUBJECTS)
    return _referent(done)


def _subject_of(verb: Token) -> Token | None:
    subject = _referent(_child(verb, _SUBJECTS))
    if subject is None and verb.dep_ == "xcomp" and verb.head.pos_ == "VERB":
        return _object_of(verb.head) or _subject_of(verb.head)
    if subject is None and verb.dep_ == "conj":
        return _subject_of(verb.head)
    return subject


def from_tree(doc: Doc) -> Iterator[Heads]:
    for token in doc:
        if token.pos_ == "VERB":
            yield token, _subject_of(token), _object_of(token)


def _from_triples(doc: Doc) -> Iterator[Heads]:
    for subject, verb, done in triples(doc):
        yield verb.root, subject and subject.root, done and done.root


def _pairs(found: Iterator[Heads], gold: Doc, role: int) -> set[tuple[int, int]]:
    """Gold tokens' numbers. Any word of a name counts as its head. Forms of "be" are left out."""

    def in_gold(token: Token) -> Token:
        word = gold.char_span(token.idx, token.idx + len(token), alignment_mode="expand")[-1]
        return word.head if word.dep_ == "flat" else word

    pairs = ((in_gold(heads[0]), heads[1 + role]) for heads in found)
    return {
        (verb.i, in_gold(head).i)
        for verb, head in pairs
        if head is not None and verb.pos_ != "AUX" and verb.lower_ not in _BE
    }


def gold_doc(sentence: Sentence, vocab: Vocab) -> Doc:
    """The tree, with spaCy's name for a relative clause and no other subtypes."""
    words = sentence.words
    spaced = {token.end - 1 for token in sentence.tokens[:-1] if token.has_space_after}
    return Doc(
        vocab,
        words=[word.form for word in words],
        spaces=[number in spaced for number in range(len(words))],
        pos=[word.pos for word in words],
        heads=[number if word.head < 0 else word.head for number, word in enumerate(words)],
        deps=["relcl" if word.full_relation == "acl:relcl" else word.relation for word in words],
    )


def scores(run: Run) -> Result:
    ours, peer = pipeline_of("english_phrases"), parser(run)
    golds = [
        gold_doc(sentence, ours.vocab) for _, sentence in read_sentences(Source(run.data / PUD))
    ]
    texts, rows = [doc.text for doc in golds], {}
    for name, nlp, read in (
        ("`triples`", ours, _from_triples),
        ("`en_core_web_sm`", peer, from_tree),
    ):
        totals = [PRFScore() for _ in ROLES]
        for doc, gold in zip(nlp.pipe(texts), golds, strict=True):
            for role, total in enumerate(totals):
                total.score_set(_pairs(read(doc), gold, role), _pairs(from_tree(gold), gold, role))
        rows[name] = [100 * figure for total in totals for figure in total.to_dict().values()]
    return rows
