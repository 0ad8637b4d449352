"""What differs between writing systems: final marks, spaces, and the width of characters."""

import unicodedata

#: Those that end a sentence, in any script.
FINAL_MARKS = ".!?…。！？।؟۔։።"
#: A pattern for a character of Chinese or Japanese, which are written without spaces.
UNSPACED = "[\u3001-\u30ff\u3400-\u9fff\uff01-\uff0f\uff1a-\uff1f]"


def display_width(text: str) -> int:
    """In the columns of a terminal. A Chinese character takes two, and a combining mark none."""
    if text.isascii():
        return len(text)
    n_wide = sum(unicodedata.east_asian_width(letter) in ("W", "F") for letter in text)
    return len(text) + n_wide - sum(unicodedata.category(letter) in ("Mn", "Cf") for letter in text)
