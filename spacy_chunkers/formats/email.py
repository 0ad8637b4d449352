"""E-mail: one message, or an mbox of many. A record is the decoded text of a message."""

import email
import email.policy
import io
import re
from collections.abc import Iterable, Iterator
from email.message import Message
from itertools import chain, takewhile
from typing import NamedTuple

from ..documents.document import HTML, NO_MARKUP
from ..documents.mail_body import Decoder, body_of
from ..errors import ChunkerError
from .inputs.files import check_encoding
from .inputs.records import Record, Records, TextOptions
from .inputs.source import Source
from .interface import Format

#: The headers that become a record's fields.
_FIELDS = ("from", "to", "date", "subject")
#: It gives one character for each byte. Each part of a message names its own charset.
_BYTES = "latin-1"
_BYTE_ORDER_MARK = "\ufeff".encode()
_SEPARATOR = b"From "
_ESCAPED_SEPARATOR = re.compile(rb">+From ")
_DATED_SEPARATOR = re.compile(rb"From \S+ +\w{3},? .{0,20}\d\d:\d\d.{0,20}\s*$")
_HEADER_LINE = re.compile(rb"[!-9;-~]+:|[ \t]")
_USUAL_HEADER = re.compile(
    rb"(?i)(from|to|cc|date|subject|received|return-path|message-id|mime-version|content-[a-z-]+):"
)
_UNUSABLE_CHARACTER = re.compile("[\0\ud800-\udfff]")


class _Entry(NamedTuple):
    first_line: int
    #: Its `From ` line in an mbox, if it has one.
    separator: bytes
    lines: list[bytes]


def _byte_lines(source: Source) -> Iterator[bytes]:
    """A file in UTF-16 or UTF-32 is converted to UTF-8. Any other keeps its bytes."""
    with source.text() as text:
        assert isinstance(text, io.TextIOWrapper)
        is_wide = text.encoding.startswith(("utf-16", "utf-32"))
        if not is_wide:
            text.reconfigure(encoding=_BYTES)
        for line in text:
            content = line.encode("utf-8" if is_wide else _BYTES, "replace")
            yield content.removeprefix(_BYTE_ORDER_MARK)


def _mbox_entries(lines: Iterable[bytes]) -> Iterator[_Entry]:
    """Every line that starts with `From ` starts a message, as in Python's `mailbox`."""
    entry = _Entry(1, b"", [])
    for number, line in enumerate(lines, 1):
        if line.startswith(_SEPARATOR):
            yield entry
            entry = _Entry(number, line, [])
        else:
            entry.lines.append(line[1:] if _ESCAPED_SEPARATOR.match(line) else line)
    yield entry


def _entries(source: Source) -> Iterator[_Entry]:
    """A file with neither suffix, or standard input, is an mbox if it starts like one."""
    lines = _byte_lines(source)
    first = next(lines, b"")
    starts_like_mbox = first.startswith(_SEPARATOR)
    if source.suffix == ".mbox" or (starts_like_mbox and source.suffix != ".eml"):
        yield from _mbox_entries(chain([first], lines))
    elif starts_like_mbox:
        yield _Entry(1, first, list(lines))
    else:
        yield _Entry(1, b"", [first, *lines])


def _usual_headers(lines: list[bytes]) -> list[int]:
    head = takewhile(bytes.strip, lines)
    return [index for index, line in enumerate(head) if _USUAL_HEADER.match(line)]


def _parsed(lines: list[bytes]) -> Message:
    """A malformed line would end the headers, and the later ones say how to decode the body."""
    end = max(_usual_headers(lines), default=0)
    head = [line if _HEADER_LINE.match(line) else b"X-Malformed: " + line for line in lines[:end]]
    return email.message_from_bytes(b"".join([*head, *lines[end:]]), policy=email.policy.compat32)


def _field(message: Message, name: str, decoder: Decoder) -> str:
    """A header that cannot be parsed is kept as it is written."""
    raw = next((value for key, value in message.raw_items() if key.lower() == name), None)
    if raw is None:
        return ""
    written = decoder.decode(raw.encode("ascii", "surrogateescape"))
    try:
        value = str(email.policy.default.header_fetch_parse(name, written))
    except Exception:  # the header parser raises errors of every kind
        value = " ".join(written.split())
    return _UNUSABLE_CHARACTER.sub("\ufffd", value)


def _message(entry: _Entry, place: str, options: TextOptions) -> Message:
    if _usual_headers(entry.lines) or _DATED_SEPARATOR.match(entry.separator):
        return _parsed(entry.lines)
    if entry.separator[len(_SEPARATOR) :].strip():
        options.warn(
            f"{place}: a line that starts with 'From ' starts a new message in an mbox, but no "
            "headers follow this one. It is read as a record of plain text. To keep it in its "
            "message, put > before it."
        )
        return _parsed([b"\n", entry.separator, *entry.lines])
    message = _parsed(entry.lines)
    if not message.keys() and not entry.separator:
        raise ChunkerError(
            f"{place}: there are no e-mail headers. To read plain text, pass --from text."
        )
    return message


def _record(entry: _Entry, place: str, encoding: str | None, options: TextOptions) -> Record:
    message, decoder = _message(entry, place, options), Decoder(encoding)
    body = body_of(message, decoder)
    if body is None:
        raise ChunkerError(
            f"{place}: the message has no text, only attachments or encrypted parts. Save those "
            "as text files."
        )
    fields = {name: _field(message, name, decoder) for name in _FIELDS}
    if decoder.has_guessed:
        options.warn(
            f"{place}: the charset is missing or wrong, so some bytes were read as Windows-1252. "
            "If the message is in another charset, name it with --encoding."
        )
    text = _UNUSABLE_CHARACTER.sub("\ufffd", body.text)
    return Record(place, text, fields, markup=HTML if body.is_html else NO_MARKUP)


def _read_texts(source: Source, options: TextOptions) -> Records:
    encoding, source.encoding = source.encoding, _BYTES
    if encoding is not None:
        check_encoding(encoding)
    for entry in _entries(source):
        if not entry.separator and not any(map(bytes.strip, entry.lines)):
            continue
        place = f"{source}, line {entry.first_line}"
        try:
            yield _record(entry, place, encoding, options)
        except ChunkerError as error:
            yield error
        except RecursionError:
            yield ChunkerError(f"{place}: the message's parts are nested too deeply. Remove it.")
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            yield ChunkerError(f"{place}: the message is malformed ({error}). Fix or remove it.")


FORMAT = Format(name="email", suffixes=(".eml", ".mbox"), read_texts=_read_texts)
