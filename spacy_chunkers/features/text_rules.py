"""How text is read for a model. A saved model keeps its rules, and so its results."""

from collections.abc import Set
from dataclasses import dataclass


@dataclass(frozen=True)
class LineWords:
    """The words of a language that tell a title or a name from a line of a sentence."""

    #: They may be in lower case in a title, and are no part of a name.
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


TOKENS, PARAGRAPHS = TextRules(), TextRules(reads_paragraphs=True)
#: A network for many languages holds the `line_words` of the one that it reads.
MANY_LANGUAGES = TextRules(reads_paragraphs=True, line_words=LineWords(), has_two_way_quotes=True)
