"""Reading a whole file of markup."""

import os
import re
from contextlib import suppress
from pathlib import Path

from ...documents.charsets import codec_for
from ...documents.document import HTML, MAIN_HTML, NO_MARKUP, SUBTITLES
from ...documents.html import LenientParser
from ...errors import ChunkerError
from .files import check_decoded, is_decoded
from .source import Source

_MARKUP_OF = {
    **{".md": "markdown", ".markdown": "markdown", ".mdx": "mdx"},
    **{".html": HTML, ".htm": HTML, ".xhtml": HTML, ".srt": SUBTITLES, ".vtt": SUBTITLES},
}
#: A page's charset is looked for in this many characters.
_HEAD = 65_536
#: A file of markup is one Doc, which needs about this much memory per character, on top of what
#: the process needs anyway.
_MEMORY_PER_CHARACTER, _BASE_MEMORY = 250, 700_000_000
_LEAST_LIMIT, _MOST_BYTES_PER_CHARACTER = 1_000_000, 4
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
#: For a system that does not say how much it has.
_USUAL_MEMORY = 16_000_000_000
_CHARSET = re.compile(r"(?:charset|encoding)\s*=\s*[\"']?([\w.:-]+)", re.IGNORECASE)
#: A page whose declaration can be read as ASCII is in none of these, whatever it says.
_AS_BROWSERS_DO = {
    **dict.fromkeys(("utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-7"), "utf-8"),
    "ascii": "cp1252",
}


def markup_of(source: Source) -> str:
    return _MARKUP_OF.get(source.suffix, NO_MARKUP)


class _Charsets(LenientParser):
    """Collects the charsets that a page declares."""

    def __init__(self) -> None:
        super().__init__()
        self.found: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name: value or "" for name, value in attrs}
        if tag == "meta" and "charset" in values:
            self.found.append(values["charset"].strip())
        elif tag == "meta" and values.get("http-equiv", "").lower() == "content-type":
            self.found += _CHARSET.findall(values.get("content", ""))

    def handle_pi(self, data: str) -> None:
        self.found += _CHARSET.findall(data)


def _declared_encoding(head: str) -> str | None:
    charsets = _Charsets()
    charsets.feed(head)
    for codec in map(codec_for, charsets.found):
        if codec is not None:  # a browser ignores a name that it does not know
            return _AS_BROWSERS_DO.get(codec, codec)
    return None


def _usable_memory() -> int:
    """The least of the machine's memory, the container's, and what `ulimit` allows."""
    try:
        import resource
    except ImportError:
        return _USUAL_MEMORY
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    limits += [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text()))
    return min(limit for limit in limits if limit > 0)


def most_characters() -> int:
    return max((_usable_memory() - _BASE_MEMORY) // _MEMORY_PER_CHARACTER, _LEAST_LIMIT)


def read_whole(source: Source, markup: str) -> str:
    """With its own line ends. A byte-order mark or a given encoding overrides a page's charset."""
    limit = most_characters()
    with source.open() as stream:
        data = stream.read(_MOST_BYTES_PER_CHARACTER * limit + 1)
    content, source = "", Source(source.path, source.encoding, content=data)
    is_whole = len(data) <= _MOST_BYTES_PER_CHARACTER * limit
    if is_whole and markup in (HTML, MAIN_HTML) and source.encoding is None:
        with source.text() as text:
            source.encoding = _declared_encoding(text.read(_HEAD))
    if is_whole:
        with source.text(newline="") as text:
            content = text.read(limit + 1)
    if not is_whole or len(content) > limit:
        raise ChunkerError(
            f"{source} has over {limit:,} characters, which is the most markup that fits in this "
            "process's memory. Split the file, or read it by paragraphs with --markup none."
        )
    content = content.removeprefix("\ufeff")
    if not is_decoded(content):
        for number, line in enumerate(content.split("\n"), 1):
            check_decoded(line, f"{source}, line {number}")
    return content
