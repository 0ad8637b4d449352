"""The pipelines that we make ourselves, for `extract` and for the command."""

import threading
from collections.abc import Callable

import spacy
from spacy import attrs
from spacy.language import Language
from spacy.vocab import Vocab, create_vocab

from ..languages.profiles import spacy_code
from ..pipeline import tokenizer

#: All that the bundled chunkers read from a vocabulary. Computing spaCy's other lexical
#: attributes takes about a third of the tokenizer's time.
_NEEDED_ATTRIBUTES = (attrs.LANG, attrs.LOWER, attrs.IS_ALPHA, attrs.IS_PUNCT, attrs.IS_SPACE)
#: A vocabulary never forgets a word, so a pipeline is made again once it has this many.
MOST_WORDS = 150_000


def known_code(lang: str) -> str:
    """spaCy's code for a language. One that spaCy knows as it is written stays as it is."""
    try:
        return spacy.util.get_lang_class(lang).lang or lang
    except ImportError:
        return spacy_code(lang)


def fast_blank(lang: str, *, is_for_tables: bool) -> Language:
    """A blank pipeline with our tokenizer.

    If it `is_for_tables` of chunks or terms, none of its Docs reaches the user, and its
    vocabulary computes only the attributes that those need.
    """
    language = spacy.util.get_lang_class(lang)
    config = {"nlp": {"tokenizer": {"@tokenizers": tokenizer.NAME}}}
    if not tokenizer.uses_rules(language):
        return tokenizer.blank(lang)
    if not is_for_tables:
        return spacy.blank(lang, config=config)
    getters = create_vocab(lang, language.Defaults).lex_attr_getters
    vocab = Vocab(lex_attr_getters={name: getters[name] for name in _NEEDED_ATTRIBUTES})
    return spacy.blank(lang, vocab=vocab, config=config)


class KeptPipeline:
    """Makes a pipeline on first use, and again whenever its vocabulary has grown too large."""

    def __init__(self, make: Callable[[], Language], *, is_renewed: bool = True) -> None:
        self._make, self._is_renewed = make, is_renewed
        self._nlp: Language | None = None
        self._lock = threading.Lock()

    def __call__(self) -> Language:
        with self._lock:
            if self._nlp is None or (self._is_renewed and len(self._nlp.vocab) > MOST_WORDS):
                self._nlp = None  # so that the two are not in memory together
                self._nlp = self._make()
            return self._nlp
