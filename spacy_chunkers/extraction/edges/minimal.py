"""Trimming a phrase to the least that still names its thing."""

from itertools import pairwise

from ...languages.english import edge_words, fact_words
from ...pipeline.syntax.tree import (
    CLAUSE,
    COMMA,
    CONJUNCTION,
    MARK,
    NOUNS,
    NP,
    PP,
    PREPOSITION,
    VP,
    Extent,
    Node,
    Tree,
)
from ..facts.draft import Draft
from ..facts.nouns import last_bracket, points_back

_NAMES_AND_NUMBERS = (*fact_words.NAMES, "CD")


def _joins_a_place_or_date(tree: Tree, comma: Node, following: Node) -> bool:
    """As in "Dayton, Ohio" and "May 4, 1950"."""
    before, after = tree.tags[comma.start - 1], tree.tags[following.start : following.end]
    if before == "CD":
        return after == ["CD"]
    return before in fact_words.NAMES and fact_words.NAMES.issuperset(after)


def _is_in_a_list(tree: Tree, comma: Node) -> bool:
    for node in comma.later_siblings():
        if node.kind in (CLAUSE, VP):
            break
        if node.kind == CONJUNCTION:
            return True
    return False


def _opens_a_remark(tree: Tree, mark: Node, following: Node) -> bool:
    if mark.kind == MARK:
        word, after = tree.words[mark.start], tree.tags[following.start]
        if word in fact_words.HYPHENS:  # people also put spaces around the hyphen of a word
            return after == "DT" or following.kind in (CLAUSE, VP, PREPOSITION)
        is_a_range = tree.tags[mark.start - 1] == after == "CD"
        return (word in fact_words.DASHES or tree.tags[mark.start] == ":") and not is_a_range
    if following.kind not in (NOUNS, CONJUNCTION):
        return True
    if tree.tags[mark.start - 1] in ("JJ", "VBG", "VBN"):  # "a large, empty hall"
        return False
    return not (_joins_a_place_or_date(tree, mark, following) or _is_in_a_list(tree, mark))


def _starts_examples(tree: Tree, token: int) -> bool:
    """As "including" and "such as" do."""
    if tree.words[token] in edge_words.SUCH:
        return tree.tags[token + 1 : token + 2] == ["IN"]
    return tree.words[token] in edge_words.INCLUDING


class Trimmer:
    """For one Doc, and the drafts of its facts."""

    def __init__(self, tree: Tree, drafts: list[Draft]) -> None:
        self._tree = tree
        self._drafts = {draft.verb: draft for draft in drafts}

    def _gives_its_own_edge(self, modifier: Node) -> bool:
        """One that only restricts its noun, as in "users who break the rules", is needed there."""
        verbs = self._tree.verbs_between(modifier.start, modifier.end)
        draft = self._drafts.get(verbs[0]) if verbs and modifier.parent.kind == NP else None
        if draft is None or draft.subject is None or not (draft.object or draft.complements):
            return False
        if self._tree.follows(modifier.start, fact_words.ADVERBIAL_NOUNS):  # "the time it began"
            return False
        context = draft.context
        is_about_its_noun = context is not None and context[0] < modifier.start <= context[1] + 1
        return not is_about_its_noun or points_back(self._tree, draft.subject)

    def _first_cut(self, start: int, end: int) -> int:
        """Where the first remark starts that is not inside brackets, or else `end`."""
        tree, depth = self._tree, 0
        parts = tree.parts(start, end, opened=(NP, PP))
        if parts[0].kind in (CLAUSE, VP):
            return end
        for node, following in pairwise([*parts[1:], parts[-1]]):
            if node.kind in (CLAUSE, VP):
                is_cut = self._gives_its_own_edge(node)
            elif node.kind in (COMMA, MARK):
                depth += (tree.tags[node.start] == "-LRB-") - (tree.tags[node.start] == "-RRB-")
                is_cut = _opens_a_remark(tree, node, following)
            else:
                is_cut = node.kind == PREPOSITION and _starts_examples(tree, node.start)
            if is_cut and not depth:
                return node.start
        return end

    def minimal(self, extent: Extent) -> Extent:
        """Without remarks, examples, brackets, and clauses that give edges of their own."""
        tree, (start, end) = self._tree, extent
        if end - start == 1:
            return extent
        if tree.leaf_at(start).end < end:
            start, end = tree.trimmed(start, self._first_cut(start, end))
        if not tree.has_pairs:
            return start, end
        while (bracket := last_bracket(tree, start, end)) is not None:
            if not tree.doc[bracket - 1].whitespace_:  # as in "section 5(a)"
                break
            start, end = tree.trimmed(start, bracket)
        start, end = tree.paired(start, end)
        is_quoted = tree.tags[start] == "``" and tree.tags[end - 1] == "''"
        if is_quoted and "``" not in tree.tags[start + 1 : end]:
            return tree.unquoted(start, end)
        return start, end

    def without_phrases(self, parts: list[Node], extent: Extent) -> Extent:
        """It keeps those with "of", and all of them in "the largest port in Peru"."""
        tree, first, end = self._tree, parts[0], extent[1]
        for node in reversed(parts[1:]):
            if node.kind != PP or tree.words[node.start] in edge_words.BINDING_PREPOSITIONS:
                break
            end = node.start
        if end == extent[1] or "JJS" in tree.tags[first.start : first.end]:
            return extent
        is_a_bare_noun = first.end - first.start == 1 and tree.tags[first.start] == "NN"
        if is_a_bare_noun and first.start and tree.tags[first.start - 1] == "IN":  # "for use in it"
            return extent
        is_singled_out = not edge_words.SINGLING_OUT.isdisjoint(tree.words[first.start : first.end])
        return extent if is_singled_out else self.minimal((extent[0], end))

    def examples(self, start: int, end: int) -> Extent | None:
        """The phrase with "including" or "such as" that starts a remark."""
        start, end = self._tree.trimmed(start, end, (",", ".", "_SP", "-LRB-", "-RRB-"))
        return (start, end) if _starts_examples(self._tree, start) else None
