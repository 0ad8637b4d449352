"""The peer: python-crfsuite with the 19 templates of its chunking example."""

from collections.abc import Callable
from tempfile import TemporaryDirectory

import pycrfsuite
import spacy
from spacy.tokens import Doc, Span

from spacy_chunkers.formats.annotations.tags import read_column
from spacy_chunkers.gold.corpus import make_example
from spacy_chunkers.pipeline.scoring import score_chunks

from .harness import Result, Run, peak_gb, seconds

Columns = tuple[list[str], list[str]]

_RUNS = {size: [tuple(range(i, i + size)) for i in range(-2, 4 - size)] for size in (1, 2, 3)}
_TEMPLATES = [
    *((f"w{run}=", 0, run) for run in [*_RUNS[1], (-1, 0), (0, 1)]),
    *((f"t{run}=", 1, run) for run in [*_RUNS[1], *_RUNS[2], *_RUNS[3]]),
]
_TRAINERS = {"ap": {"max_iterations": 15}, "lbfgs": {"c2": 1.0}}


def columns(doc: Doc) -> Columns:
    return [token.text for token in doc], [token.tag_ for token in doc]


def features(sentence: Columns) -> list[list[str]]:
    """A string per template and token, built in Python from a table of templates."""
    padded = [["<s>", "<s>", *column, "</s>", "</s>"] for column in sentence]
    return [
        [
            name + "|".join([padded[column][i + at] for at in offsets])
            for name, column, offsets in _TEMPLATES
        ]
        for i in range(2, len(sentence[0]) + 2)
    ]


def iob_tags(doc: Doc) -> list[str]:
    tags = ["O"] * len(doc)
    for span in doc.spans["chunks"]:
        tags[span.start : span.end] = [
            f"{'I' if i else 'B'}-{span.label_}" for i in range(len(span))
        ]
    return tags


def f_score(docs: list[Doc], tag: Callable[[Doc], list[str]]) -> float:
    """`tag` gives a Doc's IOB tags."""
    examples = [make_example(doc) for doc in docs]
    for example in examples:
        spans = read_column(tag(example.reference))
        example.predicted.spans["chunks"] = [Span(example.predicted, *span) for span in spans]
    return 100 * score_chunks(examples)["spans_chunks_f"]


def load(run: Run, algorithm: str = "ap") -> pycrfsuite.Tagger:
    tagger = pycrfsuite.Tagger()
    tagger.open(str(run.results / f"{algorithm}.crfsuite"))
    return tagger


def train(run: Run, algorithm: str) -> Result:
    """Train on CoNLL-2000, with feature extraction timed too."""
    train_docs, test_docs = run.corpus("conll2000", spacy.blank("en").vocab)
    data = [(columns(doc), iob_tags(doc)) for doc in train_docs]

    def fit() -> None:
        trainer = pycrfsuite.Trainer(algorithm, _TRAINERS[algorithm], verbose=False)
        for sentence, tags in data:
            trainer.append(features(sentence), tags)
        trainer.train(str(run.results / f"{algorithm}.crfsuite"))

    fit_seconds, tagger = seconds(fit), load(run, algorithm)
    score = f_score(test_docs, lambda doc: tagger.tag(features(columns(doc))))
    return {"f": score, "fit_seconds": fit_seconds, "peak_gb": peak_gb()}


def word_features(doc: Doc) -> list[list[str]]:
    """Five words, two word pairs, affixes of up to four letters, and the shape."""
    words = ["<s>", "<s>", *(token.lower_ for token in doc), "</s>", "</s>"]
    return [
        [
            *(f"w{at}={words[i + at]}" for at in range(-2, 3)),
            *(f"w{at}w{at + 1}={words[i + at]}|{words[i + at + 1]}" for at in (-1, 0)),
            *(f"p{size}={words[i][:size]}" for size in range(1, 5)),
            *(f"s{size}={words[i][-size:]}" for size in range(1, 5)),
            f"shape={token.shape_}",
        ]
        for i, token in enumerate(doc, 2)
    ]


def score_on_words(train_docs: list[Doc], test_docs: list[Doc]) -> float:
    """The F1 of a model that reads `word_features`."""
    trainer = pycrfsuite.Trainer("lbfgs", {"c2": 0.1}, verbose=False)
    for doc in train_docs:
        trainer.append(word_features(doc), iob_tags(doc))
    with TemporaryDirectory() as folder:
        trainer.train(f"{folder}/model")
        tagger = pycrfsuite.Tagger()
        tagger.open(f"{folder}/model")
        return f_score(test_docs, lambda doc: tagger.tag(word_features(doc)))
