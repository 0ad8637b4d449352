import gzip
import pickle
from functools import cache

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.lang.en import English

from spacy_chunkers import ChunkerError
from spacy_chunkers.pipeline.tokenizer import CACHE_SIZE, NAME

CONFIG = {"nlp": {"tokenizer": {"@tokenizers": NAME}}}
PATTERNS = ("prefix_search", "suffix_search", "infix_finditer", "url_match")
PIECES = [
    *[
        "a",
        "s",
        "S",
        "l",
        "d",
        "km",
        "Mb",
        "US",
        "C",
        "word",
        "Über",
        "été",
        "слово",
        "км",
        "ul",
        "dług",
        "www",
        "com",
        "http",
        "1",
        "20",
        "²",
        "°",
    ],
    *".,:;!?'’\"«»()[]<>/\\-–—+*^=$€%&@#_…😀\u0301 \n\t\xa0",
    *["...", "--", "://", "n't", ":)"],
]
CHECKED = "cs da de en es fr it nb nl pl pt ro ru sv uk".split()  # noqa: SIM905
LANGUAGES = [pytest.param(lang, marks=[] if lang == "en" else pytest.mark.slow) for lang in CHECKED]


@cache
def tokenizers(lang):
    return spacy.blank(lang, config=CONFIG).tokenizer, spacy.blank(lang).tokenizer


def tokens(tokenizer, text):
    return tokenizer(text).to_array(["ORTH", "NORM", "SPACY"]).tobytes()


@pytest.mark.parametrize("lang", LANGUAGES)
def test_every_pattern_of_a_checked_language_has_its_short_cut(lang):
    ours, spacys = tokenizers(lang)
    for name in PATTERNS:
        assert getattr(ours, name).__self__.pattern != getattr(spacys, name).__self__.pattern


@pytest.mark.parametrize("lang", LANGUAGES)
@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES) | st.characters(codec="utf-8"), max_size=12).map("".join))
def test_the_tokens_are_spacys(lang, text):
    ours, spacys = tokenizers(lang)
    assert tokens(ours, text) == tokens(spacys, text)


def different_lines(lang, folder):
    ours, spacys = tokenizers(lang)
    lines = [
        line
        for path in sorted(folder.glob("*.txt.gz"))
        for line in gzip.decompress(path.read_bytes()).decode().splitlines()
    ]
    assert lines
    return [line for line in lines if tokens(ours, line) != tokens(spacys, line)]


@pytest.mark.slow
@pytest.mark.parametrize("lang", CHECKED)
def test_the_tokens_are_spacys_on_the_corpora(lang, data):
    folder = data / "text" if lang == "en" else data / "languages" / lang / "text"
    assert different_lines(lang, folder) == []


def test_a_users_own_patterns_are_used_as_they_are():
    class Defaults(English.Defaults):
        suffixes = [*English.Defaults.suffixes, "ing"]

    language = type("Own", (English,), {"Defaults": Defaults, "lang": "en"})
    nlp = language.from_config(CONFIG)
    assert [token.text for token in nlp("walking")] == ["walk", "ing"]


def test_it_is_saved_and_pickled(tmp_path):
    nlp, text = spacy.blank("en", config=CONFIG), "Don't pay US$5 (see a.com/b)."
    nlp.to_disk(tmp_path)
    loaded = spacy.load(tmp_path).tokenizer
    assert loaded.max_cache_size == CACHE_SIZE
    for copy in (loaded, pickle.loads(pickle.dumps(nlp.tokenizer))):
        assert tokens(copy, text) == tokens(nlp.tokenizer, text)


def test_a_language_with_another_tokenizer_is_refused():
    with pytest.raises(ChunkerError, match="does not use"):
        spacy.blank("zh", config=CONFIG)
