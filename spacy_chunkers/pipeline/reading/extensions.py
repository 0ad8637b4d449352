"""Token extensions as template attributes: `_.NAME` is `token._.NAME`."""

from collections.abc import Sequence
from itertools import chain, repeat
from typing import Any

import numpy as np
from spacy.strings import hash_string
from spacy.tokens import Doc, Token

from ...errors import ChunkerError
from ...features.attributes import ABSENT


def _keys(doc: Doc, extension: str) -> list[tuple]:
    """Where spaCy keeps each token's value in `doc.user_data`."""
    places = doc.to_array("IDX").tolist()
    return list(zip(repeat("._."), repeat(extension), places, repeat(None)))


#: The extensions that `write_extension` registered. Their default says nothing about a token.
_REGISTERED_HERE: dict[str, Any] = {}


def stored_extensions(doc: Doc) -> list[str]:
    """The token extensions that have a value on the Doc's first token."""
    keys = [key for key in doc.user_data if isinstance(key, tuple) and key[:1] == ("._.",)]
    return [key[1] for key in keys if key[2:] == (0, None)]


def read_extension(doc: Doc, extension: str) -> list[Any] | None:
    """Each token's value. None if the Doc stores none, and the user has not registered it."""
    registered = Token.get_extension(extension)
    default, _, getter, _ = registered or (None,) * 4
    if getter is not None:
        return list(map(getter, doc))
    keys = _keys(doc, extension)
    is_users = registered is not _REGISTERED_HERE.get(extension) and registered is not None
    if is_users or any(map(doc.user_data.__contains__, keys)) or not doc.text.strip():
        return list(map(doc.user_data.get, keys, repeat(default)))
    return None


def write_extension(doc: Doc, extension: str, values: Sequence[Any]) -> None:
    """Set each token's value, and register the extension if no one has."""
    if not Token.has_extension(extension):
        Token.set_extension(extension, default=None)
        _REGISTERED_HERE[extension] = Token.get_extension(extension)
    doc.user_data.update(zip(_keys(doc, extension), values, strict=True))


def extension_values(docs: Sequence[Doc], extension: str, name: str) -> np.ndarray:
    """The hash of each token's value, as text. A template that reads None gives no feature."""
    columns = [read_extension(doc, extension) for doc in docs]
    for doc, column in zip(docs, columns, strict=True):
        if column is None:
            raise ChunkerError(
                f"The templates of '{name}' read token._.{extension}, which no token of the Doc "
                f"{doc[:8].text[:80]!r} has. Register it with Token.set_extension, and give it a "
                f"getter or a default, or set it in a component before '{name}'. In training, "
                f"name a column _.{extension}, and list that among the reader's inputs."
            )
    values = list(chain.from_iterable(filter(None, columns)))
    hashes = np.fromiter(map(hash_string, map(str, values)), np.uint64, len(values))
    hashes[hashes == np.uint64(hash_string(str(None)))] = ABSENT
    return hashes
