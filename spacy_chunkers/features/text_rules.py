"""How text is read for a model. A saved model keeps its rules, and so its results."""

from collections.abc import Set
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any

from ..errors import ChunkerError


class RulesVersion(IntEnum):
    """The rules that a saved network was trained with. Saved models hold these numbers."""

    #: Blank lines and list items start sentences.
    PARAGRAPHS = 1
    #: So do table cells and lines that stand alone, by the bundle's word lists.
    LINES = 2
    #: The same with the network's own word lists, and with quotes that face either way.
    MANY_LANGUAGES = 3
    #: The same with the punctuation of other scripts, and with lines that have no letter case.
    MANY_SCRIPTS = 4


def check_rules_version(saved: Any, newest: int) -> int:
    if saved not in range(1, newest + 1):
        raise ChunkerError(
            f"The model needs version {saved!r} of the rules, and this spacy-chunkers has versions "
            f"up to {newest}. Upgrade spacy-chunkers."
        )
    return saved


@dataclass(frozen=True)
class LineWords:
    """The words of a language that tell a title or a name from a line of a sentence."""

    #: They may be in lower case in a title, and are not part of a name.
    stop_words: Set[str] = frozenset()
    #: No name or title ends in one of these.
    need_more: frozenset[str] = frozenset()
    #: A line that has one of these, in any letter case, is a part of a clause.
    of_clauses: frozenset[str] = frozenset()
    #: These have a capital also inside a sentence.
    always_capitalized: frozenset[str] = frozenset()


@dataclass(frozen=True)
class TextRules:
    #: Whether blank lines and list items start sentences.
    reads_paragraphs: bool = False
    #: With these, so do cells and lines that stand alone, and words are read in their normal form.
    line_words: LineWords | None = None
    #: Whether any quote may open or close, by its spacing. `“` opens in English, but not in German.
    has_two_way_quotes: bool = False
    #: Whether marks such as `「` and `。` count, and scripts without spaces or letter case.
    knows_all_scripts: bool = False


TOKENS, PARAGRAPHS = TextRules(), TextRules(reads_paragraphs=True)
#: A network for many languages holds the `line_words` of the one that it reads.
MANY_LANGUAGES = TextRules(reads_paragraphs=True, line_words=LineWords(), has_two_way_quotes=True)
MANY_SCRIPTS = replace(MANY_LANGUAGES, knows_all_scripts=True)
