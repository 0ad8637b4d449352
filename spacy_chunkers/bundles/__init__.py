"""What ships trained. Each folder here is a bundle: weights, a card, and a module with `BUNDLE`."""

import pkgutil
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib import import_module
from importlib.resources import files

from ..errors import check_choice
from ..features.text_rules import RulesVersion, TextRules
from ..languages.interface import WordLists
from ..storage import State, unpack
from .lexicon import Lexicon

#: The command line's, and the one for a language that has none of its own.
DEFAULT = "english"
_FIRST_LANGUAGES = "cs da de es fr it nb nl pl pt ro ru sv uk".split()  # noqa: SIM905


@dataclass(frozen=True, kw_only=True, eq=False)
class Bundle:
    """It holds no weights itself, so it is cheap to make and to pickle."""

    #: Its folder's name.
    name: str
    #: spaCy's codes.
    languages: tuple[str, ...]
    #: Those that only its teacher reads. Its encoder knows them, but none was trained on.
    unmeasured_languages: tuple[str, ...] = ()
    #: The factories of its chunker and of its whole phrases, if it has those.
    chunker: str
    phrases: str = ""
    rules_version: RulesVersion
    text_rules: TextRules
    word_lists: WordLists = field(default_factory=WordLists)
    has_pieces_in_its_network: bool = False

    def __reduce__(self) -> tuple:
        return load, (self.name,)

    def reading(self, lang: str) -> "Bundle":
        """The bundle as it reads one of its languages."""
        return self

    def read(self, file: str) -> State:
        """A file is read once, so that pipelines share its weights. Do not change the result."""
        return _read(self.name, file)

    def chunker_state(self) -> State:
        """A saved chunker, which holds the network."""
        state = self.read("model.bin")
        return state | {"weights": state["weights"] | {"rules_version": int(self.rules_version)}}

    def teacher_state(self, lang: str) -> State:
        """A saved `transformer_chunker` for one of the languages."""
        return self.read("teacher.bin")

    def network_state(self) -> State:
        return self.chunker_state()["weights"]["network"]

    def pieces_state(self) -> State:
        return self.read("pieces.bin")

    def phrase_layers_state(self) -> State:
        return self.read("phrases.bin")

    @cached_property
    def lexicon(self) -> Lexicon:
        return Lexicon(self.word_lists, lambda: self.network_state()["embedding"]["lexicon"])


@cache
def _read(folder: str, file: str) -> State:
    return unpack((files(__package__) / folder / file).read_bytes())


@cache
def names() -> list[str]:
    return sorted(found.name for found in pkgutil.iter_modules(__path__) if found.ispkg)


def load(name: str) -> Bundle:
    check_choice("bundle", name, names())
    return import_module(f".{name}", __name__).BUNDLE


@cache
def for_language(lang: str | None) -> Bundle:
    """The bundle that has this language, or else the default one."""
    for bundle in map(load, names()):
        if lang in bundle.languages:
            return bundle.reading(lang)
    return load(DEFAULT)


def among_first_languages(lang: str | None) -> Bundle:
    """As `for_language`, if only the languages of version 0.4 were bundled."""
    return for_language(lang if lang in _FIRST_LANGUAGES else None)


def default_for(lang: str | None) -> Bundle:
    """The default bundle, whatever the language."""
    return load(DEFAULT)


@cache
def all_languages() -> list[str]:
    return sorted(lang for name in names() for lang in load(name).languages)


@cache
def teacher_bundles() -> dict[str, Bundle]:
    """For each language that `transformer_chunker` reads, the bundle that has its teacher."""
    return {
        lang: bundle
        for bundle in map(load, names())
        for lang in (*bundle.languages, *bundle.unmeasured_languages)
    }
