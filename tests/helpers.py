import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import spacy
from hypothesis import strategies as st
from spacy.tokens import Doc, Span

import spacy_chunkers
from spacy_chunkers import Labelled, Sentences, Spans, bundles, read_conll
from spacy_chunkers.arrays import offsets_of
from spacy_chunkers.gold.corpus import make_example
from spacy_chunkers.pipeline.tokenizer import blank

ROOT = Path(__file__).parent.parent
ENGLISH = bundles.load("english")
ENGLISH_FILES = Path(bundles.__file__).with_name("english")
SAMPLE = ROOT / "sample" / "train.conll"
HELD_OUT = ROOT / "sample" / "test.conll"
READS_TAGS = ["perceptron_chunker", "winnow_chunker", "svm_chunker", "filter_rank_chunker"]
CHUNKERS = [*READS_TAGS, "joint_chunker", "phrase_chunker", "english_chunker"]
FACTORIES = [*CHUNKERS, "perceptron_tagger"]
FOR_ENGLISH = ["english_chunker", "english_phrases"]
BUNDLED = [*FOR_ENGLISH, "pretrained_chunker"]
TEXTS = [
    "The old dog slept under a tall tree.",
    "",
    "We will  sell\nfresh plums at the station, because the shop is closed. It was cold.",
    " \n ",
    "- She has painted the well-known gate - again -",
    "Bees",
    "医生说「血糖水平」太高。我們買了新腳踏車。",
]

seeds = st.integers(0, 2**32 - 1)


def gold(nlp, path=SAMPLE):
    return list(read_conll(path, nlp.vocab))


def examples(nlp, path=SAMPLE):
    return [make_example(doc, ["TAG"]) for doc in gold(nlp, path)]


def train(factory, **config):
    nlp = spacy.blank("de" if factory == "pretrained_chunker" else "en")
    if factory in READS_TAGS:
        nlp.add_pipe("perceptron_tagger").fit(gold(nlp))
    component = nlp.add_pipe(factory, config=config)
    if factory not in BUNDLED:
        component.fit(gold(nlp))
    return nlp


@cache
def shared(factory):
    """One pipeline for all the tests that leave it as it is."""
    return train(factory)


@cache
def pretrained(lang, **config):
    """One pipeline for all the tests that leave it as it is."""
    nlp = blank(lang)
    nlp.add_pipe("pretrained_chunker", config=config)
    return nlp


def fresh_like(trained, nlp):
    """Add a new component to `nlp`, with the settings of the last one of `trained`."""
    name = trained.pipe_names[-1]
    return nlp.add_pipe(name, config={"model": trained.get_pipe_config(name)["model"]})


def spans_of(doc, key="chunks"):
    return [(span.start, span.end, span.label_) for span in doc.spans[key]]


def phrases(doc, key="chunks"):
    return [(span.text, span.label_) for span in doc.spans[key]]


def bracketed(doc):
    return " ".join(f"[{label} {text}]" for text, label in phrases(doc))


class Nearly(list):
    """PyTorch's last digits depend on the batch."""

    def __eq__(self, other):
        return list(self) == pytest.approx(list(other), abs=1e-4)


def result(doc):
    """Everything that a component writes."""
    scores = {key: list(map(float, g.attrs.get("scores", ()))) for key, g in doc.spans.items()}
    scores |= {key: Nearly(scores[key]) for key, g in doc.spans.items() if "roles" in g.attrs}
    tokens = [(token.tag_, token.head.i, token.is_sent_start) for token in doc]
    marks = [list(map(int, group.attrs.get("head_marks", ()))) for group in doc.spans.values()]
    return {key: spans_of(doc, key) for key in doc.spans}, scores, tokens, sorted(marks)


def results(nlp, **options):
    return [result(doc) for doc in nlp.pipe(TEXTS, **options)]


def make_doc(nlp, text, *spans, key="chunks", **annotations):
    doc = Doc(nlp.vocab, words=text.split(" "), **annotations)
    doc.spans[key] = [Span(doc, *span) for span in spans]
    return doc


def random_spans(random, offsets, n_labels):
    found = []
    for start, end in zip(offsets[:-1], offsets[1:], strict=True):
        while start < end:
            stop, label = min(start + random.integers(1, 4), end), random.integers(-1, n_labels)
            found += [(start, stop, label)] if label >= 0 else []
            start = stop
    return Spans(*np.array(found, np.int64).reshape(-1, 3).T)


def random_data(seed, n_sentences=4, longest=4, n_labels=2, n_tags=0):
    random = np.random.default_rng(seed)
    offsets = offsets_of(random.integers(1, longest + 1, n_sentences))
    values = random.integers(10, 14, (2, offsets[-1]))
    tags = random.integers(0 if n_tags else -1, n_tags, offsets[-1]).astype(np.int32)
    sentences = Sentences(("word", "tag"), values, offsets)
    return Labelled(sentences, random_spans(random, offsets, n_labels), tags)


def triples(spans):
    return list(zip(spans.start.tolist(), spans.end.tolist(), spans.label.tolist(), strict=True))


def python(*arguments, check=True, env=None, **options):
    """Run Python with the copy of the package that the tests import, so kernels compile once."""
    paths = {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(Path(spacy_chunkers.__file__).parent.parent),
    }
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        env=os.environ | paths | (env or {}),
        **options,
    )
    assert not check or done.returncode == 0, done.stdout + done.stderr
    return done
