"""A Doc's phrases, chunks and verbs as objects that the rules can walk."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import Any

from spacy.attrs import LOWER
from spacy.tokens import Doc

from ...languages.english.fact_words import MARKS, NONE, word_of
from ...pipeline.outline import CERTAIN, KINDS, TAGS, Outline

SENTENCE, CLAUSE, NP, VP, PP = PHRASES = KINDS[:5]
NOUNS, VERBS, PREPOSITION, SUBORDINATOR, ADJECTIVE, ADVERB, PARTICLE, CONJUNCTION, OTHER = KINDS[5:]
COMMA, MARK = PUNCTUATION = "comma", "mark"
NOMINAL = (NP, NOUNS)
#: The kind of a word that is outside any chunk. Whitespace is left out of the tree.
_KIND_OF_TAG = dict.fromkeys(MARKS, MARK) | {",": COMMA, "CC": CONJUNCTION, "RB": ADVERB}
_LOOSE = ("_SP", ",", ":", ".", "NFP")
_PAIRS = (("``", "''"), ("-LRB-", "-RRB-"))
_PAIRED = frozenset(tag for pair in _PAIRS for tag in pair)

#: Most nodes have no children and no verbs, and share this. It is never changed.
_NO_PARTS: list[Any] = []

#: A start and an end, in tokens.
Extent = tuple[int, int]


class Node:
    """A sentence, a phrase, a chunk, or a word that is outside any chunk."""

    __slots__ = ("children", "end", "kind", "parent", "place", "score", "start", "verbs")

    def __init__(self, start: int, end: int, kind: str, score: int, parent: Any) -> None:
        self.start = start
        self.end = end
        self.kind = kind
        self.score = score
        #: A sentence's is the whole Doc, whose own is None.
        self.parent: Node = parent
        #: Its index among its parent's children.
        self.place = 0
        if parent is not None:
            self.place = len(parent.children)
            parent.children.append(self)
        self.children: list[Node] = _NO_PARTS
        #: The verbs whose chunks are its children.
        self.verbs: list[Verb] = _NO_PARTS

    @property
    def chance(self) -> float:
        return self.score / CERTAIN

    @property
    def extent(self) -> Extent:
        return self.start, self.end

    @property
    def sentence(self) -> "Node":
        node = self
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


class Verb:
    """A main verb. `start` and `end` are its group's, as in "has not been given up"."""

    __slots__ = (
        *("chance", "end", "head", "leaf", "object", "place", "sentence", "start", "subject"),
        *("adverbs", "first", "governor", "helpers", "word_start"),
        *("is_finite", "is_helper", "is_joined", "is_negated"),
    )

    def __init__(self, row: list[int], leaf: Node) -> None:
        self.head, score, self.start, self.end, *arguments = row
        subject_start, subject_end, object_start, object_end = arguments
        self.subject = (subject_start, subject_end) if subject_start < subject_end else None
        self.object = (object_start, object_end) if object_start < object_end else None
        self.chance, self.leaf = score / CERTAIN, leaf
        self.sentence = leaf.sentence
        #: Its index among the verbs of its leaf's parent.
        self.place = len(leaf.parent.verbs)
        if not self.place:
            leaf.parent.verbs = []
        leaf.parent.verbs.append(self)
        # The rules in `verbs.py` fill in the rest.
        #: It is before `head` if the word has a hyphen, as "fine-tuned" does.
        self.word_start = self.head
        #: The auxiliaries and negations outside its group, and the adverbs before it.
        self.helpers: list[int] = []
        self.adverbs: list[int] = []
        #: Where the words start that go with it, any conjunction before them included.
        self.first = self.start
        #: The verb whose chain it goes on: "want", for "sell" in "want to sell".
        self.governor: Verb | None = None
        #: Whether it only serves the next verb, as the "Let" of "Let's go" does.
        self.is_helper = False
        self.is_finite = self.is_joined = self.is_negated = False


def _words_of(doc: Doc) -> list[int]:
    """In lower case, except for the name in "it returns None", which denies nothing."""
    words = doc.to_array(LOWER)
    if not words.all():
        words[:] = list(map(word_of, doc))
    for place in (words[1:] == NONE).nonzero()[0].tolist():
        if doc[place].text.isalpha() and doc[place + 1].text == "None":
            words[place + 1] = doc[place + 1].orth
    return words.tolist()


class Tree:
    def __init__(self, doc: Doc, outline: Outline) -> None:
        self.words = _words_of(doc)
        self.tags = list(map(TAGS.__getitem__, outline.tags.tolist()))
        #: Whether it has any quote or bracket.
        self.has_pairs = not _PAIRED.isdisjoint(self.tags)
        self.phrases: list[Node] = []
        self._leaves: list[Node] = []
        self._grow(outline.nodes.tolist())
        self._starts = [leaf.start for leaf in self._leaves]
        self.verbs = [Verb(row, self.leaf_at(row[0])) for row in outline.verbs.tolist()]
        self._heads = [verb.head for verb in self.verbs]

    def _grow(self, rows: list[list[int]]) -> None:
        n_tokens, done = len(self.words), 0
        parent = Node(0, n_tokens + 1, "", CERTAIN, None)
        parent.children = []
        self.phrases.append(parent)
        for start, end, kind, score in [*rows, [n_tokens, n_tokens, 0, 0]]:
            while parent.end <= start:
                if done < parent.end:
                    done = self._add_words(parent, done, parent.end)
                parent = parent.parent
            if done < start:
                done = self._add_words(parent, done, start)
            node = Node(start, end, KINDS[kind], score, parent)
            if kind < len(PHRASES):
                parent, node.children = node, []
                self.phrases.append(node)
            else:
                self._leaves.append(node)
                done = end

    def _add_words(self, parent: Node, start: int, end: int) -> int:
        for token in range(start, end):
            if (tag := self.tags[token]) != "_SP":
                kind = _KIND_OF_TAG.get(tag, OTHER)
                self._leaves.append(Node(token, token + 1, kind, CERTAIN, parent))
        return end

    def release(self) -> None:
        """Undo the cycles between its nodes. Left to the garbage collector, they cost far more."""
        for phrase in self.phrases:
            phrase.children = phrase.verbs = _NO_PARTS

    def leaf_at(self, token: int) -> Node:
        """The chunk or the word that holds a token which is not whitespace."""
        return self._leaves[bisect_right(self._starts, token) - 1]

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
        for opening, closing in _PAIRS:
            n_open, after = tags.count(opening) - tags.count(closing), self.tags[end : end + 2]
            if n_open > 0 and after[:1] == [closing]:
                end += 1
            elif n_open > 0 and after in ([",", closing], [".", closing]):
                end += 2
            elif n_open < 0 and start and self.tags[start - 1] == opening:
                start -= 1
        return start, end
