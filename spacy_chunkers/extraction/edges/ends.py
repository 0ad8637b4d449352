"""An end with its key, and what it stands for if it is a pronoun or has an alias."""

from collections.abc import Mapping
from functools import cached_property

from spacy.tokens import Span

from ...errors import ChunkerError
from ...languages.english import edge_words, fact_words
from ...pipeline.syntax.tree import Extent, Tree
from ..facts.fact import joined
from .edge import End
from .keys import Keys, name_key

#: spaCy's coreference component writes each cluster to a span group whose key starts with this.
_CLUSTERS = "coref_clusters"
#: In capitals, these are names and not pronouns.
_ACRONYMS = ("US", "IT")
#: Each name, by the key of the end that stands for it and whether that end is a pronoun.
Names = dict[tuple[str, bool], str]


def _is_a_text(value: object) -> bool:
    return isinstance(value, str) and bool(value.strip())


def alias_keys(aliases: Mapping[str, str] | None) -> Names:
    found: Names = {}
    if aliases is None:
        return found
    is_a_mapping = isinstance(aliases, Mapping)
    if not is_a_mapping or not all(map(_is_a_text, [*aliases, *aliases.values()])):
        raise ChunkerError(
            f"aliases must map words to the names that they stand for, but it is {aliases!r}. "
            'Pass a dict of strings, such as {"we": "Acme"}.'
        )
    for words, name in aliases.items():
        key = name_key(words)
        if words.strip() in _ACRONYMS:
            found[key, False] = name
        elif key in edge_words.SUBJECT_FORMS:
            found[edge_words.SUBJECT_FORMS[key], True] = name
        else:  # a noun phrase, or a word such as "this"
            found[key, False] = found[key, True] = name
    return found


class Ends:
    """For one Doc. `aliases` is a result of `alias_keys`."""

    def __init__(self, tree: Tree, keys: Keys, aliases: Names) -> None:
        self._tree, self._keys, self._aliases = tree, keys, aliases

    def _is_a_pronoun(self, start: int, end: int) -> bool:
        return end - start == 1 and self._tree.tags[start] in edge_words.PRONOUN_TAGS

    def _best_mention(self, cluster: list[Span]) -> Span | None:
        """The first that is a name, or else the first that is not a pronoun."""
        mentions = sorted(
            (
                span
                for span in cluster
                if len(span) and not self._is_a_pronoun(span.start, span.end)
            ),
            key=lambda span: span.start,
        )
        names = (span for span in mentions if self._tree.tags[span.end - 1] in fact_words.NAMES)
        return next(names, mentions[0] if mentions else None)

    @cached_property
    def _mentions(self) -> dict[Extent, Span | None]:
        """For each mention in a coreference cluster, the best one of that cluster."""
        found: dict[Extent, Span | None] = {}
        for key, group in self._tree.doc.spans.data.items():
            if key.startswith(_CLUSTERS):
                extents = [(span.start, span.end) for span in group]
                found |= dict.fromkeys(extents, self._best_mention(list(group)))
        return found

    def of(self, extent: Extent) -> End:
        span, key = Span(self._tree.doc, *extent), self._keys.of_phrase(extent)
        is_pronoun = self._is_a_pronoun(*extent)
        if is_pronoun:
            key = edge_words.SUBJECT_FORMS.get(key, key)
        if name := self._aliases.get((key, is_pronoun)):
            return End(span, name_key(name), False, name)
        if is_pronoun and (mention := self._mentions.get(extent)) is not None:
            meant = self.of((mention.start, mention.end))
            return End(span, meant.key, False, meant.referent or joined([mention]))
        return End(span, key, is_pronoun)
