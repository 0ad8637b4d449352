"""The Docs to train on, and those to hold out."""

from collections.abc import Sequence
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc
from wasabi import msg

from ...errors import ChunkerError
from ...gold.running_text import retokenize
from ...pipeline.reading.align import same_tokens


def split(files: Sequence[list[Doc]], first: Path) -> tuple[list[Doc], list[Doc]]:
    """The last tenth of each file is held out, unless that is all of it."""
    train, held = [], []
    for docs in files:
        cut = max(len(docs) * 9 // 10, 1)
        train += docs[:cut]
        held += docs[cut:]
    if not held:
        raise ChunkerError(f"{first} has one Doc, so none can be held out. Pass --dev.")
    of_each = " of the files" if len(files) > 1 else ""
    msg.info(f"Holding out the last {len(held):,} Docs{of_each}")
    return train, held


def copies_on_spacys_tokens(docs: list[Doc], nlp: Language) -> list[Doc]:
    """A UD treebank's tokens are not always spaCy's, so such sentences are learned both ways."""
    treebank = [doc for doc in docs if _is_from_ud(doc)]
    copies = [retokenize(doc, nlp) for doc in treebank]
    return [copy for doc, copy in zip(treebank, copies, strict=True) if not same_tokens(doc, copy)]


def _is_from_ud(doc: Doc) -> bool:
    """Such a Doc has its real spacing, and universal tags as its tags."""
    tags, pos = doc.to_array(["TAG", "POS"]).reshape(-1, 2).T
    return not doc.has_unknown_spaces and bool(pos.all() and (tags == pos).all())
