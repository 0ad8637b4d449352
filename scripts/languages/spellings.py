"""Other ways in which people type a word."""

import re
import unicodedata

from ..distil.recipe import CASE_SHARES

#: Accents on Latin and Greek letters, and the dots of Russian `ё`. Other marks are not optional.
_DIACRITICS = re.compile("(?<=[a-zA-Zα-ωΑ-ΩеЕ])[\u0300-\u036f]+")
#: Unicode does not write these as a letter and a mark.
_PLAIN_LETTERS = str.maketrans("łŁđĐı", "lLdDi")


def without_diacritics(word: str) -> str:
    plain = _DIACRITICS.sub("", unicodedata.normalize("NFD", word))
    return unicodedata.normalize("NFC", plain).translate(_PLAIN_LETTERS)


def hastily_typed(word: str) -> str:
    return without_diacritics(word.lower())


#: The share of sequences that the student sees in each.
RESPELLINGS = CASE_SHARES | {str.lower: 0.08, without_diacritics: 0.04, hastily_typed: 0.06}
