"""Sentences dressed up as documents, at random, so that a reader would still see the same words."""

import html
import re
import textwrap
from collections.abc import Callable, Sequence
from random import Random

_MARKDOWN_MARKS = re.compile(
    r"[\\`*_\[\]<>&|~#]|^[-+=]|(?<=^\d)[.)]|(?<=^\d\d)[.)]|(?<=^\d{4})[.)]"
)
_MARKDOWN_INLINE = (
    "*{}*",
    "**{}**",
    "_{}_",
    "[{}](https://example.org/a_(b) 'A title')",
    "[{}][r]",
)
_MARKDOWN_BLOCKS = (
    *("{}", "{}", "# {}", "### {} ###", "{}\n===", "- {}", "1. {}", "> {}", "> - [x] {}"),
    *("| {} |\n| --- |", "| | |\n| - | - |\n| | {} |", "```py\nx = 1\n```\n{}", "<!-- a -->\n\n{}"),
)
_HTML_INLINE = ("<b>{}</b>", "<em>{}</em>", '<a href="/a?b=1&amp;c" title="a > b">{}</a>')
_HTML_BLOCKS = (
    *("<p>{}</p>", "<p>{}", "<h2 id=a>{}</h2>", "<ul><li>{}</ul>", "<div>\n  {}\n</div>"),
    *("<table><tr><td>{}<td></table>", "<script>a<b</script><p>{}<!-- a note --></p>"),
)
_LIGATURES = {"ffi": "ﬃ", "ff": "ﬀ", "fi": "ﬁ", "fl": "ﬂ"}
_INLINE_SHARE, _NOTE_SHARE = 0.15, 0.6
_COLUMN, _SHORTEST_PIECE = 48, 3


def _with_inline(words: list[str], frames: Sequence[str], random: Random) -> list[str]:
    """Some runs of up to three words get a frame."""
    dressed = []
    while words:
        size = random.randint(1, 3)
        run, words = " ".join(words[:size]), words[size:]
        can_frame = run[0].isalnum() and run[-1].isalnum()
        is_framed = can_frame and random.random() < _INLINE_SHARE * size
        dressed.append(random.choice(frames).format(run) if is_framed else run)
    return dressed


def as_markdown(sentences: Sequence[str], random: Random) -> str:
    blocks = []
    for sentence in sentences:
        words = _MARKDOWN_MARKS.sub(r"\\\g<0>", sentence).split()
        text = " ".join(_with_inline(words, _MARKDOWN_INLINE, random))
        blocks.append(random.choice(_MARKDOWN_BLOCKS).format(text))
    return "\n\n".join(["---\ntitle: A test\n---", *blocks, "[r]: https://example.org\n"])


def as_html(sentences: Sequence[str], random: Random) -> str:
    blocks = []
    for sentence in sentences:
        runs = _with_inline(html.escape(sentence).split(), _HTML_INLINE, random)
        text = "".join(run + random.choice((" ", " ", "\r\n    ", "&nbsp;")) for run in runs)
        blocks.append(random.choice(_HTML_BLOCKS).format(text))
    return "<!DOCTYPE html><style>p { color: red }</style><body>\n" + "\n".join(blocks)


def _typeset(sentence: str, random: Random) -> str:
    """A long word that starts a line gives its first letters to the line before."""
    lines = textwrap.wrap(sentence, _COLUMN, break_long_words=False)
    for number in range(1, len(lines)):
        word = re.match("[A-Za-z][a-z]*", lines[number])
        if word and len(word[0]) >= 2 * _SHORTEST_PIECE and not lines[number - 1].endswith("-"):
            cut = random.randint(_SHORTEST_PIECE, len(word[0]) - _SHORTEST_PIECE)
            lines[number - 1] += f" {word[0][:cut]}-"
            lines[number] = lines[number][cut:]
    return re.sub("|".join(_LIGATURES), lambda found: _LIGATURES[found[0]], "\n".join(lines))


def as_typeset(sentences: Sequence[str], random: Random) -> str:
    return "\n\n".join(_typeset(sentence, random) for sentence in sentences)


def with_footnotes(sentences: Sequence[str], random: Random) -> str:
    def noted(mark: re.Match[str]) -> str:
        count = random.choice((1, 1, 2)) if random.random() < _NOTE_SHARE else 0
        return mark[0] + "".join(f"[{random.randint(1, 40)}]" for _ in range(count))

    return re.sub(r"(?<=\w)[.,;!?](?=\s|$)", noted, "\n\n".join(sentences))


#: Each way to dress sentences up, and the markup that it gives.
DRESSES: dict[str, tuple[Callable[[Sequence[str], Random], str], str]] = {
    "Markdown": (as_markdown, "markdown"),
    "HTML": (as_html, "html"),
    "Typeset lines": (as_typeset, "none"),
    "Footnote marks": (with_footnotes, "none"),
}
