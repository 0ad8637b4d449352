"""A document's prose as a Doc, and each span's place in the document."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from spacy.attrs import IDX, LENGTH, SENT_START
from spacy.language import Language
from spacy.tokens import Doc, Span, Token

from .. import bundles
from ..errors import ChunkerError, check_choice
from ..pipeline.component import Component
from .page import BLOCK_BREAK
from .repairs import repaired
from .subtitles import read_cue, read_subtitles
from .text_map import Edit, Prose

NO_MARKUP = "none"
HTML, MAIN_HTML, SUBTITLES = "html", "html-main", "subtitles"
MARKUPS = ("markdown", "mdx", HTML, MAIN_HTML, SUBTITLES, NO_MARKUP)
#: That of one line of speech, which `chunk --lines` has taken out of subtitles.
CUE = "cue"
#: What a tokenizer cuts off a word's ends: a mark, the `s` of `'s`, and the `US` of `US$`.
_AFFIX = r"(?:[^\w\s]|_|(?<=['’])[sS]|(?:US|[AC])(?=\$))"
_SHORTEST_RUN, _RUN_PIECE = 200, 32
_LONG_RUN = re.compile(rf"(?<![^\w\s])(?<!_){_AFFIX}{{{_SHORTEST_RUN},}}+")
#: The tokenizer for Japanese takes at most 49,149 bytes, so a longer text is cut after sentences.
_JAPANESE_PART = re.compile(r".{1,8000}\Z|.{1,8000}[。\n]|.{1,8000}", re.DOTALL)
_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class Document:
    """The result of `chunk_document`.

    Attributes:
        doc: A plain Doc with the text that was extracted from `source`.
    """

    doc: Doc
    prose: Prose

    @classmethod
    def of(cls, doc: Doc) -> "Document":
        """For a Doc that is its own source."""
        return cls(doc, Prose.of(doc.text))

    @property
    def source(self) -> str:
        """The document as it was given, with its markup."""
        return self.prose.source

    def place(self, part: Span | Token) -> tuple[int, int]:
        """Where a span or a token of `doc` starts and ends in `source`, in characters."""
        if part.doc is not self.doc:
            raise ChunkerError(
                f"{part.text!r} belongs to another Doc. Pass a span or a token of this Document's "
                "`doc`."
            )
        span = self.doc[part.i : part.i + 1] if isinstance(part, Token) else part
        starts, ends = self.prose.in_source(np.array([span.start_char]), np.array([span.end_char]))
        return int(starts[0]), max(int(starts[0]), int(ends[0]))

    def token_places(self) -> np.ndarray:
        """A row per token: its start and end in the Doc's text, and then in the source."""
        starts, lengths = self.doc.to_array([IDX, LENGTH]).astype(np.int64).reshape(-1, 2).T
        ends = starts + lengths
        return np.column_stack([starts, ends, *self.prose.in_source(starts, ends)])


def _without_markup(source: str, markup: str) -> Prose:
    # The parsers load only for those who have markup.
    if markup in ("markdown", "mdx"):
        from .markdown import read_markdown

        return read_markdown(source, is_mdx=markup == "mdx")
    if markup in (HTML, MAIN_HTML):
        from .html import read_html, read_main_content

        return read_html(source) if markup == HTML else read_main_content(source)
    if markup == SUBTITLES:
        return read_subtitles(source)
    if markup == CUE:
        return read_cue(source)
    return Prose.of(source)


def read_prose(
    source: str, markup: str = NO_MARKUP, *, repairs: bool = True, lang: str | None = None
) -> Prose:
    prose = _without_markup(source, markup)
    if repairs:
        prose = repaired(prose, bundles.for_language(lang).lexicon)
    text = prose.text
    has_a_long_word = len(text) >= _SHORTEST_RUN and max(map(len, text.split(" "))) >= _SHORTEST_RUN
    return prose.edited(_spaces_in_long_runs(text)) if has_a_long_word else prose


def _spaces_in_long_runs(text: str) -> Iterator[Edit]:
    """spaCy's tokenizer takes a time that is quadratic in the length of a run of marks."""
    for run in _LONG_RUN.finditer(text):
        for at in range(run.start() + _RUN_PIECE, run.end(), _RUN_PIECE):
            yield Edit(at, at, " ")


def _tokenized(tokenize: Callable[[str], Doc], text: str, lang: str | None) -> Doc:
    parts = _JAPANESE_PART.findall(text) if lang == "ja" else []
    if len(parts) < 2:
        return tokenize(text)
    return Doc.from_docs(list(map(tokenize, parts)), ensure_whitespace=False)


def to_doc(nlp: Language, prose: Prose) -> Doc:
    """The tokens, with a sentence start at each block of markup."""
    if not prose.has_markup:
        return _tokenized(nlp.make_doc, prose.text, nlp.lang)
    # spaCy's limit on a text's length is there for the memory that its own models need.
    has_limit = not all(isinstance(pipe, Component) for _, pipe in nlp.pipeline)
    tokenize = nlp.make_doc if has_limit else nlp.tokenizer
    doc = _tokenized(tokenize, _with_code_masked(prose), nlp.lang)
    if prose.code:
        words = [prose.text[token.idx : token.idx + len(token)] for token in doc]
        doc = Doc(nlp.vocab, words=words, spaces=[bool(token.whitespace_) for token in doc])
    if len(doc):
        block_starts = [0, *(found.end() for found in re.finditer(BLOCK_BREAK, prose.text))]
        doc.from_array([SENT_START], np.isin(doc.to_array(IDX), block_starts).astype(np.uint64))
    return doc


def _with_code_masked(prose: Prose) -> str:
    """The text with a plain word for each piece of code, which a tokenizer then leaves whole."""
    parts, done = [], 0
    for start, end in prose.code:
        # A single letter would keep a full stop, as an initial does.
        parts += [prose.text[done:start], "x" * (end - start) if end > start + 1 else "0"]
        done = end
    return "".join([*parts, prose.text[done:]])


def chunk_document(
    source: str, nlp: Language, *, markup: str = NO_MARKUP, repairs: bool = True
) -> Document:
    """Extract the text of a document and run `nlp` on it, as `spacy-chunkers chunk` does.

    Args:
        source: The document's content.
        nlp: Any pipeline.
        markup: "markdown", "mdx", "html", "html-main" for a page's main content, "subtitles"
            or "none".
        repairs: Whether to repair hyphenated line ends, footnote marks and similar faults.
    """
    check_choice("markup", markup, MARKUPS)
    if not isinstance(source, str):
        raise ChunkerError(
            f"The source is a {type(source).__name__}, not a string. Pass the document's content, "
            'such as path.read_text("utf-8"), as the first argument.'
        )
    if _SURROGATE.search(source):
        raise ChunkerError("The source has half of a surrogate pair. Decode its file again.")
    prose = read_prose(source, markup, repairs=repairs, lang=nlp.lang)
    return Document(nlp(to_doc(nlp, prose)), prose)
