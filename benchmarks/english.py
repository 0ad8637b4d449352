"""The bundled model on running text: accuracy, calibration, speed and start-up."""

import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from tempfile import TemporaryDirectory

import numpy as np
import spacy
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from spacy_chunkers.corpus.running_text import detokenize
from spacy_chunkers.english.learner import WEIGHTS
from spacy_chunkers.pipeline.scoring import score_chunks

from .harness import Result, Run, seconds, write_table

_BLANK = "import spacy; nlp = spacy.blank('en')"
_FIRST_CHUNK = (
    f"{_BLANK}; nlp.add_pipe('english_chunker'); assert nlp('She reads.').spans['chunks']"
)


def pipeline(probabilities: bool = True) -> Language:
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker", config={"model": {"probabilities": probabilities}})
    return nlp


def calibration_error(examples: list[Example]) -> float:
    """Expected calibration error of the predicted spans, in ten bins of equal width."""
    chances, right = [], []
    for example in examples:
        gold = {(s.start_char, s.end_char, s.label) for s in example.reference.spans["chunks"]}
        group = example.predicted.spans["chunks"]
        chances += group.attrs["scores"].tolist()
        right += [(s.start_char, s.end_char, s.label) in gold for s in group]
    bins = np.minimum(np.array(chances) * 10, 9).astype(int)
    return float(np.abs(np.bincount(bins, np.subtract(chances, right))).sum() / len(chances))


def accuracy(run: Run) -> Result:
    nlp = pipeline()
    sentences = [detokenize(doc) for doc in run.corpus("conll2000", nlp.vocab)[1]]
    paragraphs = [Doc.from_docs(sentences[i : i + 20]) for i in range(0, len(sentences), 20)]

    def chunked(docs: list[Doc], rewrite: Callable[[str], str] = str) -> list[Example]:
        return list(map(Example, nlp.pipe(rewrite(doc.text) for doc in docs), docs))

    examples = chunked(sentences)
    scores = score_chunks(examples)
    return {
        "sentences": 100 * scores["spans_chunks_f"],
        "per_type": {label: 100 * of["f"] for label, of in scores["spans_chunks_per_type"].items()},
        "paragraphs": 100 * score_chunks(chunked(paragraphs))["spans_chunks_f"],
        "lower": 100 * score_chunks(chunked(sentences, str.lower))["spans_chunks_f"],
        "calibration_error": calibration_error(examples),
        "megabytes": len(WEIGHTS.read_bytes()) / 1e6,
    }


def speed(run: Run, probabilities: bool) -> Result:
    """Seconds for the test text: the first time after a warm-up on other text, and at best."""
    ours, theirs = pipeline(probabilities), spacy.load(run.pipeline, exclude=["ner", "lemmatizer"])
    train, test = run.corpus("conll2000", spacy.blank("en").vocab)
    warm_up, texts = ([detokenize(doc).text for doc in docs] for docs in (train[:2000], test))
    systems: list[Callable[[list[str]], int]] = [
        lambda texts: sum(len(doc.spans["chunks"]) for doc in ours.pipe(texts)),
        lambda texts: sum(len(list(doc.noun_chunks)) for doc in theirs.pipe(texts)),
    ]
    for system in systems:
        system(warm_up)
    turns = np.array([[seconds(system, texts) for system in systems] for _ in range(10)])
    n_tokens = sum(len(ours.make_doc(text)) for text in texts)
    return {"first": turns[0].tolist(), "best": turns.min(axis=0).tolist(), "tokens": n_tokens}


def start_up(run: Run) -> Result:
    with TemporaryDirectory() as cache:
        launch = partial(subprocess.run, check=True, env=os.environ | {"NUMBA_CACHE_DIR": cache})
        blank, chunk = ([sys.executable, "-c", code] for code in (_BLANK, _FIRST_CHUNK))
        first = seconds(launch, chunk)
        turns = np.array([[seconds(launch, blank), seconds(launch, chunk)] for _ in range(5)])
    return dict(zip(("blank", "later"), turns.min(axis=0).tolist(), strict=True)) | {"first": first}


def report(run: Run) -> None:
    scores = run.measure("english_accuracy", accuracy)
    times, plain = (run.measure(f"english_speed_{on}", speed, on) for on in (True, False))
    start = run.measure("english_start", start_up)
    rows = [
        ["F1, one sentence at a time", scores["sentences"]],
        ["F1, 20-sentence paragraphs with no boundaries set", scores["paragraphs"]],
        ["F1, lower-cased", scores["lower"]],
        *(
            [f"F1 of {label}", scores["per_type"][label]]
            for label in ("NP", "VP", "PP", "SBAR", "ADVP", "ADJP", "PRT")
        ),
        ["Expected calibration error, ten bins", f"{scores['calibration_error']:.3f}"],
        ["Size", f"{scores['megabytes']:.1f} MB"],
    ]
    write_table("../spacy_chunkers/english/MODEL_CARD.md", "scores", ["Measure", "Result"], rows)
    rows = [
        *(
            [name, f"{times['tokens'] / ours:,.0f} tokens/s", f"{theirs / ours:.1f}× as fast"]
            for name, (ours, theirs) in (
                ("Text in, chunks out: caches warm", times["best"]),
                ("The same, with `probabilities = false`", plain["best"]),
                ("Text in, chunks out: text not seen before", times["first"]),
            )
        ),
        *(
            [name, f"{start[key]:.2f} s", f"{start[key] / start['blank']:.1f}× as long"]
            for name, key in (
                ("Process start to first chunk", "later"),
                ("The same, on the first run", "first"),
            )
        ),
    ]
    write_table("figures.md", "english", ["`english_chunker`", "Result", "Against the peer"], rows)
