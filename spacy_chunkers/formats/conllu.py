"""CoNLL-U, the format of Universal Dependencies, from which chunks are derived."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from spacy.parts_of_speech import IDS as UNIVERSAL_TAGS
from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from ..errors import ChunkerError
from ..treebanks.ud_chunks import Word, derive_chunks, surface_words
from ..treebanks.ud_conventions import SPLIT_CLITICS, corrected
from .annotations.options import GoldOptions
from .annotations.raw_texts import without_raw_texts
from .annotations.reading import Annotated, GoldItems, Reading
from .annotations.tagged_words import check_rows_decoded
from .annotations.tags import TagError
from .inputs.source import Source
from .interface import Format

_N_COLUMNS = 10
_RANGE, _EMPTY_NODE = re.compile(r"(\d{1,6})-(\d{1,6})"), re.compile(r"\d+\.\d+")
_TEXT_COMMENT = re.compile(r"#\s*text\s*=(.*)")


@dataclass
class SurfaceToken:
    """A token as it is written, which stands for the words from `start` up to `end`."""

    form: str
    start: int
    end: int
    has_space_after: bool


@dataclass
class Sentence:
    text: str | None = None
    words: list[Word] = field(default_factory=list)
    tokens: list[SurfaceToken] = field(default_factory=list)

    def surface_words(self) -> list[Word]:
        """A word per token."""
        return surface_words(self.words, [(token.start, token.end) for token in self.tokens])

    def in_language(self, lang: str) -> "Sentence":
        """With the corrections that the treebanks of a language need."""
        tokens = _with_clitics_attached(self) if lang in SPLIT_CLITICS else self.tokens
        return Sentence(self.text, corrected(self.words, lang), tokens)


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    if options.columns is not None:
        return False
    rows = [line.rstrip().split("\t") for line in source.first_lines if not line.startswith("#")]
    has_the_columns = bool(rows) and len(rows[0]) == _N_COLUMNS and rows[0][0][:1] == "1"
    return source.suffix == ".conllu" or (has_the_columns and rows[0][3] in (*UNIVERSAL_TAGS, "_"))


def parse_sentence(lines: list[str]) -> Sentence:
    """Raises a `TagError` whose row is the index of the line at fault."""
    sentence, rows = Sentence(), []
    for row, line in enumerate(lines):
        if line.lstrip().startswith("#"):
            if text := _TEXT_COMMENT.match(line.lstrip()):
                sentence.text = text[1].strip()
        elif _add_row(sentence, line, row):
            rows.append(row)
    if sentence.tokens and sentence.tokens[-1].end > len(sentence.words):
        raise TagError(len(lines) - 1, "a range of words runs past the sentence. Add its words")
    for row, word in zip(rows, sentence.words, strict=True):
        above, steps = word.head, 0
        while 0 <= above < len(rows) and steps <= len(rows):
            above, steps = sentence.words[above].head, steps + 1
        if above >= 0:
            raise TagError(row, "the heads from this word do not lead to the root. Fix HEAD")
    return sentence


def _add_row(sentence: Sentence, line: str, row: int) -> bool:
    """Returns whether the line is a word, and not a range of words or an empty node."""
    cells = [cell.strip(" ") for cell in line.strip(" \t").split("\t")]
    if len(cells) == 1:
        cells = line.split()
    if len(cells) != _N_COLUMNS or not cells[1]:
        raise TagError(row, f"the row has {len(cells)} columns. CoNLL-U has ten, between tabs")
    number, form, _, pos, tag, _, head, relation, _, miscellany = cells
    if _EMPTY_NODE.fullmatch(number):
        return False
    start, words = len(sentence.words), _RANGE.fullmatch(number)
    if (words[1] if words else number) != str(start + 1) or (words and int(words[2]) <= start):
        raise TagError(
            row, f"the ID is {number!r} where {start + 1} is expected. Number words from 1"
        )
    if not sentence.tokens or sentence.tokens[-1].end <= start:
        end = int(words[2]) if words else start + 1
        has_space_after = "SpaceAfter=No" not in miscellany.split("|")
        sentence.tokens.append(SurfaceToken(form, start, end, has_space_after))
    if words:
        return False
    if pos not in UNIVERSAL_TAGS or not pos or not re.fullmatch("[0-9]{1,6}", head):
        raise TagError(
            row,
            f"UPOS is {pos!r} and HEAD is {head!r}. Chunks are derived from universal tags and "
            "heads, so both are needed. If the file has chunk tags, name its columns with "
            "--columns",
        )
    sentence.words.append(Word(form, pos, tag, int(head) - 1, relation))
    return True


def _spaces(sentence: Sentence) -> list[bool]:
    """From the sentence's real text, if its tokens spell that, and else from SpaceAfter."""
    spaces, rest = [], sentence.text or ""
    for token in sentence.tokens:
        if not rest.startswith(token.form):
            return [*(token.has_space_after for token in sentence.tokens[:-1]), False]
        rest = rest[len(token.form) :]
        spaces.append(rest[:1].isspace())
        rest = rest.lstrip()
    return spaces


def _with_clitics_attached(sentence: Sentence) -> list[SurfaceToken]:
    tokens: list[SurfaceToken] = []
    is_open = False
    for token, has_space in zip(sentence.tokens, _spaces(sentence), strict=True):
        is_word = token.form[0].isalpha()
        if is_open and is_word:
            earlier = tokens.pop()
            token = replace(token, form=earlier.form + token.form, start=earlier.start)
        tokens.append(token)
        is_open = is_word and not has_space
    return tokens


def sentence_to_doc(sentence: Sentence, vocab: Vocab, spans_key: str) -> Doc:
    """The surface tokens, each with its universal tag as both `tag_` and `pos_`."""
    words = sentence.surface_words()
    tags = [word.pos for word in words]
    doc = Doc(
        vocab,
        words=[token.form for token in sentence.tokens],
        spaces=_spaces(sentence),
        tags=tags,
        pos=tags,
        sent_starts=[True, *[False] * (len(words) - 1)],
    )
    doc.spans[spans_key] = [Span(doc, *chunk) for chunk in derive_chunks(words)]
    return doc


def read_sentences(source: Source) -> Iterator[tuple[str, Sentence] | ChunkerError]:
    """Each sentence, and where it starts."""
    for block in source.blocks():
        numbers, lines = zip(*block, strict=True)
        try:
            check_rows_decoded(lines)
            if (sentence := parse_sentence(list(lines))).words:
                yield f"{source}, line {numbers[0]}", sentence
        except TagError as error:
            yield ChunkerError(f"{source}, line {numbers[error.row]}: {error}.")


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    for item in read_sentences(source):
        if isinstance(item, ChunkerError):
            yield item
        else:
            place, sentence = item[0], item[1].in_language(reading.nlp.lang or "")
            yield Annotated(
                place, sentence_to_doc(sentence, reading.nlp.vocab, reading.options.spans_key)
            )


FORMAT = Format(
    name="conllu",
    suffixes=(".conllu",),
    read_gold=_read_gold,
    holds_gold=_holds_gold,
    select_files=without_raw_texts((".conllu",)),
    has_real_text=True,
)
