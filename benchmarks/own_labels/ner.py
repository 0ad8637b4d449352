"""The peer: spaCy's `ner`, with its default model and optimizer."""

from random import Random

from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import fix_random_seed, minibatch

from spacy_chunkers.gold.corpus import make_example

_BATCH, _DROPOUT = 16, 0.1


def epochs_for(n_sentences: int) -> int:
    return 30 if n_sentences <= 200 else 15 if n_sentences <= 1000 else 6


def fit(nlp: Language, docs: list[Doc]) -> None:
    """Train the pipeline's `ner` on the spans of the Docs."""
    fix_random_seed(0)
    for doc in docs:
        doc.set_ents(list(doc.spans["chunks"]))
    examples, random = list(map(make_example, docs)), Random(0)
    optimizer = nlp.initialize(lambda: examples)
    for _ in range(epochs_for(len(docs))):
        random.shuffle(examples)
        for batch in minibatch(examples, _BATCH):
            nlp.update(batch, drop=_DROPOUT, sgd=optimizer)
