"""What kind of mark a token is, for the rules of layout and punctuation."""

import re
import unicodedata
from enum import IntEnum

import numpy as np
from spacy.strings import hash_string

from .scripts import FINAL_MARKS


class Mark(IntEnum):
    """The value of the attribute `mark`."""

    WORD = 0
    OTHER = 1
    HYPHEN = 2
    BULLET = 3
    EMOJI = 4
    #: Straight quotes, which open or close according to their spacing.
    DOUBLE_QUOTE = 5
    SINGLE_QUOTE = 6
    OPENING_DOUBLE_QUOTE = 7
    CLOSING_DOUBLE_QUOTE = 8
    OPENING_SINGLE_QUOTE = 9
    OPENING_BRACKET = 10
    CLOSING_BRACKET = 11
    #: Words that the tokenizer leaves half a pair of brackets on, such as `f(x` and `8)`.
    OPENING_WORD = 12
    CLOSING_WORD = 13


#: For each mark, the one that it counts as where quotes open or close by their spacing alone.
STRAIGHTENED = np.arange(len(Mark), dtype=np.uint64)
STRAIGHTENED[[Mark.OPENING_DOUBLE_QUOTE, Mark.CLOSING_DOUBLE_QUOTE]] = Mark.DOUBLE_QUOTE
STRAIGHTENED[Mark.OPENING_SINGLE_QUOTE] = Mark.SINGLE_QUOTE


class Spacing(IntEnum):
    """The bits of the attribute `spacing`. The edge of a Doc counts as a space."""

    BEFORE = 1
    AFTER = 2
    #: Set alone, in a Doc that was made from words and has no spaces of its own.
    UNKNOWN = 4


BULLETS = "•‣⁃◦▪▫■□●○◆◇►▸▶➢➤→·∙*+-–—"
#: A list's number or letter, with its full stop or bracket: `1.`, `2.1.`, `(a)` or `iv)`.
_LIST_NUMBER = r"\d{1,3}(\.\d{1,2})*\.|\(?(\d{1,3}|[A-Za-z]|[ivx]{2,4})\)|[a-h]\."
#: What a line starts with if it is an item of a list.
LIST_ITEM = re.compile(rf"([{re.escape(BULLETS)}✓✔✅☐☑]\ufe0f?|{_LIST_NUMBER})(\s|$)|[•‣◦▪●]")

_MARK_OF = {
    token: mark
    for mark, tokens in {
        Mark.BULLET: " ".join(BULLETS) + " -- ---",
        Mark.HYPHEN: "- ‐ ‑",
        Mark.DOUBLE_QUOTE: '"',
        Mark.SINGLE_QUOTE: "' ’",
        Mark.OPENING_DOUBLE_QUOTE: "“ „ « ``",
        Mark.CLOSING_DOUBLE_QUOTE: "” » ''",
        Mark.OPENING_SINGLE_QUOTE: "‘ `",
        Mark.OPENING_BRACKET: "( [ { （ -LRB- -LSB- -LCB-",
        Mark.CLOSING_BRACKET: ") ] } ） -RRB- -RSB- -RCB-",
    }.items()
    for token in tokens.split()
}
_EMOTICON = re.compile(r">?[:;=]['-]?([()\]\[|/*]+|[DPpOo])|\(+-?[:;=]|</?3+|\^_+\^|-_+-")
#: Pictographs, dingbats, and the joiners and selectors that emoji are built with.
_EMOJI = re.compile(
    "[\U0001f000-\U0001faff\U000e0020-\U000e007f\u2300-\u23ff\u2600-\u263f\u2643-\u27bf"
    "\u2b00-\u2bff\u203c\u2049\u200d\u20e3\ufe0f]+|[\u2640\u2642]\ufe0f"
)


def is_emoji(word: str) -> bool:
    """Whether a token is a picture, drawn or typed."""
    if word[0].isalnum():
        return False
    return bool(_EMOJI.fullmatch(word) or _EMOTICON.fullmatch(word))


def mark_of(word: str) -> int:
    """The `Mark` of a token as it was written."""
    if word.isalnum():
        return Mark.WORD
    if word in _MARK_OF:
        return _MARK_OF[word]
    if is_emoji(word):
        return Mark.EMOJI
    balance = sum(map(word.count, "([{")) - sum(map(word.count, ")]}"))
    if any(map(str.isalnum, word)):
        if balance == 0:
            return Mark.WORD
        return Mark.OPENING_WORD if balance > 0 else Mark.CLOSING_WORD
    if balance:
        return Mark.OPENING_BRACKET if balance > 0 else Mark.CLOSING_BRACKET
    return Mark.WORD if unicodedata.category(word[0]) == "Sc" or word == "%" else Mark.OTHER


#: The brackets and quotes of Chinese, Japanese and Korean, whose shape says which way they face.
EAST_ASIAN_OPENERS, EAST_ASIAN_CLOSERS = "「『《〈【〔｢", "」』》〉】〕｣"
_EAST_ASIAN = np.array(list(map(hash_string, EAST_ASIAN_OPENERS + EAST_ASIAN_CLOSERS)), np.uint64)


def pair_east_asian_marks(marks: np.ndarray, words: np.ndarray) -> None:
    """Make them brackets, in place. For older models they stay `Mark.OTHER`."""
    others = (marks == Mark.OTHER.value).nonzero()[0]
    tokens, kinds = (words[others, None] == _EAST_ASIAN).nonzero()
    opens = kinds < len(EAST_ASIAN_OPENERS)
    marks[others[tokens]] = np.where(opens, Mark.OPENING_BRACKET.value, Mark.CLOSING_BRACKET.value)


_FINAL_MARKS = np.array(list(map(hash_string, FINAL_MARKS)), np.uint64)


def bar_final_marks(marks: np.ndarray, words: np.ndarray, offsets: np.ndarray) -> None:
    """Make a sentence's last token a bullet if it is a final mark, so that it ends no chunk.

    It has no `Mark` of its own, because saved phrase layers have a row for each `Mark`.
    """
    lasts = offsets[1:] - 1
    marks[lasts[(words[lasts, None] == _FINAL_MARKS).any(axis=1)]] = Mark.BULLET.value
