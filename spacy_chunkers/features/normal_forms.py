"""One spelling for words that Unicode can write in several ways."""

import re
import unicodedata

from .attributes import plain_form
from .marks import Mark, mark_of

#: Soft hyphens, zero-width spaces, word joiners and byte order marks.
INVISIBLE = "\u00ad\u200b\u2060\ufeff"
_WITHOUT_INVISIBLE = str.maketrans(dict.fromkeys(INVISIBLE))
_FULL_WIDTH = re.compile("[\uff01-\uff5e]")
#: spaCy splits the full stop off `café.`, but not if the accent is a character of its own or
#: the letter is a ligature.
_UNSPLIT_STOP = re.compile("[\u0300-\u036f\ufb00-\ufb06\uff41-\uff5a]\\.$")
#: A slash binds the words that it touches as a hyphen does, and a bar separates cells.
_MORE_MARKS = {"/": Mark.HYPHEN, "|": Mark.BULLET}
_LONGEST_ACRONYM = 3


def normal_form(word: str) -> str:
    """A word in NFKC, with nothing invisible in it. Symbols and emoji stay as they are."""
    if word.isascii():
        return word
    if word.isalpha():  # as nearly every word is, which saves much time
        return unicodedata.normalize("NFKC", word)
    if not (any(map(str.isalnum, word)) or _FULL_WIDTH.search(word)):
        return word
    if _UNSPLIT_STOP.search(word):
        word = word[:-1]
    return unicodedata.normalize("NFKC", word.translate(_WITHOUT_INVISIBLE))


def piece_form(word: str) -> str:
    """What is cut into pieces that know case and accents. Capitals throughout would cut badly."""
    is_letters = word.isalpha()  # as nearly every word is, which saves much time
    form = unicodedata.normalize("NFKC", word) if is_letters else plain_form(normal_form(word))
    if form == "--":  # a dash
        return "-"
    return form.lower() if len(form) > _LONGEST_ACRONYM and form.isupper() else form


def normal_mark(word: str) -> int:
    """The `Mark` of a word in its normal form."""
    return _MORE_MARKS.get(word) or mark_of(word)
