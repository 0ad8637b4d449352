"""The main verbs of a Penn tree, with their subjects and objects.

It reads the tree with its empty elements, whose traces tie a relative or question word to its
place. A subject or an object is given by its head word.
"""

import re
from typing import NamedTuple

from spacy_chunkers.treebanks.penn_chunks import without_empty_elements
from spacy_chunkers.treebanks.tree import Node

from .trees import CLAUSES

_VERB_TAGS = ("VB", "MD", "BES", "HVS")
_NOMINAL_TAGS = ("NN", "PRP", "CD", "WP", "WDT", "EX", "DT", "JJ", "ADD", "FW")
_NOT_FINITE = ("TO", "VB", "VBG", "VBN")
_NOUN_PHRASES = ("NP", "WHNP", "NML", "NX")
#: Verbs that stay main verbs where a tree puts a VP directly after them.
_NEVER_AUXILIARY = re.compile(r"(help|let|go|come|came|keep|kept|start|try|seem|became|become).*")
_RELATIVE_WORDS = {"who", "whom", "which", "that"}
_NEGATIONS = {"not", "n't", "n’t", "nt", "never"}
_TRACE = re.compile(r"\*(?:T|RNR|ICH)\*-(\d+)")
_DUMMY_TRACE = re.compile(r"\*EXP\*-(\d+)")
_INDEX = re.compile(r"-(\d+)(?:=\d+)?$")
_FUNCTION_TAG = re.compile(r"-([A-Z]+)")


class Predicate(NamedTuple):
    """Positions among the words of the text."""

    verb: int
    #: The verb group.
    start: int
    end: int
    subject: int | None
    object: int | None


def _functions(node: Node) -> list[str]:
    return _FUNCTION_TAG.findall(node.label)


def _is_verb(node: Node) -> bool:
    return node.is_word and node.label.startswith(_VERB_TAGS)


def _is_plain(node: Node, category: str) -> bool:
    return node.category == category and not _functions(node)


def _subject_of(clause: Node) -> Node | None:
    return next((child for child in clause.children if "SBJ" in _functions(child)), None)


def derive_predicates(tree: Node) -> list[Predicate]:
    return _Reader(tree).predicates()


def needs_traces(tree: Node) -> bool:
    """Whether it has a relative clause, a question word or an "it" that only a trace explains."""
    is_modified = tree.category == "NP" and any(c.category == "SBAR" for c in tree.children)
    if is_modified or tree.category == "WHNP" or _may_have_a_dummy_subject(tree):
        return True
    return any(map(needs_traces, tree.children))


def _may_have_a_dummy_subject(clause: Node) -> bool:
    """As "It takes time to learn" has, and "It wants to learn" has not."""
    subject = _subject_of(clause)
    if subject is None or [(word.word or "").lower() for word in subject.words()] != ["it"]:
        return False
    return any(word.label == "TO" for word in clause.words())


class _Reader:
    def __init__(self, tree: Node) -> None:
        pruned = without_empty_elements(tree)
        self._words = list(pruned.words()) if pruned else []
        self._positions = {word: position for position, word in enumerate(self._words)}
        self._parents: dict[Node, Node] = {}
        self._indexed: dict[str, Node] = {}
        #: The indices of the clauses that a dummy "it" stands for.
        self._postponed: set[str] = set()
        self._auxiliaries: set[Node] = set()
        self._found: list[tuple[Node, Node | None, Node | None]] = []
        self._note(tree)
        self._visit(tree, None)

    def predicates(self) -> list[Predicate]:
        position = self._positions.get
        return sorted(
            Predicate(self._positions[verb], *self._group(verb), position(doer), position(done))
            for verb, doer, done in self._found
            if verb in self._positions
        )

    def _note(self, node: Node) -> None:
        if not node.is_word and (index := _INDEX.search(node.label)):
            self._indexed[index[1]] = node
        if trace := _DUMMY_TRACE.fullmatch(node.word or ""):
            self._postponed.add(trace[1])
        for child in node.children:
            self._parents[child] = node
            self._note(child)

    def _is_overt(self, node: Node) -> bool:
        return any(word in self._positions for word in node.words())

    def _visit(self, node: Node, subject: Node | None) -> None:
        """`subject` is the head word that a VP has, or that a clause is understood to have."""
        if node.category in CLAUSES and (stated := _subject_of(node)):
            is_understood = not self._is_overt(stated) and self._filler(stated) is None
            subject = subject if is_understood else self._referent(stated)
        has_verbs = node.category in ("VP", "SQ", "SINV")
        done = self._object_in(node) if has_verbs else None
        for place, child in enumerate(node.children):
            if has_verbs and (_is_verb(child) or child.label == "TO"):
                if self._is_auxiliary(child, node.children[place + 1 :]):
                    self._auxiliaries.add(child)
                else:
                    self._found.append((child, subject, done))
            elif child.category == "VP":
                self._visit(child, subject)
            elif not child.is_word:
                is_complement = has_verbs and _is_plain(child, "S") and self._is_open(child)
                self._visit(child, (done or subject) if is_complement else None)

    def _is_open(self, clause: Node) -> bool:
        """Whether it goes on from its verb, as in "wants to sell" and unlike a quoted command."""
        siblings = self._parents[clause].children
        earlier = siblings[: siblings.index(clause)]
        is_quoted = any(node.label in (",", ":", "``") for node in earlier)
        return not is_quoted and not self._is_postponed(clause, earlier)

    def _is_postponed(self, clause: Node, earlier: list[Node]) -> bool:
        """As in "It is hard to learn". Not every tree has the trace, but the predicate shows it."""
        index = _INDEX.search(clause.label)
        if index is not None and index[1] in self._postponed:
            return True
        outer = self._parents[clause]
        while outer.category == "VP" and outer in self._parents:
            outer = self._parents[outer]
        follows_a_predicate = any("PRD" in _functions(node) for node in earlier)
        return follows_a_predicate and _may_have_a_dummy_subject(outer)

    def _is_auxiliary(self, word: Node, later: list[Node]) -> bool:
        if word.label == "TO":
            return True
        if _NEVER_AUXILIARY.fullmatch((word.word or "").lower()):
            return False
        return any(node.category == "VP" and self._is_overt(node) for node in later)

    def _object_in(self, phrase: Node) -> Node | None:
        """The direct object. "him" is also one in "made him leave" and "elected him chair"."""
        is_clause = phrase.category != "VP"
        plain = [child for child in phrase.children if _is_plain(child, "NP") and not is_clause]
        if heads := [head for child in plain if (head := self._referent(child))]:
            return heads[-1]
        for child in phrase.children:
            if _is_plain(child, "S") and not _is_finite(child) and self._is_open(child):
                stated = _subject_of(child)
                return stated and self._referent(stated)
        return None

    def _filler(self, node: Node) -> Node | None:
        """The constituent that an empty one is the trace of."""
        trace = _TRACE.fullmatch("".join(word.word or "" for word in node.words()))
        return trace and self._indexed.get(trace[1])

    def _referent(self, node: Node) -> Node | None:
        """The head word of a phrase or of its filler. A relative word stands for its noun."""
        if self._is_overt(node):
            return self._head(node)
        filler = self._filler(node)
        if filler is None:
            return None
        words = [word.word or "" for word in filler.words() if word in self._positions]
        is_relative = filler.category == "WHNP" and set(map(str.lower, words)) <= _RELATIVE_WORDS
        clause = self._parents.get(filler)
        while clause in self._parents and self._parents[clause].category == "SBAR":
            clause = self._parents[clause]
        outer = self._parents.get(clause)
        if is_relative and outer is not None and outer.category == "NP":
            return self._head(Node("NP", outer.children[: outer.children.index(clause)]))
        return self._head(filler)

    def _head(self, node: Node) -> Node | None:
        if node.is_word:
            return node
        children = [child for child in node.children if self._is_overt(child)]
        if node.category in (*CLAUSES, "VP"):
            phrases = [child for child in children if child.category == "VP"]
            verbs = [child for child in children if _is_verb(child)]
            suited = phrases or verbs or [child for child in children if child.category in CLAUSES]
        else:
            nouns = [c for c in children if c.is_word and c.label.startswith(_NOMINAL_TAGS)]
            phrases = [child for child in children if child.category in _NOUN_PHRASES]
            has_noun = any(noun.label.startswith("NN") for noun in nouns)
            suited = nouns[::-1] if has_noun else phrases or nouns[::-1]
        return self._head((suited or children)[0]) if children else None

    def _group(self, verb: Node) -> tuple[int, int]:
        """The verb with the auxiliaries and negation that adjoin it, and any particle."""
        words = self._words
        start = self._positions[verb]
        end = start + 1
        for position in range(start - 1, -1, -1):
            if words[position] in self._auxiliaries or _is_negation(words[position]):
                start = position
            elif not words[position].label.startswith("RB"):
                break
        for word in words[end:]:
            parent = self._parents[word]
            is_own_negation = _is_negation(word) and parent is self._parents[verb]
            if not is_own_negation and parent.category != "PRT":
                break
            end += 1
        return start, end


def _is_negation(word: Node) -> bool:
    return (word.word or "").lower() in _NEGATIONS


def _is_finite(clause: Node) -> bool:
    phrase = next((child for child in clause.children if child.category == "VP"), None)
    if phrase is None:
        return not any("PRD" in _functions(child) for child in clause.children)
    tags = (word.label for word in phrase.words() if _is_verb(word) or word.label == "TO")
    return next(tags, "") not in _NOT_FINITE
