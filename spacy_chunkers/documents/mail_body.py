"""The text of an e-mail message, as a mail client shows it."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from email.message import Message
from typing import Any, NamedTuple

from .charsets import codec_for
from .html import read_html
from .page import BLOCK_BREAK

#: These kinds of text are data for programs.
_DATA_SUBTYPES = ("calendar", "vcard", "x-vcard", "css", "javascript", "rfc822-headers")
_LINE_END = re.compile(r"\r\n|[\r\n]")
_QUOTE_MARKS = re.compile(r"(?:> ?)*")
_SIGNATURE_LINE = "-- "
_WESTERN = "cp1252"


def _as_western(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode(_WESTERN, "replace"), error.end


codecs.register_error("spacy_chunkers.western", _as_western)


class Decoder:
    """Decodes the parts of one message. `encoding` is for those that declare no usable charset."""

    def __init__(self, encoding: str | None) -> None:
        self._encoding = encoding
        #: Whether any bytes fitted no charset, and were read as Windows-1252.
        self.has_guessed = False

    def decode(self, content: bytes, charset: str | None = None) -> str:
        declared = codec_for(charset) if charset else None
        candidates = [declared, self._encoding, "utf-8"]
        if declared == _WESTERN:  # it is many programs' default label, also for UTF-8
            candidates = ["utf-8", _WESTERN]
        for codec in filter(None, candidates):
            with suppress(UnicodeError):
                return content.decode(codec)
        self.has_guessed = True
        return content.decode(declared or self._encoding or "utf-8", "spacy_chunkers.western")


class Body(NamedTuple):
    text: str
    is_html: bool = False

    def visible_text(self) -> str:
        return read_html(self.text).text if self.is_html else self.text


def _plain_text(text: str, *, is_flowed: bool, deletes_space: bool) -> str:
    """Without the `>` of a reply. A paragraph ends where the depth of quoting changes.

    In flowed text (RFC 3676), a line that ends in a space continues on the next line.
    """
    pieces: list[str] = []
    previous_depth = 0
    for line in _LINE_END.split(text):
        if previous_depth == 0 and line.startswith(">From "):  # a mailbox has escaped it
            line = line[1:]
        marks = _QUOTE_MARKS.match(line)[0]  # type: ignore[index]
        depth, content = marks.count(">"), line[len(marks) :]
        if depth != previous_depth:
            pieces.append("\n" if not pieces or pieces[-1].endswith("\n") else BLOCK_BREAK)
        previous_depth = depth
        if is_flowed and not marks:
            content = content.removeprefix(" ")
        if is_flowed and content.endswith(" ") and content != _SIGNATURE_LINE:
            pieces.append(content[:-1] if deletes_space else content)
        else:
            pieces.append(content.rstrip() + "\n")
    return "".join(pieces).strip()


def _leaf_body(part: Message, decoder: Decoder) -> Body:
    content = part.get_payload(decode=True)
    assert isinstance(content, bytes)
    text = decoder.decode(content, part.get_content_charset()).removeprefix("\ufeff")
    if part.get_content_subtype() == "html":
        return Body(text, is_html=True)
    is_flowed = str(part.get_param("format", "")).lower() == "flowed"
    deletes_space = str(part.get_param("delsp", "")).lower() == "yes"
    return Body(_plain_text(text, is_flowed=is_flowed, deletes_space=deletes_space))


def _best_alternative(alternatives: list[Message], decoder: Decoder) -> list[Body]:
    """They all say the same. Plain text is preferred, unless it is empty."""
    bodies: list[Body] = []
    for part in sorted(alternatives, key=lambda part: part.get_content_type() != "text/plain"):
        bodies = list(_bodies(part, decoder)) or bodies
        if any(body.visible_text() for body in bodies):
            break
    return bodies


def _bodies(part: Message, decoder: Decoder) -> Iterator[Body]:
    """Every inline text part. A forwarded message counts, also as an attachment."""
    main_type, children = part.get_content_maintype(), part.get_payload()
    if part.get_content_disposition() == "attachment" and main_type != "message":
        return
    if part.is_multipart():
        parts = [child for child in children if isinstance(child, Message)]
        if part.get_content_subtype() == "alternative":
            yield from _best_alternative(parts, decoder)
        else:
            yield from (body for child in parts for body in _bodies(child, decoder))
    elif main_type in ("text", "multipart") and part.get_content_subtype() not in _DATA_SUBTYPES:
        yield _leaf_body(part, decoder)  # a multipart whose boundary is missing has one text


def body_of(message: Message, decoder: Decoder) -> Body | None:
    """None if it has no text part. HTML stays HTML only if it is the whole body."""
    bodies = list(_bodies(message, decoder))
    filled = [body for body in bodies if body.text.strip()] or bodies[:1]
    if len(filled) <= 1:
        return filled[0] if filled else None
    return Body(BLOCK_BREAK.join(filter(None, map(Body.visible_text, filled))))
