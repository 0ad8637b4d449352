"""Rebuild the bundled weights: `python -m spacy_chunkers.english.build TRAIN OUT`."""

from pathlib import Path
from typing import Any

import spacy
import typer
from spacy.language import Language
from spacy.tokens import Doc

from ..corpus.conll import read_conll
from ..corpus.running_text import detokenize, retokenize
from ..storage import atomic_write
from .augment import augment

#: Chosen on the end of the training file, where they cost no accuracy and make the file small.
SETTINGS = {"min_count": 3, "precision": 0.08, "join": 0.4}


def train(treebank: list[Doc], nlp: Language, **settings: Any) -> Any:
    """Add a `phrase_chunker`, trained on the running text of the sentences and their rewritings."""
    docs = [retokenize(detokenize(doc), nlp) for doc in (*treebank, *augment(treebank))]
    chunker: Any = nlp.add_pipe("phrase_chunker", config={"model": SETTINGS | settings})
    return chunker.fit(docs)


def main(train_file: Path, output: Path) -> None:
    """Train on the CoNLL-2000 training file, and write the weights."""
    nlp = spacy.blank("en")
    chunker = train(list(read_conll(train_file, nlp.vocab)), nlp)
    with atomic_write(output) as file:
        file.write(chunker.to_bytes())


if __name__ == "__main__":
    typer.run(main)
