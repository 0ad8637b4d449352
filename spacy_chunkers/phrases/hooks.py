"""The hooks behind `span.root` and `doc.noun_chunks`.

Both read the Doc's span group. `span.as_doc()` makes a Doc without span groups, but shares its
parent's `user_span_hooks`, so a record of the chunks is kept there too.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from spacy.strings import get_string_id
from spacy.tokens import Doc, Span, Token

from ..errors import ChunkerError
from .heads import head_offset
from .noun_phrases import noun_phrases
from .roles import roles_of_tokens

#: The key, in a span group's `attrs`, of the roles that the chunker gave the Doc's tokens. They
#: are put there when they have to outlast the Doc's record, which bytes do not hold.
ROLES = "roles"
_RECORD_PREFIX = "spacy_chunkers."
_NP = get_string_id("NP")


class Chunked(NamedTuple):
    """A record of a Doc's words, chunks and roles, which holds no reference to the Doc."""

    words: np.ndarray
    starts: list[int]
    ends: list[int]
    labels: list[int]
    roles: str | None

    @classmethod
    def of(cls, doc: Doc, key: str) -> "Chunked":
        spans = list(doc.spans[key])
        return cls(
            words=doc.to_array("ORTH"),
            starts=[span.start for span in spans],
            ends=[span.end for span in spans],
            labels=[span.label for span in spans],
            roles=_own_roles(doc, key),
        )

    def within(self, part: Doc) -> "Chunked | None":
        """The record for a Doc that was cut out of this one, or None. Cut chunks are trimmed."""
        words = part.to_array("ORTH")
        whole, wanted = self.words.tobytes(), words.tobytes()
        place = whole.find(wanted)
        while place > 0 and place % words.itemsize:
            place = whole.find(wanted, place + 1)
        if place < 0:
            return None
        first = place // words.itemsize
        end = first + len(part)
        kept = [i for i, start in enumerate(self.starts) if start < end and self.ends[i] > first]
        return Chunked(
            words=words,
            starts=[max(self.starts[i], first) - first for i in kept],
            ends=[min(self.ends[i], end) - first for i in kept],
            labels=[self.labels[i] for i in kept],
            roles=self.roles and self.roles[first:end],
        )


def _own_roles(doc: Doc, key: str) -> str | None:
    """The roles that came with one of the Doc's span groups, if its tokens are still the same."""
    record = doc.user_span_hooks.get(_RECORD_PREFIX + key)
    roles = doc.spans[key].attrs.get(ROLES) if record is None else record.roles
    return roles if isinstance(roles, str) and len(roles) == len(doc) else None


def _records(doc: Doc) -> dict[str, Chunked]:
    """The Doc's records, by spans key."""
    return {
        name.removeprefix(_RECORD_PREFIX): record
        for name, record in doc.user_span_hooks.items()
        if isinstance(record, Chunked)
    }


def attach(doc: Doc, key: str, record: Chunked, *, serves_noun_chunks: bool) -> None:
    """A Doc with a parse needs no root hook, and someone else's hook is left in place."""
    # A Doc from `as_doc` shares its parent's hooks, which must stay as they are.
    hooks = doc.user_span_hooks = dict(doc.user_span_hooks)
    if record.starts and not doc[0].dep:
        hooks.setdefault("root", find_root)
    elif not serves_noun_chunks:
        return
    hooks[_RECORD_PREFIX + key] = record


def detach(doc: Doc) -> None:
    """Remove the hooks, and leave in the span groups what it takes to set them again."""
    for key, record in _records(doc).items():
        if record.roles and key in doc.spans:
            doc.spans[key].attrs[ROLES] = record.roles
        del doc.user_span_hooks[_RECORD_PREFIX + key]
    if doc.user_span_hooks.get("root") is find_root:
        del doc.user_span_hooks["root"]


def follow_merge(doc: Doc, sources: np.ndarray, n_old_tokens: int) -> None:
    """Renew roles and records. `sources` gives each token the old one that it takes after."""

    def merged(roles: object) -> str | None:
        fits = isinstance(roles, str) and len(roles) == n_old_tokens
        return "".join(np.array(list(str(roles)))[sources]) if fits else None

    records = _records(doc)
    for key, group in doc.spans.items():
        if roles := merged(group.attrs.get(ROLES)):
            group.attrs[ROLES] = roles
        if key in records:
            renewed = Chunked.of(doc, key)._replace(roles=merged(records[key].roles))
            doc.user_span_hooks[_RECORD_PREFIX + key] = renewed


def _predicted_roles(doc: Doc) -> str | None:
    for key in doc.spans:
        if roles := _own_roles(doc, key):
            return roles
    for record in _records(doc).values():
        if record.roles and (part := record.within(doc)):
            return part.roles
    return None


def find_root(span: Span) -> Token:
    """The head by the Doc's parse, or else by its parts of speech, or else by the chunker's."""
    doc = span.doc
    if not len(span):
        return doc[min(span.start, len(doc) - 1)]
    first = span[0]
    if len(span) == 1:
        return first
    if first.dep:  # a parser has run since the chunker did
        if doc.user_span_hooks.get("root") is find_root:
            del doc.user_span_hooks["root"]
        return span.root
    predicted = None if first.tag or first.pos else _predicted_roles(doc)
    roles = predicted[span.start : span.end] if predicted else roles_of_tokens(span)
    return span[head_offset(span, roles)]


@dataclass(frozen=True)
class NounChunks:
    """Yields the NPs of a span group. A Doc without it goes to the language's own iterator."""

    key: str
    fallback: Callable[[Doc], Iterator[tuple[int, int, int]]] | None

    def __call__(self, doc: Doc) -> Iterator[tuple[int, int, int]]:
        record = doc.user_span_hooks.get(_RECORD_PREFIX + self.key)
        if self.key in doc.spans:
            if record is None:  # the Doc has been through bytes
                attach(doc, self.key, Chunked.of(doc, self.key), serves_noun_chunks=True)
            chunks = [(s.start, s.end) for s in doc.spans[self.key] if s.label == _NP]
            roles = _own_roles(doc, self.key)
        elif record is not None and (part := record.within(doc)):
            extents = zip(part.starts, part.ends, part.labels, strict=True)
            chunks = [(start, end) for start, end, label in extents if label == _NP]
            roles = part.roles
        elif self.fallback is not None and doc.has_annotation("DEP"):
            return self.fallback(doc)
        else:
            raise ChunkerError(
                f"noun_chunks reads doc.spans['{self.key}'], which this Doc lacks. "
                "Run the chunker on the Doc first."
            )
        return iter([(start, end, _NP) for start, end in noun_phrases(doc, chunks, roles)])
