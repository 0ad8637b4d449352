"""The measurements, each for one set of spans."""

from random import Random
from typing import Any

import spacy
from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.training import Example

from spacy_chunkers import read_gold
from spacy_chunkers.gold.corpus import make_example
from spacy_chunkers.learners.checks import MAX_LABELS
from spacy_chunkers.learners.settings import ENSEMBLE
from spacy_chunkers.pipeline.scoring import score_chunks

from .. import crfsuite
from ..english.accuracy import calibration_error
from ..harness import Result, Run, peak_gb, seconds
from . import ner

N_DRAWS = 3
#: Past this, `ner` takes so long that it gets the first draw alone.
_MOST_SENTENCES_FOR_NER_DRAWS = 200
#: The size that stands for a whole training file.
WHOLE = 0
#: Each system's factory and the settings of its model.
SYSTEMS: dict[str, tuple[str, dict[str, Any]]] = {
    "phrase": ("phrase_chunker", {}),
    "english": ("english_chunker", {}),
    "sparse": ("phrase_chunker", {"pretrained": False}),
    "ensemble": ("phrase_chunker", {"members": ENSEMBLE}),
}


def read(run: Run, name: str, part: str) -> list[Doc]:
    return list(read_gold(run.data / "spans" / name / f"{part}.txt", spacy.blank("en")))


def draw(docs: list[Doc], size: int, seed: int) -> list[Doc]:
    return docs if size in (WHOLE, len(docs)) else Random(seed).sample(docs, size)


def trained(system: str, docs: list[Doc], seed: int = 0) -> tuple[Language, float]:
    """The pipeline, and the seconds that its training took."""
    nlp = spacy.blank("en")
    if system == "ner":
        nlp.add_pipe("ner")
        return nlp, seconds(ner.fit, nlp, docs)
    factory, model = SYSTEMS[system]
    chunker = nlp.add_pipe(factory, config={"model": model | {"seed": seed}})
    return nlp, seconds(chunker.fit, docs)


def scores_on_tokens(nlp: Language, test: list[Doc]) -> Result:
    """On the gold's own tokens, and for the labels that the training data had."""
    labels = None if "ner" in nlp.pipe_names else nlp.pipeline[-1][1].scored_labels(test)
    examples = []
    for doc, gold in zip(nlp.pipe(make_example(doc).predicted for doc in test), test, strict=True):
        if "ner" in nlp.pipe_names:
            doc.spans["chunks"] = doc.ents
        elif labels is not None:  # english_chunker also finds its own kinds of phrase
            doc.spans["chunks"] = [span for span in doc.spans["chunks"] if span.label_ in labels]
        examples.append(Example(doc, gold))
    result = {"f": 100 * score_chunks(examples)["spans_chunks_f"]}
    if "scores" in doc.spans["chunks"].attrs and result["f"]:
        result["calibration"] = calibration_error(examples)
    return result


def accuracy(run: Run, name: str, system: str, size: int) -> Result:
    """A result per draw of the training sentences. A whole file is one draw."""
    train, test, draws = read(run, name, "train"), read(run, name, "test"), []
    is_slow = system == "ner" and size > _MOST_SENTENCES_FOR_NER_DRAWS
    for seed in range(1 if is_slow or size in (WHOLE, len(train)) else N_DRAWS):
        docs = draw(train, size, seed)
        if system == "crfsuite":
            draws.append({"f": crfsuite.score_on_words(docs, test)})
        else:
            draws.append(scores_on_tokens(trained(system, docs, seed)[0], test))
    return {"draws": draws}


def costs(run: Run, name: str, size: int) -> Result:
    """Ours and spaCy's in one process. Each predicts the test text once, from strings."""
    docs = draw(read(run, name, "train"), size, 0)
    texts = [doc.text for doc in read(run, name, "test")]
    trained("phrase", docs[:20])[0]("Loads the kernels.")
    result = {}
    for system in ("phrase", "ner"):
        nlp, result[f"{system}_fit"] = trained(system, docs)
        nlp("A first call.")
        result[f"{system}_predict"] = seconds(sum, map(len, nlp.pipe(texts)))
    return result


def growth(run: Run, size: int) -> Result:
    docs = draw(read(run, "snips", "train"), size, 0)
    trained("phrase", docs[:20])
    return {"seconds": trained("phrase", docs)[1], "peak_gb": peak_gb()}


def most_labels(run: Run, factory: str) -> Result:
    """1,000 voice commands, whose spans are labelled by their first word, up to the limit."""
    docs, numbers = draw(read(run, "snips", "train"), 1000, 0), {}
    for doc in docs:
        spans = list(doc.spans["chunks"])
        labels = [numbers.setdefault(span[0].text, len(numbers)) % MAX_LABELS for span in spans]
        doc.spans["chunks"] = [
            Span(doc, span.start, span.end, f"L{label}")
            for span, label in zip(spans, labels, strict=True)
        ]
    model = {"templates": "phrase_words"} if factory == "perceptron_chunker" else {}
    chunker = spacy.blank("en").add_pipe(factory, config={"model": model}).fit(docs[:5])
    return {"seconds": seconds(chunker.fit, docs), "peak_gb": peak_gb()}
