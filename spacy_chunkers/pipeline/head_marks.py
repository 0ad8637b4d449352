"""What a network has predicted for each token, kept with the chunks for their terms."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from spacy.tokens import Doc

from ..arrays import Prediction
from .reading.extract import Layout

#: A token's mark. A dependent head is that of a noun chunk which modifies the term before it.
NO_HEAD, HEAD, DEPENDENT_HEAD = range(3)
#: The entries of the span group's `attrs` that have a mark, or a `Role`, per token of the Doc.
HEAD_MARKS, ROLES = "head_marks", "roles"


def predicted_marks(prediction: Prediction, layout: Layout) -> np.ndarray | None:
    """For all the tokens. None if the model has not learned where terms continue."""
    if prediction.is_head is None or prediction.is_dependent is None:
        return None
    marks = np.zeros(len(layout.tokens), np.uint8)
    marks[layout.visible] = prediction.is_head.view(np.uint8) + prediction.is_dependent
    return marks


def write_marks(
    docs: Sequence[Doc], layout: Layout, key: str, name: str, marks: np.ndarray
) -> None:
    for doc, (start, end) in zip(docs, pairwise(layout.doc_offsets.tolist()), strict=True):
        if len(group := doc.spans[key]):
            group.attrs[name] = marks[start:end].copy()


def written_marks(docs: Sequence[Doc], key: str, name: str) -> np.ndarray | None:
    """None if no Doc has them. Those of a Doc that was retokenized since no longer count."""
    written = [np.asarray(doc.spans[key].attrs.get(name, ()), np.uint8) for doc in docs]
    if not any(map(len, written)):
        return None
    return np.concatenate(
        [
            marks if marks.shape == (len(doc),) else np.zeros(len(doc), np.uint8)
            for doc, marks in zip(docs, written, strict=True)
        ]
    )
