"""Writing predicted tags and other columns of values to the tokens of Docs."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from spacy.attrs import MORPH, POS, TAG
from spacy.parts_of_speech import IDS as UNIVERSAL_TAGS
from spacy.parts_of_speech import SPACE
from spacy.strings import get_string_id
from spacy.tokens import Doc

from ...arrays import Prediction
from ...features.tag_map import PENN_TO_MORPHOLOGY, PENN_TO_UNIVERSAL
from ...heads.word_roles import Role, roles_of_tags
from ..reading import extract
from ..reading.extract import Layout

#: For some of spaCy's attribute IDs, a value per token of some Docs.
Columns = dict[int, np.ndarray]

#: The tag that spaCy's own pipelines give whitespace.
_SPACE_TAG = "_SP"
#: A tag set is the Penn Treebank's if at least this share of it is.
_PENN_SHARE = 0.8
_WHITESPACE = np.array([Role.WHITESPACE], np.uint8)
_TAGS_BY_HASH = sorted(PENN_TO_MORPHOLOGY, key=get_string_id)
_TAG_HASHES = np.array(list(map(get_string_id, _TAGS_BY_HASH)), np.uint64)
_MORPHOLOGY = [PENN_TO_MORPHOLOGY[tag] for tag in _TAGS_BY_HASH]


def add_strings(docs: Sequence[Doc], strings: Sequence[str]) -> np.ndarray:
    """The hashes of some strings, which each Doc's vocabulary is given."""
    for vocab in {doc.vocab for doc in docs}:
        hashes = list(map(vocab.strings.add, strings))
    return np.array(hashes, np.uint64)


@lru_cache(maxsize=64)
def _are_penn(tags: tuple[str, ...]) -> bool:
    return sum(tag in PENN_TO_UNIVERSAL for tag in tags) >= _PENN_SHARE * len(tags)


@lru_cache(maxsize=64)
def _pos_of_tags(tags: tuple[str, ...]) -> np.ndarray:
    names = [PENN_TO_UNIVERSAL.get(tag, "") for tag in tags] if _are_penn(tags) else tags
    return np.array([UNIVERSAL_TAGS.get(name, 0) for name in names], np.int32)


def universal_tags(names: Sequence[str], prediction: Prediction) -> np.ndarray:
    """Each token's part of speech, or 0 where its tag is neither a Penn nor a universal one."""
    if prediction.pos is not None:
        return prediction.pos
    return _pos_of_tags(tuple(names))[prediction.tags]


def predicted_roles(
    names: Sequence[str], prediction: Prediction, layout: Layout
) -> np.ndarray | None:
    """The `Role` of each token, whitespace included. None if the model gives no tags."""
    if prediction.tags is None:
        return None
    roles = _WHITESPACE.repeat(len(layout.tokens))
    roles[layout.visible] = roles_of_tags(names, prediction.tags, universal_tags(names, prediction))
    return roles


def tag_columns(
    docs: Sequence[Doc],
    layout: Layout,
    names: Sequence[str],
    tags: np.ndarray,
    *,
    pos: np.ndarray | None = None,
    overwrite: bool = False,
) -> Columns:
    """`tags`, which index `names`, where a token has none. The same goes for any `pos`."""
    hashes = add_strings(docs, [*names, _SPACE_TAG])
    new = np.zeros((1 if pos is None else 2, len(layout.tokens)), np.uint64)
    if pos is not None:
        new[0], new[1] = hashes[-1], SPACE
        new[1, layout.visible] = pos
    new[0, layout.visible] = hashes[tags]
    old = layout.tokens.T[extract.TAG : extract.TAG + len(new)]
    values = np.where(new != 0 if overwrite else old == 0, new, old)
    return dict(zip((int(TAG), int(POS)), values, strict=False))


def morphology_column(docs: Sequence[Doc], names: Sequence[str], tagged: Columns) -> Columns:
    """What the Penn tags in `tagged` imply, where a token has no morphology."""
    if not _are_penn(tuple(names)):
        return {}
    tags, implied = tagged[int(TAG)], add_strings(docs, _MORPHOLOGY)
    places = _TAG_HASHES.searchsorted(tags).clip(max=len(_TAG_HASHES) - 1)
    old = np.concatenate([doc.to_array(MORPH) for doc in docs])
    is_new = (old == 0) & (_TAG_HASHES[places] == tags)
    return {int(MORPH): np.where(is_new, implied[places], old)}


def write_columns(docs: Sequence[Doc], layout: Layout, columns: Columns) -> None:
    if not columns:
        return
    attrs, values = list(columns), np.array(list(columns.values())).T
    edges = layout.doc_offsets.tolist()
    for doc, start, end in zip(docs, edges, edges[1:], strict=False):
        if start < end:
            doc.from_array(attrs, values[start:end])
