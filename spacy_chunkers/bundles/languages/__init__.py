"""The bundle for many languages. It has one network, and a file of word lists per language."""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from importlib.resources import files

from ...features.text_rules import MANY_LANGUAGES, RulesVersion
from ...storage import State
from .. import Bundle, for_language
from ..lexicon import Lexicon
from .counted_words import CountedLexicon

_WORDS_FILE = "words_{}.bin"


def words_file(lang: str) -> str:
    return _WORDS_FILE.format(lang)


def _languages() -> tuple[str, ...]:
    prefix, suffix = _WORDS_FILE.split("{}")
    names = [file.name for file in files(__name__).iterdir() if file.name.startswith(prefix)]
    return tuple(sorted(name.removeprefix(prefix).removesuffix(suffix) for name in names))


@dataclass(frozen=True, kw_only=True, eq=False)
class _Multilingual(Bundle):
    #: The one of its `languages` that it reads.
    lang: str = ""

    def __reduce__(self) -> tuple:
        return (for_language, (self.lang,)) if self.lang else super().__reduce__()

    def reading(self, lang: str) -> Bundle:
        return _reading(lang)

    def chunker_state(self) -> State:
        """The network holds its language's words for lines, so a saved model keeps them."""
        state, words = super().chunker_state(), self.read(words_file(self.lang))
        network = state["weights"]["network"]
        network = network | {"language": self.lang, "line_words": words["line_words"]}
        return state | {"weights": state["weights"] | {"network": network}}

    @cached_property
    def lexicon(self) -> Lexicon:
        return CountedLexicon(self.read(words_file(self.lang)))


BUNDLE = _Multilingual(
    name="languages",
    languages=_languages(),
    chunker="pretrained_chunker",
    rules_version=RulesVersion.MANY_LANGUAGES,
    text_rules=MANY_LANGUAGES,
    has_pieces_in_its_network=True,
)


@cache
def _reading(lang: str) -> Bundle:
    return replace(BUNDLE, lang=lang)
