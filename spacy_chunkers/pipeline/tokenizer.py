"""spaCy's own tokenizer, with patterns that give up early on plain words and a larger cache.

Each short cut is a guard in front of one of the language's regular expressions. So the result is
a plain `Tokenizer`, which saves and pickles as usual, and whose patterns a user can replace.
"""

import re
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress

import spacy
from spacy import util
from spacy.language import Language
from spacy.tokenizer import Tokenizer
from spacy.vocab import Vocab

from ..errors import ChunkerError
from ..languages.profiles import profile_for

NAME = "spacy_chunkers.Tokenizer.v1"
_SPACYS_NAME = "spacy.Tokenizer.v1"
#: spaCy's tokenizer stops caching at 10,000 strings. On varied text, more makes it much faster.
CACHE_SIZE = 200_000

#: Latin and Cyrillic letters.
_LETTER = "[a-zA-ZÀ-ÖØ-öø-ɏЀ-ҁ]"
_AT_THE_START_OF_NO_PLAIN_WORD = f"^(?!{_LETTER}+$)"
_NOT_BETWEEN_LETTERS = f"(?!(?<={_LETTER}){_LETTER})"
_HAS_A_DOT = r"(?=[^.]*+\.)"

#: The checksums of the patterns for which each guard is known to change no match. They are those
#: of 15 bundled languages. Any other pattern, such as a user's own, is used as it is.
_CHECKED_PREFIXES = {
    *(279907543, 748657527, 847173720, 2122397396, 2400854191, 2772707640, 3236641151),
    *(3337987595, 3929013638),
}
_CHECKED_SUFFIXES = {
    *(453921820, 865745853, 1338544294, 1350852373, 1564168116, 2705085169, 2766035560),
    *(2785279349, 3627435590, 4027108535),
}
_CHECKED_INFIXES = {
    *(791896411, 1054046145, 1416457460, 1451074304, 1514026874, 1825739555, 1995939472),
    *(2985543204, 3260583893, 3361542802, 3577760842, 3631245706, 3930261256, 3954612108),
}
_CHECKED_URLS = {3000418513}
#: A flag that must stay at the start of a pattern. It is the default for strings.
_UNICODE_FLAG = "(?u)"


def _guarded(regex: re.Pattern[str], guard: str, checked: set[int]) -> re.Pattern[str]:
    if zlib.crc32(regex.pattern.encode()) not in checked:
        return regex
    return re.compile(f"{guard}(?:{regex.pattern.removeprefix(_UNICODE_FLAG)})")


def _prefix_search(prefixes: Sequence) -> Callable:
    regex = util.compile_prefix_regex(prefixes)
    return _guarded(regex, _AT_THE_START_OF_NO_PLAIN_WORD, _CHECKED_PREFIXES).search


def _suffix_search(suffixes: Sequence) -> Callable:
    regex = util.compile_suffix_regex(suffixes)
    return _guarded(regex, _NOT_BETWEEN_LETTERS, _CHECKED_SUFFIXES).search


def _infix_finditer(infixes: Sequence) -> Callable:
    regex = util.compile_infix_regex(infixes)
    return _guarded(regex, _NOT_BETWEEN_LETTERS, _CHECKED_INFIXES).finditer


def _url_match(match: Callable | None) -> Callable | None:
    """A language may have any function here, or none."""
    regex = getattr(match, "__self__", None)
    if isinstance(regex, re.Pattern) and match == regex.match:
        return _guarded(regex, _HAS_A_DOT, _CHECKED_URLS).match
    return match


def _tokenizer_for(nlp: Language) -> Tokenizer:
    if not uses_rules(type(nlp)):
        raise ChunkerError(
            f"{NAME} is a faster form of spaCy's rule-based tokenizer, which the language "
            f"{nlp.lang!r} does not use. Remove the tokenizer from the config."
        )
    defaults = nlp.Defaults
    tokenizer = Tokenizer(
        nlp.vocab,
        rules=defaults.tokenizer_exceptions,
        prefix_search=_prefix_search(defaults.prefixes) if defaults.prefixes else None,
        suffix_search=_suffix_search(defaults.suffixes) if defaults.suffixes else None,
        infix_finditer=_infix_finditer(defaults.infixes) if defaults.infixes else None,
        token_match=defaults.token_match,
        url_match=_url_match(defaults.url_match),
    )
    tokenizer.max_cache_size = CACHE_SIZE
    return tokenizer


@util.registry.tokenizers(NAME)
def make_tokenizer() -> Callable[[Language], Tokenizer]:
    return _tokenizer_for


def uses_rules(language: type[Language]) -> bool:
    """Whether spaCy's rule-based tokenizer suits a language."""
    default = language.default_config["nlp"]["tokenizer"]["@tokenizers"]
    return default == _SPACYS_NAME or profile_for(language.lang or "").prefers_rules


def blank(lang: str, vocab: Vocab | bool = True) -> Language:
    """`spacy.blank`, with a tokenizer that needs no other package where the language has one."""
    if profile_for(lang).prefers_rules:
        return spacy.blank(
            lang, vocab=vocab, config={"nlp": {"tokenizer": {"@tokenizers": _SPACYS_NAME}}}
        )
    try:
        return spacy.blank(lang, vocab=vocab)
    except ImportError as error:
        if lang != "ja":
            raise
        raise ChunkerError(
            "spaCy's tokenizer for Japanese needs the packages sudachipy and sudachidict_core. "
            "Install them: pip install sudachipy sudachidict_core"
        ) from error


def with_larger_cache(nlp: Language) -> Language:
    with suppress(AttributeError):  # some languages have a tokenizer of another kind
        nlp.tokenizer.max_cache_size = CACHE_SIZE  # type: ignore[union-attr]
    return nlp
