"""The attributes that a template can read."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache, partial
from operator import itemgetter

from spacy.lang.lex_attrs import word_shape
from spacy.strings import hash_string

from .marks import is_emoji, mark_of

#: Template names for what `Doc.to_array` gives.
TOKEN_ATTRIBUTES = {"word": "ORTH"} | {
    name: name.upper()
    for name in [
        *("lower", "norm", "shape", "prefix", "suffix", "length"),
        *("tag", "pos", "lemma", "dep", "morph", "ent_type", "ent_iob"),
        *("is_alpha", "is_ascii", "is_digit", "is_lower", "is_upper", "is_title", "is_punct"),
        *("is_stop", "is_bracket", "is_quote", "is_currency", "like_num", "like_url", "like_email"),
    ]
}
#: Attributes that a component or a corpus has to supply.
ANNOTATIONS = ("tag", "pos", "lemma", "dep")
#: The prefix of the attribute that is a token's IOB2 tag in another span group.
SPANS_PREFIX = "spans."
#: The prefix of an attribute that is a token extension.
EXTENSION_PREFIX = "_."
#: The attribute that is an earlier predicted label.
LABEL = "label"
#: Attributes for decoders and the network, which templates cannot read: a token's `Mark`, its
#: `Spacing`, whether it continues an entity, and its SENT_START: 1, -1, or 0 if that is not set.
MARK, SPACING, IN_ENTITY, GIVEN_START = "mark", "spacing", "in_entity", "given_start"
#: For the network too: the code point of a token of one character, and else 0.
CHARACTER = "character"
#: An input that is not a column: it asks for `Sentences.texts`.
TEXT = "text"
#: The value of a flag that is off. A template that reads it gives no feature.
ABSENT = 2**64 - 1

_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("“”„‟«»″", '"')
    | dict.fromkeys("‘’‚‛`′ʼ", "'")
    | dict.fromkeys("‐‑−–", "-")
    | {"…": "...", "\u00ad": ""}
)
#: How the Penn Treebank writes brackets.
TREEBANK_BRACKETS = {
    **{"-LRB-": "(", "-RRB-": ")", "-LSB-": "["},
    **{"-RSB-": "]", "-LCB-": "{", "-RCB-": "}"},
}
_WHOLE_TOKENS = (
    TREEBANK_BRACKETS
    | dict.fromkeys(("``", "''"), '"')
    | dict.fromkeys(("—", "–", "―", "‒", "---", "——"), "--")
)
#: The shape of a run of small letters is at most this, and a word this long has no shape.
_SMALL_LETTERS, _LONG_WORD = "xxxx", 100
_FUNCTION_WORDS = frozenset(
    "a an the this that these those some any no each every either neither another all both "  # noqa: SIM905
    "about above across after against along among around as at before behind below between "
    "beyond by despite down during for from in inside into like near of off on onto out outside "
    "over past per since through to toward towards under until up upon via with within without "
    "and or but nor yet so although because if though unless whether while than".split()
)


def plain_form(word: str) -> str:
    """The word with one spelling for each kind of quote, dash and bracket."""
    if word.isalpha() and "ʼ" not in word:  # nearly every word, and far quicker
        return word
    if word.isascii() and "`" not in word:
        return _WHOLE_TOKENS.get(word, word)
    return _WHOLE_TOKENS.get(word) or word.translate(_TYPOGRAPHY)


def _matches(pattern: str) -> Callable[[str], bool]:
    regex = re.compile(pattern)
    return lambda form: regex.fullmatch(form) is not None


def _is_punctuation(form: str) -> bool:
    return not any(map(str.isalnum, form))


def _case_class(form: str) -> str:
    """Table 5 of Shimizu & Haas."""
    for pattern, name in (
        ("[A-Z][a-z]+", "CAPITAL"),
        ("[A-Z]", "CAP_ONE"),
        ("[A-Z]+", "CAP_ALL"),
        ("[A-Z]+[a-z]+[A-Z]+[a-z]+", "CAP_MIX"),
        (".*[0-9].*", "NUMBER"),
    ):
        if re.fullmatch(pattern, form):
            return name
    return "NONE"


def _ortho_tag(form: str) -> str:
    """The OrthoTag of Carreras & Màrquez."""
    if form in ("'", '"'):
        return "'"
    if _is_punctuation(form):
        return "."
    if form.lower() in _FUNCTION_WORDS:
        return "F"
    return "C" if form[0].isupper() else "l" if form[0].islower() else "x"


#: The OrthoFlags of Carreras & Màrquez.
FLAGS: dict[str, Callable[[str], bool]] = {
    "initial_cap": lambda form: form[:1].isupper(),
    "all_caps": str.isupper,
    "has_digit": lambda form: any(map(str.isdigit, form)),
    "all_digits": str.isdigit,
    "alphanumeric": _matches(r"(?=.*\d)(?=.*[^\W\d])\w+"),
    "roman_number": _matches("[IVXLCDM]+"),
    "has_dot": lambda form: "." in form,
    "has_hyphen": lambda form: "-" in form,
    "acronym": _matches(r"([A-Z]\.){2,}"),
    "lonely_initial": _matches(r"[A-Z]\."),
    "punctuation": _is_punctuation,
    "single_char": lambda form: len(form) == 1,
    "function_word": lambda form: form.lower() in _FUNCTION_WORDS,
    "url": lambda form: form.startswith(("http://", "https://", "www.")),
}


def _shape(form: str) -> str:
    """spaCy's `word_shape`, with a short cut for most words."""
    if form.isalpha() and len(form) < _LONG_WORD:
        if form.islower():
            return _SMALL_LETTERS[: len(form)]
        rest = form[1:]
        if rest.islower() or not any(map(str.isupper, rest)):  # many scripts have no case
            if form[0].isupper():
                return "X" + _SMALL_LETTERS[: len(rest)]
            return _SMALL_LETTERS[: len(form)]
    return word_shape(form)


#: The longest affix that a template can read.
_LONGEST_AFFIX = 6
_AFFIXES: dict[str, Callable[[str], str]] = {
    **{f"prefix{size}": itemgetter(slice(size)) for size in range(1, _LONGEST_AFFIX + 1)},
    **{f"suffix{size}": itemgetter(slice(-size, None)) for size in range(1, _LONGEST_AFFIX + 1)},
}
#: Attributes that are their function's value in lower case.
LOWER_AFFIXES = {f"lower_{name}": affix for name, affix in _AFFIXES.items()}

#: Attributes computed once per word type, from its plain form. Saved models hold their
#: hashes, so a definition never changes: add a new name instead.
WORD_TYPE_ATTRIBUTES: dict[str, Callable[[str], str | bool]] = {
    "form": str,
    "form_lower": str.lower,
    "form_shape": _shape,
    "case_class": _case_class,
    "ortho_tag": _ortho_tag,
    **FLAGS,
    **_AFFIXES,
}


_DIGITS_AS_ZERO = str.maketrans("123456789", "000000000")


def _lexicon_form(word: str) -> str:
    """What the network looks a word up by."""
    form = plain_form(word) or word
    if form.isalpha():
        return form.lower()
    return "😀" if is_emoji(form) else form.lower().translate(_DIGITS_AS_ZERO)


#: The first 32 bytes of a word, in lower case and without accents, eight to an attribute.
LETTERS = tuple(f"letters{part}" for part in range(4))


@lru_cache(maxsize=4096)
def _uncased(word: str) -> bytes:
    form = (plain_form(word) or word).lower()
    if not form.isascii():
        decomposed = unicodedata.normalize("NFD", form)
        form = "".join(letter for letter in decomposed if unicodedata.category(letter) != "Mn")
    return form.encode("utf-8", "ignore")


def _letters(word: str, part: int) -> int:
    return int.from_bytes(_uncased(word)[8 * part : 8 * part + 8], "little")


#: Attributes that are computed once per word type too, but from the word as it was written.
WRITTEN_ATTRIBUTES: dict[str, Callable[[str], str | int]] = {
    MARK: mark_of,
    "lexicon_form": _lexicon_form,
    CHARACTER: lambda word: ord(word) if len(word) == 1 else 0,
    **{name: partial(_letters, part=part) for part, name in enumerate(LETTERS)},
}


#: All that is computed once per word type.
DERIVED = frozenset([*WORD_TYPE_ATTRIBUTES, *LOWER_AFFIXES, *WRITTEN_ATTRIBUTES])


def is_attribute(name: str) -> bool:
    prefixes = (SPANS_PREFIX, EXTENSION_PREFIX)
    is_users = name.startswith(prefixes) and name not in prefixes
    is_derived = name in WORD_TYPE_ATTRIBUTES or name in LOWER_AFFIXES
    return is_users or is_derived or name in TOKEN_ATTRIBUTES


def group_tag_value(tag: str) -> int:
    """The value of an IOB2 tag in `spans.KEY`. It is odd if the tag continues a span."""
    return hash_string(tag) & ~1 | tag.startswith("I")
