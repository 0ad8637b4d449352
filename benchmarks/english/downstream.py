"""Heads and tags beside the parser's, on English PUD's natural text and on held-out MASC."""

from collections import Counter

from spacy.language import Language
from spacy.tokens import Doc

from scripts.english import sources
from spacy_chunkers.formats.conllu import Sentence, read_sentences, sentence_to_doc
from spacy_chunkers.formats.inputs.source import Source
from spacy_chunkers.treebanks.ud_chunks import Word

from ..harness import ACCURACY_PAGE, Result, Run, write_table
from .accuracy import held_out
from .pipelines import bundled, parser

PUD = "ud/English-PUD/en_pud-ud-test.conllu"
_NOMINALS = ("NOUN", "PROPN", "PRON")
_ARGUMENTS = ("nsubj", "obj", "iobj", "obl", "nmod")
#: A root with one of these relations is a modifier, and no head of a phrase.
_INSIDE_A_PHRASE = ("det", "amod", "nummod", "compound", "case", "punct", "cc", "advmod")

Extent = tuple[int, int]


def is_argument(word: Word) -> bool:
    has_the_relation = word.relation in _ARGUMENTS and word.full_relation != "nmod:poss"
    return word.pos in _NOMINALS and has_the_relation


def _words_by_extent(sentence: Sentence, doc: Doc) -> dict[Extent, Word]:
    """Each word's characters. The words of a contraction, such as don't, spell it in turn."""
    words = {}
    for token, surface in zip(doc, sentence.tokens, strict=True):
        start = token.idx
        for word in sentence.words[surface.start : surface.end]:
            words[start, start + len(word.form)] = word
            start += len(word.form)
    return words


def _count_tags(gold: dict[Extent, tuple[str, str]], doc: Doc, counts: Counter[str]) -> None:
    """A gold word that the tokenizer cuts otherwise counts as wrong."""
    found = {(token.idx, token.idx + len(token)): token for token in doc}
    for extent, (tag, pos) in gold.items():
        counts["words"] += 1
        counts["tag"] += extent in found and found[extent].tag_ == tag
        counts["pos"] += extent in found and found[extent].pos_ == pos


def _on_pud(run: Run, nlp: Language) -> Result:
    counts: Counter[str] = Counter()
    for _, sentence in read_sentences(Source(run.data / PUD)):
        gold = sentence_to_doc(sentence, nlp.vocab, "chunks")
        words, doc = _words_by_extent(sentence, gold), nlp(gold.text)
        _count_tags({extent: (word.tag, word.pos) for extent, word in words.items()}, doc, counts)
        roots = {(c.root.idx, c.root.idx + len(c.root)) for c in doc.noun_chunks}
        for extent, word in words.items():
            if is_argument(word):
                counts["arguments"] += 1
                counts["found"] += extent in roots
        counts["roots"] += len(roots)
        for word in map(words.get, roots):
            is_head = word is not None and word.relation not in _INSIDE_A_PHRASE
            counts["wrong"] += not (is_head and word.pos in (*_NOMINALS, "NUM", "SYM"))
    return {
        "found": 100 * counts["found"] / counts["arguments"],
        "wrong": 100 * counts["wrong"] / counts["roots"],
        **{name: 100 * counts[name] / counts["words"] for name in ("tag", "pos")},
    }


def _on_masc(run: Run, nlp: Language) -> Result:
    counts: Counter[str] = Counter()
    docs = held_out(sources.masc_files(run.data)[1], nlp)
    for gold, doc in zip(docs, nlp.pipe(doc.text for doc in docs), strict=True):
        _count_tags({(t.idx, t.idx + len(t)): (t.tag_, t.pos_) for t in gold if t.pos}, doc, counts)
    return {f"masc_{name}": 100 * counts[name] / counts["words"] for name in ("tag", "pos")}


def measure(run: Run, is_peer: bool) -> Result:
    nlp = parser(run) if is_peer else bundled(noun_chunks=True, set_tags=True)
    return _on_pud(run, nlp) | _on_masc(run, nlp)


def report(run: Run) -> None:
    results = [run.measure(f"downstream_{is_peer}", measure, is_peer) for is_peer in (False, True)]
    names = {
        "found": "PUD: argument nouns that are a noun chunk's root",
        "wrong": "PUD: roots that are wrong",
        "tag": "PUD: Penn tags right",
        "pos": "PUD: universal tags right",
        "masc_tag": "Held-out MASC: Penn tags right",
        "masc_pos": "Held-out MASC: universal tags right",
    }
    rows = [[name, *(result[key] for result in results)] for key, name in names.items()]
    header = ["Percent", "`english_chunker`", "spaCy's tagger and parser"]
    write_table(ACCURACY_PAGE, "downstream", header, rows)
