"""The bundle for many languages.

It has a network per family of languages, one table of word pieces that they all read, and a file of
word lists per language. Each family also has a teacher, and one more reads any other language.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property

from ...features.text_rules import MANY_SCRIPTS, RulesVersion
from ...storage import State
from .. import Bundle, for_language
from ..lexicon import Lexicon
from .counted_words import CountedLexicon
from .families import FAMILY_OF, UNMEASURED

PIECES_FILE = "pieces.bin"


def model_file(family: str) -> str:
    return f"model_{family}.bin"


def teacher_file(family: str) -> str:
    """Without a family, it is the teacher that learned all the languages."""
    return f"teacher_{family or 'shared'}.bin"


def words_file(lang: str) -> str:
    return f"words_{lang}.bin"


@dataclass(frozen=True, kw_only=True, eq=False)
class _Multilingual(Bundle):
    #: The one of its `languages` that it reads.
    lang: str = ""

    def __reduce__(self) -> tuple:
        return (for_language, (self.lang,)) if self.lang else super().__reduce__()

    def reading(self, lang: str) -> Bundle:
        return _reading(lang)

    def chunker_state(self) -> State:
        return self._in_language(_family_state(FAMILY_OF[self.lang]), self.lang)

    def teacher_state(self, lang: str) -> State:
        return self._in_language(self.read(teacher_file(FAMILY_OF.get(lang, ""))), lang)

    def _in_language(self, state: State, lang: str) -> State:
        """The network holds its language's words for lines, so a saved model keeps them."""
        words = self.read(words_file(lang))["line_words"] if lang in FAMILY_OF else {}
        network = state["weights"]["network"] | {"language": lang, "line_words": words}
        return state | {"weights": state["weights"] | {"network": network}}

    @cached_property
    def lexicon(self) -> Lexicon:
        return CountedLexicon(self.read(words_file(self.lang)))


BUNDLE = _Multilingual(
    name="languages",
    languages=tuple(sorted(FAMILY_OF)),
    unmeasured_languages=UNMEASURED,
    chunker="pretrained_chunker",
    rules_version=RulesVersion.MANY_SCRIPTS,
    text_rules=MANY_SCRIPTS,
    has_pieces_in_its_network=True,
)


@cache
def _reading(lang: str) -> Bundle:
    return replace(BUNDLE, lang=lang)


@cache
def _family_state(family: str) -> State:
    """The word pieces are in a file of their own, because all families read the same."""
    state = BUNDLE.read(model_file(family))
    state["weights"]["network"]["embedding"]["pieces"]["table"] = BUNDLE.read(PIECES_FILE)
    return state
