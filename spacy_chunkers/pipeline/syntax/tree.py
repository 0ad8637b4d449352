"""A Doc's phrases, chunks and verbs as objects that the rules can walk."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any

import numpy as np
from spacy.attrs import LOWER
from spacy.tokens import Doc

from ...languages.english.fact_words import MARKS, NONE, word_of
from ..outline import CERTAIN, KINDS, TAGS, Outline

SENTENCE, CLAUSE, NP, VP, PP = PHRASES = KINDS[:5]
NOUNS, VERBS, PREPOSITION, SUBORDINATOR, ADJECTIVE, ADVERB, PARTICLE, CONJUNCTION, OTHER = KINDS[5:]
_N_KINDS_OF_PHRASE = len(PHRASES)
COMMA, MARK = PUNCTUATION = "comma", "mark"
NOMINAL = (NP, NOUNS)
#: The kind of a word that is outside any chunk. Whitespace is left out of the tree.
_KIND_OF_TAG = dict.fromkeys(MARKS, MARK) | {",": COMMA, "CC": CONJUNCTION, "RB": ADVERB}
_LOWER, _START = int(LOWER), attrgetter("start")
_TAG_NAMES = np.array(TAGS, object)
_LOOSE = ("_SP", ",", ":", ".", "NFP")
_PAIRS = (("``", "''"), ("-LRB-", "-RRB-"))
_PAIRED = frozenset(tag for pair in _PAIRS for tag in pair)

#: A start and an end, in tokens.
Extent = tuple[int, int]


class Node:
    """A chunk, or a word that is outside any chunk."""

    __slots__ = ("end", "kind", "parent", "place", "start")
    children: Sequence["Node"] = ()
    verbs: Sequence["Verb"] = ()
    score = CERTAIN

    def __init__(self, start: int, end: int, kind: str, parent: Any, place: int) -> None:
        self.start = start
        self.end = end
        self.kind = kind
        #: A sentence's is the whole Doc, whose own is None.
        self.parent: Phrase = parent
        #: Its index among its parent's children.
        self.place = place

    @property
    def chance(self) -> float:
        return self.score / CERTAIN

    @property
    def extent(self) -> Extent:
        return self.start, self.end

    @property
    def sentence(self) -> "Node":
        node: Node = self
        while node.kind != SENTENCE:
            node = node.parent
        return node

    @property
    def previous(self) -> "Node":
        """The sibling before it. The first child has the last."""
        return self.parent.children[self.place - 1]

    def later_siblings(self) -> Iterator["Node"]:
        siblings = self.parent.children
        return map(siblings.__getitem__, range(self.place + 1, len(siblings)))

    def earlier_siblings(self) -> Iterator["Node"]:
        """The nearest first."""
        return map(self.parent.children.__getitem__, range(self.place - 1, -1, -1))


class Phrase(Node):
    """A sentence, a clause or a phrase."""

    __slots__ = ("children", "score", "verbs")
    children: list[Node]
    #: The verbs whose chunks are its children.
    verbs: list["Verb"]

    def __init__(
        self, start: int, end: int, kind: str, parent: Any, place: int, score: int
    ) -> None:
        self.start = start
        self.end = end
        self.kind = kind
        self.parent = parent
        self.place = place
        self.score = score
        self.children = []
        self.verbs = []


class Verb:
    """A main verb. `start` and `end` are its group's, as in "has not been given up"."""

    __slots__ = (
        *("chance", "end", "head", "leaf", "object", "place", "sentence", "start", "subject"),
        *("adverbs", "first", "governor", "helpers", "insertion", "last_of_its_list", "word_start"),
        *("is_finite", "is_helper", "is_joined", "is_negated"),
    )

    def __init__(self, row: list[int], leaf: Node) -> None:
        self.head, score, self.start, self.end, subject, subject_end, object, object_end = row
        self.subject = (subject, subject_end) if subject < subject_end else None
        self.object = (object, object_end) if object < object_end else None
        self.chance, self.leaf = score / CERTAIN, leaf
        self.sentence = leaf.sentence
        #: Its index among the verbs of its leaf's parent.
        self.place = len(leaf.parent.verbs)
        leaf.parent.verbs.append(self)
        # The rules in `verbs.py` fill in the rest.
        #: It is before `head` if the word has a hyphen, as "fine-tuned" does.
        self.word_start = self.head
        #: The auxiliaries and negations outside its group, and the adverbs before it.
        self.helpers: list[int] = []
        self.adverbs: list[int] = []
        #: What separates it from its auxiliary: the ", since 2013," of "has, since 2013, grown".
        self.insertion: Extent | None = None
        #: Where the words start that go with it, any conjunction before them included.
        self.first = self.start
        #: The verb whose chain it goes on: "want", for "sell" in "want to sell".
        self.governor: Verb | None = None
        #: A later verb that has the complements of both, as in "was designed and built by a firm".
        self.last_of_its_list: Verb | None = None
        #: Whether it only serves the next verb, as the "Let" of "Let's go" does.
        self.is_helper = False
        self.is_finite = self.is_joined = self.is_negated = False


def _is_a_run(phrase: Node) -> bool:
    """The model sometimes puts one phrase around two prepositional phrases in a row."""
    first = phrase.children[0]
    return phrase.kind == first.kind == PP and all(node.kind == PP for node in phrase.children)


def _corrected(doc: Doc, words: list[int]) -> list[int]:
    """The name in "it returns None" denies nothing. A vocabulary may also lack the lower case."""
    if 0 in words:
        words = list(map(word_of, doc))
    for token in doc[1:] if NONE in words else ():
        if token.text == "None" and token.nbor(-1).text.isalpha():
            words[token.i] = token.orth
    return words


class Tree:
    def __init__(self, doc: Doc, outline: Outline) -> None:
        self.doc = doc
        #: In lower case.
        self.words: list[int] = doc.to_array(_LOWER).tolist()
        self.tags: list[str] = _TAG_NAMES.take(outline.tags).tolist()
        #: With these two, a rule can skip a Doc that lacks its words.
        self.distinct_words, self.distinct_tags = set(self.words), set(self.tags)
        if 0 in self.distinct_words or NONE in self.distinct_words:
            self.words = _corrected(doc, self.words)
            self.distinct_words = set(self.words)
        #: Whether it has any quote or bracket.
        self.has_pairs = not self.distinct_tags.isdisjoint(_PAIRED)
        self.root = Phrase(0, len(self.words) + 1, "", None, 0, CERTAIN)
        self.phrases = [self.root]
        self.leaves: list[Node] = []
        self._grow(outline.nodes.tolist())
        self._starts = list(map(_START, self.leaves))
        rows = outline.verbs.tolist()
        self.verbs = [Verb(row, self.leaf_at(row[0])) for row in rows]
        self._heads = [row[0] for row in rows]

    def _grow(self, rows: list[list[int]]) -> None:
        parent, done, leaves = self.root, 0, self.leaves
        for start, end, kind, score in rows:
            if start < done:  # only a chunk that is longer than a piece of a sentence has any
                self._lengthen(parent, end)
                continue
            while parent.end <= start:
                if done < parent.end:
                    done = self._add_words(parent, done, parent.end)
                parent = parent.parent
            if done < start:
                done = self._add_words(parent, done, start)
            siblings = parent.children
            if kind < _N_KINDS_OF_PHRASE:
                parent = Phrase(start, end, KINDS[kind], parent, len(siblings), score)
                siblings.append(parent)
                self.phrases.append(parent)
                continue
            if parent.end < end or parent is self.root:
                parent = self._around_a_long_chunk(parent, start, end)
                siblings = parent.children
            leaf = Node(start, end, KINDS[kind], parent, len(siblings))
            siblings.append(leaf)
            leaves.append(leaf)
            done = end
        while parent is not self.root:
            if done < parent.end:
                done = self._add_words(parent, done, parent.end)
            parent = parent.parent

    def _add_words(self, parent: Phrase, start: int, end: int) -> int:
        for token in range(start, end):
            if (tag := self.tags[token]) != "_SP":
                kind = _KIND_OF_TAG.get(tag, OTHER)
                leaf = Node(token, token + 1, kind, parent, len(parent.children))
                parent.children.append(leaf)
                self.leaves.append(leaf)
        return end

    def _lengthen(self, phrase: Phrase, end: int) -> None:
        while phrase.end < end:
            phrase.end, phrase = end, phrase.parent

    def _around_a_long_chunk(self, parent: Phrase, start: int, end: int) -> Phrase:
        """The pieces that such a chunk runs through become one sentence again."""
        if parent is self.root:
            parent = Phrase(start, end, SENTENCE, parent, len(parent.children), CERTAIN)
            self.root.children.append(parent)
            self.phrases.append(parent)
        self._lengthen(parent, end)
        return parent

    def add_verb(self, verb: Verb) -> None:
        place = bisect_left(self._heads, verb.head)
        self._heads.insert(place, verb.head)
        self.verbs.insert(place, verb)

    def release(self) -> None:
        """Undo the cycles between its nodes. Left to the garbage collector, they cost far more."""
        for phrase in self.phrases:
            del phrase.children, phrase.verbs

    def has_any(self, words: frozenset[int]) -> bool:
        return not self.distinct_words.isdisjoint(words)

    def leaf_at(self, token: int) -> Node:
        """The chunk or the word that holds a token which is not whitespace."""
        return self.leaves[bisect_right(self._starts, token) - 1]

    def follows(self, token: int, words: frozenset[int]) -> bool:
        """Whether one of the words stands just before the token."""
        return token > 0 and self.words[token - 1] in words

    def has_a_verb(self, start: int, end: int) -> bool:
        """Unlike `verbs_between`, it takes no longer for a long stretch."""
        return bisect_left(self._heads, start) < bisect_left(self._heads, end)

    def verbs_between(self, start: int, end: int) -> list[Verb]:
        return self.verbs[bisect_left(self._heads, start) : bisect_left(self._heads, end)]

    def node_at(self, extent: Extent) -> Node:
        """The largest node that starts with the extent and does not outgrow it, or its leaf."""
        node = self.leaf_at(extent[0])
        while node.parent.start == extent[0] and node.parent.end <= extent[1]:
            if node.parent.kind == SENTENCE:
                break
            node = node.parent
        return node

    def parts(self, start: int, end: int, opened: tuple[str, ...] = (NP,)) -> list[Node]:
        """The largest nodes in a stretch, but the children of a phrase that is to be `opened`."""
        found, node = [], self.node_at((start, end))
        if node.kind == CLAUSE and len(node.children) == 1:  # the "Ann" of "was named Ann"
            node = node.children[0]
        while True:
            while node.children and (node.kind in opened or node.end > end or _is_a_run(node)):
                node = node.children[0]
            found.append(node)
            if node.end >= end:
                return found
            while node is node.parent.children[-1] and node.parent is not self.root:
                node = node.parent
            if node.parent is self.root or node.parent.children[node.place + 1].start >= end:
                return found
            node = node.parent.children[node.place + 1]

    def trimmed(self, start: int, end: int, loose: tuple[str, ...] = _LOOSE) -> Extent:
        """Without the commas, dashes, final marks and whitespace at its edges."""
        while end - 1 > start and self.tags[end - 1] in loose:
            end -= 1
        while start + 1 < end and self.tags[start] in loose:
            start += 1
        return start, end

    def unquoted(self, start: int, end: int) -> Extent:
        return self.trimmed(start, end, (*_LOOSE, "``", "''"))

    def paired(self, start: int, end: int) -> Extent:
        """With the quote or the bracket beside it, if it holds the other one of the pair."""
        if not self.has_pairs or _PAIRED.isdisjoint(tags := self.tags[start:end]):
            return start, end
        sentence = self.leaf_at(start).sentence
        for opening, closing in _PAIRS:
            n_open = tags.count(opening) - tags.count(closing)
            after = self.tags[end : min(end + 2, sentence.end)]
            if n_open > 0 and after[:1] == [closing]:
                end += 1
            elif n_open > 0 and after in ([",", closing], [".", closing]):
                end += 2
            elif n_open < 0 and start > sentence.start and self.tags[start - 1] == opening:
                start -= 1
        return start, end
