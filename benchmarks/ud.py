"""Chunkers for other languages, from the chunks that UD treebanks give."""

from collections.abc import Iterable
from pathlib import Path

import spacy
from spacy.training import Example

from spacy_chunkers import read_gold
from spacy_chunkers.formats.conllu import read_sentences, sentence_to_doc
from spacy_chunkers.formats.inputs.source import Source
from spacy_chunkers.pipeline.scoring import score_chunks

from . import crfsuite
from .english.downstream import PUD
from .english.pipelines import bundled
from .harness import ACCURACY_PAGE, Result, Run, write_table
from .learners import score

TREEBANKS = {
    "Chinese-GSDSimp": "zh",
    "German-GSD": "de",
    "Portuguese-Bosque": "pt",
    "Spanish-GSD": "es",
}


def _coverage(paths: Iterable[Path], lang: str) -> float:
    """The share of the subject and object nouns that lie in a derived NP."""
    vocab, inside = spacy.blank("xx").vocab, []
    for _, sentence in (item for path in paths for item in read_sentences(Source(path))):
        doc = sentence_to_doc(sentence.in_language(lang), vocab, "chunks")
        in_np = {token.i for span in doc.spans["chunks"] if span.label_ == "NP" for token in span}
        inside += [
            number in in_np
            for number, token in enumerate(sentence.tokens)
            for word in sentence.words[token.start : token.end]
            if word.pos in ("NOUN", "PROPN") and word.relation in ("nsubj", "obj")
        ]
    return 100 * sum(inside) / len(inside)


def treebank(run: Run, name: str) -> Result:
    nlp = spacy.blank(TREEBANKS[name])
    paths = [next((run.data / "ud" / name).glob(f"*-{part}.conllu")) for part in ("dev", "test")]
    train, test = (list(read_gold(path, nlp)) for path in paths)
    nlp.add_pipe("phrase_chunker", config={"model": {"pretrained": False}}).fit(train)
    return {
        "coverage": _coverage(paths[1:], TREEBANKS[name]),
        "ours": score(nlp, test)["f"],
        "peer": crfsuite.score_on_words(train, test),
    }


def english_agreement(run: Run) -> Result:
    nlp = bundled(possessives="join")
    docs = list(read_gold(run.data / PUD, nlp))
    scores = score_chunks(map(Example, nlp.pipe(doc.text for doc in docs), docs), labels=["NP"])
    return {name: 100 * scores[f"spans_chunks_{name}"] for name in "prf"}


def report(run: Run) -> None:
    results = {name: run.measure(f"ud_{name}", treebank, name) for name in TREEBANKS}
    rows = [[name, of["coverage"], of["ours"], of["peer"]] for name, of in results.items()]
    header = ["Treebank", "Subjects and objects in an NP, %", "`phrase_chunker` F1", "CRFsuite F1"]
    write_table(ACCURACY_PAGE, "ud", header, rows)
    agreement = run.measure("ud_english", english_agreement)
    write_table(ACCURACY_PAGE, "pud", ["Precision", "Recall", "F1"], [list(agreement.values())])
