"""E-mail: one message, or an mbox of many. A record is the decoded text of a message."""

import email
import email.policy
import re
from collections.abc import Iterable, Iterator
from email.message import EmailMessage

from ..documents.document import HTML, NO_MARKUP
from ..errors import ChunkerError
from .inputs.files import check_decoded
from .inputs.records import Record, Records, TextOptions
from .inputs.source import Source
from .interface import Format

#: The headers that become a record's fields.
_HEADERS = ("from", "to", "date", "subject")
#: It gives one character for each byte. Each part of a message names its own charset.
_BYTES = "latin-1"
_MBOX_START = re.compile(r"From \S+ .*\d\d:\d\d")
_QUOTE_MARKS = re.compile(r"(?:> ?)*")


def _messages(lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
    """The number of each message's first line, and its lines."""
    message: list[str] = []
    first = 1
    for number, line in enumerate(lines, 1):
        if message and not message[-1] and _MBOX_START.match(line):
            yield first, message
            first, message = number, []
        message.append(line)
    if any(message):
        yield first, message


def _unquoted(text: str) -> str:
    """Without the `>` of a reply. A paragraph ends where their number changes."""
    lines, depth = [], 0
    for line in text.splitlines():
        marks = _QUOTE_MARKS.match(line)
        assert marks is not None
        if marks[0].count(">") != depth:
            lines.append("")
        depth = marks[0].count(">")
        lines.append(line[marks.end() :].rstrip())
    return "\n".join(lines).strip()


def _decoded(body: EmailMessage, place: str, encoding: str | None) -> str:
    declared = body.get_content_charset()
    charset = encoding or {None: "utf-8", "us-ascii": "utf-8"}.get(declared, declared)
    content = body.get_payload(decode=True)
    assert isinstance(content, bytes) and charset is not None
    try:
        return check_decoded(content.decode(charset), place)
    except (LookupError, UnicodeError):
        raise ChunkerError(
            f"{place}: the message is not valid in the charset {charset}. Name its real one with "
            "--encoding, such as cp1252."
        ) from None


def _record(lines: list[str], place: str, encoding: str | None) -> Record:
    text = "\n".join(lines)
    content = text.encode(_BYTES if max(text) <= "\xff" else "utf-8", "replace")
    message = email.message_from_bytes(content, policy=email.policy.default)
    if not message.keys():
        raise ChunkerError(f"{place}: there are no e-mail headers. For plain text, --from text.")
    body = message.get_body(("plain", "html"))
    if not isinstance(body, EmailMessage):
        raise ChunkerError(
            f"{place}: the message has no text, only attachments or encrypted parts. Save those "
            "as text files."
        )
    text = _decoded(body, place, encoding)
    fields = {name: str(message.get(name, "")) for name in _HEADERS}
    if body.get_content_subtype() == "html":
        return Record(place, text, fields, markup=HTML)
    return Record(place, _unquoted(text), fields, markup=NO_MARKUP)


def _read_texts(source: Source, options: TextOptions) -> Records:
    encoding, source.encoding = source.encoding, _BYTES
    for first, lines in _messages(source.lines()):
        place = f"{source}, line {first}"
        try:
            yield _record(lines, place, encoding)
        except ChunkerError as error:
            yield error
        except (ValueError, IndexError, AttributeError) as error:  # as the header parser raises
            yield ChunkerError(f"{place}: a header is malformed ({error}). Mend or remove it.")


FORMAT = Format(name="email", suffixes=(".eml", ".mbox"), read_texts=_read_texts)
