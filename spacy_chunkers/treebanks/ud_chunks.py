"""From Universal Dependencies to flat chunks, with no rule for any one language.

From the root down, each word that no chunk holds yet starts one, and takes in the adjacent
words that depend on it by the relations of its kind of phrase.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..pipeline.reading.align import LabelledRange


class Word(NamedTuple):
    form: str
    pos: str
    tag: str
    #: The index of its head, or -1 for the root.
    head: int
    full_relation: str

    @property
    def relation(self) -> str:
        """Without a language's subtype: nmod for nmod:poss."""
        return self.full_relation.partition(":")[0]


_NOMINALS = ("NOUN", "PROPN", "PRON")
#: A word with one of these relations does a noun's job, whatever its tag, unless it is a verb.
_NOMINAL_RELATIONS = {"nsubj", "obj", "iobj", "obl", "nmod", "appos"}
#: The parts of a name, a compound or a fixed expression.
_PARTS = {"flat", "compound", "fixed", "goeswith"}
#: What each kind of phrase takes in from its head.
_RELATIONS_OF = {
    "NP": _PARTS | {"det", "nummod", "amod", "clf"},
    "VP": _PARTS | {"aux"},
    "ADJP": _PARTS | {"advmod"},
    "ADVP": _PARTS | {"advmod"},
    "PP": {"fixed", "goeswith"},
    "SBAR": {"fixed", "goeswith"},
}
#: What a modifier brings along: "very old", "two or three".
_MODIFIERS_OWN = _PARTS | {"det", "nummod", "amod", "clf", "advmod", "conj"}
#: A token that holds several words, such as `del`, counts as the first of these that it holds.
_STRONGEST_FIRST = ("NOUN", "PROPN", "VERB", "ADJ", "NUM", "AUX", "ADP")


def surface_words(words: Sequence[Word], extents: Sequence[tuple[int, int]]) -> list[Word]:
    """A word per written token. `extents` gives the range of words that each token holds."""
    token_of = [token for token, (start, end) in enumerate(extents) for _ in range(start, end)]
    surface = []
    for token, (start, end) in enumerate(extents):
        own = words[start:end]
        first = own[1] if len(own) > 1 and own[0].pos == "CCONJ" else own[0]
        word = next((w for pos in _STRONGEST_FIRST for w in own if w.pos == pos), first)
        top = word
        while top.head >= 0 and token_of[top.head] == token:
            top = words[top.head]
        head = token_of[top.head] if top.head >= 0 else -1
        surface.append(word._replace(head=head, full_relation=top.full_relation))
    return surface


def derive_chunks(words: Sequence[Word]) -> list[LabelledRange]:
    return sorted(chunks_by_head(words).values())


def chunks_by_head(words: Sequence[Word]) -> dict[int, LabelledRange]:
    return _Chunking(words).chunks()


class _Chunking:
    def __init__(self, words: Sequence[Word]) -> None:
        self.words, self.taken = words, [False] * len(words)
        self.children: list[list[int]] = [[] for _ in range(len(words) + 1)]  # the root's are last
        for index, word in enumerate(words):
            self.children[word.head].append(index)

    def chunks(self) -> dict[int, LabelledRange]:
        order = list(self.children[-1])
        for index in order:
            order += self.children[index]
        order += sorted(set(range(len(self.words))) - set(order))  # merged tokens can form a loop
        found = {}
        for head in order:
            label = None if self.taken[head] else self._label(head)
            if label is not None:
                start, end = self._extent(head, label)
                self.taken[start:end] = [True] * (end - start)
                found[head] = (start, end, label)
        return found

    def _label(self, index: int) -> str | None:
        word = self.words[index]
        below = {self.words[child].relation for child in self.children[index]}
        if "fixed" in below and word.relation in ("advmod", "cc", "discourse"):  # "of course"
            return "ADVP"
        is_marker = word.relation in ("case", "mark") and word.pos not in ("PART", "PUNCT", "PRON")
        is_plain_adverb = word.pos == "ADV" and word.relation == "mark" and "fixed" not in below
        if is_marker and not is_plain_adverb:
            return "PP" if word.relation == "case" or word.pos == "ADP" else "SBAR"
        if word.pos in ("VERB", "AUX"):
            return "VP"
        acts_as_noun = word.relation in _NOMINAL_RELATIONS or "det" in below
        if word.pos in (*_NOMINALS, "NUM") or (acts_as_noun and word.pos not in ("ADV", "PUNCT")):
            return "NP"
        return {"ADJ": "ADJP", "ADV": "ADVP"}.get(word.pos)

    def _members(self, head: int, label: str) -> set[int]:
        """The words that belong in the chunk if they are next to it."""
        word = self.words[head]
        members = [child for child in self.children[head] if self._joins(child, label)]
        if label == "VP" and word.relation in ("aux", "cop"):  # "has been", before an adjective
            siblings = self.children[word.head]
            members += [other for other in siblings if self.words[other].relation in ("aux", "cop")]
        members = [member for member in members if member != head]
        seen = {head, *members}
        for member in members:
            for child in self.children[member]:
                is_possessive = label == "NP" and self._is_possessive_pronoun(child)
                is_own = self.words[child].relation in _MODIFIERS_OWN or is_possessive
                is_further_name = self.words[child].relation == "conj" and self._is_later_name(
                    member, head
                )
                if is_own and not is_further_name and child not in seen:
                    seen.add(child)
                    members.append(child)
        return seen

    def _is_later_name(self, member: int, head: int) -> bool:
        return member > head and self.words[member].pos in _NOMINALS

    def _joins(self, child: int, label: str) -> bool:
        word = self.words[child]
        if label == "NP" and self._is_possessive_pronoun(child):
            return True
        if label == "VP" and word.pos in _NOMINALS:  # the noun of a light verb is an NP
            return False
        is_verbal_particle = label == "VP" and word.pos == "PART"  # "to go", "not go"
        return word.relation in _RELATIONS_OF[label] or (
            is_verbal_particle and word.relation in ("mark", "advmod") and child < word.head
        )

    def _is_possessive_pronoun(self, index: int) -> bool:
        word = self.words[index]
        is_bare = not self.children[index]
        return word.full_relation == "nmod:poss" and word.pos in ("PRON", "DET") and is_bare

    def _fillers(self, head: int, members: set[int], label: str) -> Iterator[int]:
        """The words that can stand inside the chunk, but not at its edge."""
        above = {self.words[head].head} if self.words[head].relation in ("aux", "cop") else set()
        for member in (members | above) - {-1}:
            for child in self.children[member]:
                word = self.words[child]
                is_link = word.relation in ("punct", "cc") or word.pos == "PART"
                links_a_modifier = label == "NP" and member != head and word.relation == "mark"
                if is_link or links_a_modifier or (label == "VP" and word.relation == "advmod"):
                    yield child

    def _extent(self, head: int, label: str) -> tuple[int, int]:
        members = self._members(head, label)
        allowed = members.union(self._fillers(head, members, label))
        edges = []
        for step in (-1, 1):
            edge = index = head
            while index + step in allowed and not self.taken[index + step]:
                index += step
                if index in members:
                    edge = index
            edges.append(edge)
        return edges[0], edges[1] + 1
