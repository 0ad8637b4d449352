"""The links that lead into a noun phrase or a prepositional phrase."""

from collections.abc import Iterator
from dataclasses import replace

from ...languages.english import edge_words, fact_words
from ...pipeline.syntax.negation import denies
from ...pipeline.syntax.tree import (
    ADJECTIVE,
    CLAUSE,
    NOUNS,
    NP,
    PP,
    PREPOSITION,
    VP,
    Extent,
    Node,
    Tree,
)
from ..facts.lists import MOST_PER_SENTENCE, items_of
from ..facts.negation import is_negative
from .keys import Keys
from .minimal import Trimmer
from .parts import after_a_long_preposition
from .relation import Relation

#: A relation, and the end that it leads to.
Link = tuple[Relation, Extent]
#: A relation with a phrase of more tokens would say several things, and join with no other.
_LONGEST_IN_A_RELATION = 10
_AFTER_A_PREPOSITION = (NP, NOUNS, CLAUSE, VP, ADJECTIVE)
_BETWEEN_PHRASES = (",", ":", "CC", "_SP", "``", "-LRB-")


class TooMany(Exception):
    """A sentence has too many edges with its lists split."""


def _prepositions_and_objects(tree: Tree, start: int, end: int) -> Iterator[tuple[Extent, Extent]]:
    """Those of one phrase, or of a list such as "to Leeds, and not to York"."""
    first, object, has_a_preposition = start, None, False
    for node in tree.parts(start, end, opened=(PP,)):
        if object is not None and node.kind == PREPOSITION and node.start > object:
            last = node.start
            while last - 1 > object and tree.tags[last - 1] in (*_BETWEEN_PHRASES, "RB"):
                last -= 1
            if last == node.start and tree.words[last] in fact_words.OF:  # a part of the object
                continue
            yield (first, object), (object, last)
            first, object = last, None
        elif object is None and has_a_preposition and node.kind in _AFTER_A_PREPOSITION:
            object = after_a_long_preposition(tree, node.start, end)
        has_a_preposition |= node.kind == PREPOSITION or tree.tags[node.start] in ("IN", "TO")
    if object is not None:
        yield (first, object), (object, end)


def _may_be_an_agent(tree: Tree, object: Extent) -> bool:
    """Not in "by Friday", "by 5%" or "by selling it"."""
    chunk = tree.leaf_at(object[0])
    is_a_measure = tree.words[chunk.end - 1] in edge_words.MEASURES
    return chunk.kind == NOUNS and not is_a_measure and tree.tags[chunk.end - 1] != "CD"


class NounLinks:
    """For one Doc. Its methods add to `found`."""

    def __init__(self, tree: Tree, keys: Keys, trimmer: Trimmer) -> None:
        self._tree, self._keys, self._trimmer = tree, keys, trimmer
        self.found: list[Link] = []
        self.splits_lists = True

    def check_count(self, count: int) -> None:
        if count > MOST_PER_SENTENCE and self.splits_lists:
            raise TooMany

    def items(self, extent: Extent) -> list[Extent]:
        is_one_word = extent[1] - extent[0] == 1
        return items_of(self._tree, extent) if self.splits_lists and not is_one_word else [extent]

    def add(self, relations: list[Relation], end: Extent) -> None:
        for relation in relations:
            self.found.append((relation, end))
        self.check_count(len(self.found))

    def longer(
        self, relations: list[Relation], phrases: list[Extent], *, is_a_noun: bool = True
    ) -> list[Relation]:
        """Each relation, with each of the phrases after it that is short enough."""
        phrases = [phrase for phrase in phrases if phrase[1] - phrase[0] <= _LONGEST_IN_A_RELATION]
        self.check_count(len(relations) * len(phrases))
        key = self._keys.of_phrase if is_a_noun else lambda phrase: self._keys.of_words(*phrase)
        return [one.longer(phrase, key(phrase)) for one in relations for phrase in phrases]

    def add_phrase(
        self, relations: list[Relation], extent: Extent, *, is_inner: bool = False
    ) -> None:
        """Of a prepositional phrase. It `is_inner` if it is a part of a noun phrase."""
        tree = self._tree
        for preposition, object in _prepositions_and_objects(tree, *extent):
            preposition = tree.trimmed(*preposition, _BETWEEN_PHRASES)
            word, key = tree.words[preposition[1] - 1], self._keys.of_preposition(*preposition)
            longer = [one.longer(preposition, key) for one in relations]
            if word in fact_words.BY and _may_be_an_agent(tree, object):
                for one, shorter in zip(longer, relations, strict=True):
                    one.reversed_key = shorter.active_key
            if denies(tree, preposition[0]) or is_negative(tree, object):
                longer = [replace(one, is_negated=True, needs_all_parts=True) for one in longer]
            if word in fact_words.GROUPING_PREPOSITIONS:
                self.add(longer, self._trimmer.minimal(object))
            else:
                self.add_noun(longer, object, is_inner=is_inner, is_a_role=word in fact_words.AS)

    def add_noun(
        self,
        relations: list[Relation],
        extent: Extent,
        *,
        is_inner: bool = False,
        is_a_role: bool = False,
    ) -> list[Extent]:
        """Returns the ends, also if there is no relation. `is_a_role` is for a predicate."""
        ends = []
        for item in self.items(extent):
            end = self._trimmer.minimal(item)
            first = self._tree.leaf_at(item[0])
            has_more = first.kind == NOUNS and first.end < item[1] and first.parent.kind != CLAUSE
            if has_more and relations and not relations[0].needs_all_parts and not is_inner:
                end = self._add_with_its_phrases(relations, item, end, is_a_role=is_a_role)
            else:
                self.add(relations, end)
            ends.append(end)
        return ends

    def _add_with_its_phrases(
        self, relations: list[Relation], item: Extent, end: Extent, *, is_a_role: bool
    ) -> Extent:
        """In "built a hall in Leeds", one link leads to "a hall" and another to "Leeds"."""
        tree, parts = self._tree, self._tree.parts(*end)
        shorter = self._trimmer.without_phrases(parts, end)
        self.add(relations, shorter)
        for phrase in parts:
            # After a phrase that is cut off, one with "of" belongs to the noun of that phrase.
            is_its_own = phrase.start <= shorter[1] or tree.words[phrase.start] not in fact_words.OF
            if phrase.kind == PP and is_its_own and self._says_more(phrase, is_a_role=is_a_role):
                noun = tree.trimmed(end[0], min(shorter[1], phrase.start))
                self.add_phrase(self.longer(relations, [noun]), phrase.extent, is_inner=True)
        if end[1] < item[1] and (examples := self._trimmer.examples(end[1], item[1])):
            self.add_phrase(self.longer(relations, [shorter]), examples, is_inner=True)
        return shorter

    def _says_more(self, phrase: Node, *, is_a_role: bool) -> bool:
        """Not in "a lot of figs" or "the Bank of Peru". It does in "is President of Peru"."""
        tree, tags = self._tree, self._tree.tags
        if tree.follows(phrase.start, edge_words.QUANTITY_NOUNS):
            return False
        follows_a_name = tags[phrase.start - 1] in fact_words.NAMES
        is_in_a_name = follows_a_name and tags[phrase.end - 1] in fact_words.NAMES
        return is_a_role or not (is_in_a_name and tree.words[phrase.start] in fact_words.OF)
