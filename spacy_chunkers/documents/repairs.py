"""Repairing what typesetting and copying do to text. Each repair yields its edits in order."""

import re
import unicodedata
from collections.abc import Iterator

from ..bundles.lexicon import Lexicon
from ..features.normal_forms import INVISIBLE
from ..features.scripts import UNSPACED
from .page_breaks import page_break_edits
from .script_repairs import with_scripts_repaired
from .text_map import Edit, Prose

#: A repair looks at no more than this many characters on either side.
_REACH = 48
#: With Hindi's vowel signs, which Unicode does not count as letters.
_LETTERS = re.compile(r"(?:[^\W\d_]|[\u0900-\u0963])*")
_UNSPACED_LETTER = re.compile(UNSPACED)
_UNSPACED, _SPACE = re.compile(r"\S*"), re.compile(r"\s")


def _before(pattern: re.Pattern[str], text: str, end: int) -> str:
    """The run of `pattern`'s characters that ends here."""
    return _after(pattern, text[max(end - _REACH, 0) : end][::-1], 0)[::-1]


def _after(pattern: re.Pattern[str], text: str, start: int) -> str:
    run = pattern.match(text, start, start + _REACH)
    return run[0] if run else ""


#: What only a URL, a path, an address or code has inside it.
_TECHNICAL = re.compile(r"://|www\.|[=_@\\]|\w/\w+[./]|\w\(\w*\)\[")


def _starts_a_spaced_word(text: str, at: int) -> bool:
    """Whether a letter is there, of a script that has spaces between its words."""
    return text[at : at + 1].isalpha() and not _UNSPACED_LETTER.match(text, at)


def _is_technical(text: str, at: int) -> bool:
    return bool(_TECHNICAL.search(_before(_UNSPACED, text, at) + _after(_UNSPACED, text, at)))


#: Ligatures, full-width letters and digits, a letter with accents of their own, half-width kana,
#: and the shapes of Hebrew and Arabic letters that PDFs hold.
_OTHER_SPELLING = re.compile(
    "[\uff66-\uff9d][\uff9e\uff9f]?|[\ufb1d-\ufd3d\ufe80-\ufefc]|"
    "[\ufb00-\ufb06\uff10-\uff19\uff21-\uff3a\uff41-\uff5a]|[^\\W\\d_][\u0300-\u036f]{1,8}"
)


def _spellings(text: str) -> Iterator[Edit]:
    for found in _OTHER_SPELLING.finditer(text):
        yield Edit(*found.span(), unicodedata.normalize("NFKC", found[0]))


#: A soft hyphen at a line's end takes the break with it.
_INVISIBLE = re.compile(rf"\u00ad[ \t]*\r?\n[ \t]*(?=\w)|[{INVISIBLE}]+")
#: Thai, Lao, Burmese and Khmer separate their words with zero-width spaces.
_UNSPACED_SCRIPT = re.compile("[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]")


def _invisible_characters(text: str, lexicon: Lexicon) -> Iterator[Edit]:
    for found in _INVISIBLE.finditer(text):
        if _UNSPACED_SCRIPT.match(text, found.end()):
            continue
        start, end = found.span()
        first, second = _before(_LETTERS, text, start), _after(_LETTERS, text, end)
        # One that has others near it, or only a letter or two beside it, is inside a word.
        is_alone = text.count("\u200b", max(start - len(first) - 1, 0), end + len(second) + 1) == 1
        may_separate = found[0] == "\u200b" and is_alone and min(len(first), len(second)) > 2
        yield Edit(start, end, " " if may_separate and lexicon.are_two_words(first, second) else "")


_LINE_END_HYPHEN = re.compile(r"[-‐](?<=[\w\u0900-\u0963].)[ \t]*\r?\n[ \t]*(?=\w)")


def _line_end_hyphens(text: str, lexicon: Lexicon) -> Iterator[Edit]:
    for found in _LINE_END_HYPHEN.finditer(text):
        start, end = found.span()
        first, second = _before(_LETTERS, text, start), _after(_LETTERS, text, end)
        if not (first and second) or _is_technical(text, start):
            yield Edit(start + 1, end, "")
        elif not lexicon.keeps_hyphen(first, second):
            yield Edit(start, end, "")
        elif second not in lexicon.lists.conjunctions or not _after(
            _SPACE, text, end + len(second)
        ):
            yield Edit(start + 1, end, "")


_NUMBERS = r"[1-9]\d{0,2}(\s?[,–-]\s?\d{1,3}){0,9}"
_NOTE = rf"\[(\^?{_NUMBERS}|(note|nb) \d{{1,3}}|(citation|clarification) needed|edit)\]"
_RAISED = "⁰¹²³⁴-⁹"
_RAISED_NOTE = rf"[{_RAISED}]+([,–-][{_RAISED}]+)*|[†‡]+"
_MARKS = ".,;:!?\"”’')%。，、！？」』》）،؟।"
_FOOTNOTE_MARK = re.compile(
    rf"({_NOTE}|(?<=[.,\]])\[[a-z]\](?!\w))+|{_RAISED_NOTE}|(?<=[a-z]{{4}}[.,])\d\d?(?= [A-Z])"
)
#: That pattern is slow, and this one finds a part of each of its matches quickly.
_MAY_HAVE_A_NOTE = re.compile(rf"[\[{_RAISED}†‡.,](?:(?<![.,])|\d)")
#: Words that are likelier to be a variable with an index than a word with a footnote.
_VARIABLES = frozenset(
    "args argv arr array buffer data foo items line lines list matrix parts result results "  # noqa: SIM905
    "row rows stack tokens values vector".split()
)
_SHORTEST_NOTED_WORD = 3
_YEAR = re.compile(r"(?<![\w.])(1\d|20)\d\d\Z")


def _takes_a_note(text: str, start: int, end: int, lexicon: Lexicon) -> bool:
    """Whether a mark from `start` to `end` belongs to a footnote, and not to code or a unit."""
    before = _before(_UNSPACED, text, start)
    if not before:
        return text[max(start - 2, 0) : start] in (". ", ".\n") and text[start] == "["
    if text.startswith("(", end) or _is_technical(text, start):
        return False
    if before[-1] in _MARKS or _YEAR.search(before):
        return True
    if text.endswith("= ", 0, start - len(before)) or text.startswith(" =", end):
        return False
    word = _before(_LETTERS, text, start)
    if word and word.lower() == word.upper():  # no variable is named in a script without case
        return True
    has_owner = before.removesuffix(word).endswith(".")
    has_attribute = text.startswith(".", end) and _after(_LETTERS, text, end + 1).islower()
    if len(word) < _SHORTEST_NOTED_WORD or has_owner or has_attribute:
        return False
    return word.istitle() or (lexicon.is_word(word) and word not in _VARIABLES)


def _footnote_marks(text: str, lexicon: Lexicon) -> Iterator[Edit]:
    if not _MAY_HAVE_A_NOTE.search(text):
        return
    for found in _FOOTNOTE_MARK.finditer(text):
        start, end = found.span()
        if _takes_a_note(text, start, end, lexicon):
            if text[start - 1] == " ":
                start -= 1
            yield Edit(start, end, " " if _starts_a_spaced_word(text, end) else "")


_UNSPACED_MARK = re.compile(r"[.!?,;](?<=[\w)”\"].)(?=[^\W\d_])")
_SENTENCE_JOINT = re.compile(r"[(\"“]?[\w'’-]+[)”\"]?[.!?,;][^\W\d_]+(['’-]\w+)*[.,;:!?)\"”]*")
_FILE_SUFFIXES = ("com", "net", "org", "doc", "pdf", "txt", "zip", "exe", "app", "log", "md", "rmd")


def _spaces_after_marks(text: str, lexicon: Lexicon) -> Iterator[Edit]:
    for found in _UNSPACED_MARK.finditer(text):
        start, end = found.span()
        first, second = _before(_LETTERS, text, start), _after(_LETTERS, text, end)
        unspaced = _before(_UNSPACED, text, start) + _after(_UNSPACED, text, start)
        if len(first) == 1 or not _SENTENCE_JOINT.fullmatch(unspaced) or "_" in unspaced:
            continue
        if found[0] in ",;":
            is_missing = len(second) > 1 and lexicon.is_word(second)
        elif second.istitle() and second.lower() not in _FILE_SUFFIXES:
            is_common = second.lower() in lexicon.lists.stop_words
            is_missing = is_common or (
                first.islower() and lexicon.is_word(first) and lexicon.is_word(second)
            )
        else:
            is_missing = False
        if is_missing:
            yield Edit(end, end, " ")


#: Words in brackets, which a function's arguments or the `(s)` of a plural are not.
_ASIDE = re.compile(
    r"\(((e\.g\.|i\.e\.|[^\W_]+( [^\W_]))[^()=_\n]{0,200}|[A-Z]{2,6}|(1\d|20)\d\d)\)"
)


def _spaces_around_brackets(text: str, lexicon: Lexicon) -> Iterator[Edit]:
    for found in _ASIDE.finditer(text):
        start, end = found.span()
        word = _before(_LETTERS, text, start)
        is_prose = _before(_UNSPACED, text, start).removesuffix(word) in ("", '"', "“") or (
            text[start - len(word) - 1] in "-'’"
        )
        if not is_prose or _is_technical(text, start):
            continue
        if len(word) > 1 and (word.istitle() or lexicon.is_word(word)):
            yield Edit(start, start, " ")
        if " " in found[0] and _starts_a_spaced_word(text, end):
            yield Edit(end, end, " ")


#: Each repair of ASCII text needs a break, a bracket, or a mark with a letter or digit after it.
#: Most short texts have none, and one search for them is much quicker than all the repairs.
_MAY_NEED_REPAIR = re.compile(r"[\f\n\[(.!?,;](?:(?<![.!?,;])|\w)")


def repaired(prose: Prose, lexicon: Lexicon) -> Prose:
    if prose.text.isascii() and not _MAY_NEED_REPAIR.search(prose.text):
        return prose
    prose = prose.edited(page_break_edits(prose.text, lexicon.lists.need_more))
    if not prose.text.isascii():
        if not unicodedata.is_normalized("NFKC", prose.text):  # or none would change
            prose = prose.edited(_spellings(prose.text))
        prose = with_scripts_repaired(prose.edited(_invisible_characters(prose.text, lexicon)))
    for repair in (
        _line_end_hyphens,
        _footnote_marks,
        _spaces_after_marks,
        _spaces_around_brackets,
    ):
        prose = prose.edited(repair(prose.text, lexicon))
    return prose
