"""What a noun phrase holds: an apposition, or a remark after a comma."""

from itertools import pairwise

from ...languages.english import fact_words
from ...pipeline.syntax.tree import (
    CLAUSE,
    COMMA,
    CONJUNCTION,
    MARK,
    NOMINAL,
    NP,
    VP,
    Extent,
    Node,
    Tree,
)

#: A modal verb counts within so many tokens, since a transcript may be one long sentence.
_FURTHEST_MODAL = 100


def _segments(phrase: Node) -> list[list[Node]]:
    """Its children, parted at the commas."""
    segments: list[list[Node]] = [[]]
    for child in phrase.children:
        if child.kind == COMMA:
            segments.append([])
        else:
            segments[-1].append(child)
    return [segment for segment in segments if segment]


def _extent(segment: list[Node]) -> Extent:
    return segment[0].start, segment[-1].end


def _last_noun(tree: Tree, segment: list[Node]) -> str:
    """The tag of the head of "Ann's old boat on the lake", or "" if it is not a noun phrase."""
    head = None
    for node in segment:
        if node.kind in NOMINAL and (head is None or tree.tags[node.start] == "POS"):
            head = node
        elif head is not None or node.kind != MARK:
            break
    while head is not None and head.kind == NP:
        head = head.children[0]
    if head is None:
        return ""
    return tree.tags[head.end - 1 - (tree.tags[head.end - 1] == "''")]


def _is_a_list(segments: list[list[Node]]) -> bool:
    """As "figs, dates and nuts" is. In "Ann, a cook and writer," a comma follows the last."""
    return any(segment[0].kind == CONJUNCTION for segment in segments[1:])


def _is_apposition(tree: Tree, first: list[Node], second: list[Node]) -> bool:
    """One of the two is a name and the other is not, or else the second has an article."""
    one, other = _last_noun(tree, first), _last_noun(tree, second)
    opening = tuple(tree.words[second[0].start : second[0].start + 2])
    if one in fact_words.NAMES and opening == fact_words.ONE_OF:
        return True
    if one not in fact_words.NOUNS or other not in fact_words.NOUNS:
        return False
    if tree.words[second[0].start] in fact_words.NAME_ENDINGS:
        return False
    is_closed = tree.tags[second[-1].end : second[-1].end + 1] == [","]
    has_conjunction = "CC" in tree.tags[second[0].start : second[0].end] or any(
        node.kind == CONJUNCTION for node in second
    )
    is_named = (one in fact_words.NAMES) != (other in fact_words.NAMES)
    start, end = _extent(second)
    may_be_a_list = "CC" in tree.tags[start:end] and not tree.has_a_verb(start, end)
    if may_be_a_list and not is_named and not is_closed:
        return False
    if has_conjunction and not (is_named and (is_closed or one in fact_words.NAMES)):
        return False
    return is_named or tree.tags[second[0].start] == "DT"


def _is_an_age(tree: Tree, segment: list[Node]) -> bool:
    return len(segment) == 1 and _last_noun(tree, segment) == "CD"


def apposition(tree: Tree, phrase: Node) -> tuple[Extent, Extent] | None:
    """A thing and what it is: "Ann Lee" and "the mayor", in either order."""
    if "," not in tree.tags[phrase.start : phrase.end]:
        return None
    segments = _segments(phrase)
    if len(segments) > 2 and _is_an_age(tree, segments[1]):
        del segments[1]
    if len(segments) < 2 or _is_a_list(segments) or not _is_apposition(tree, *segments[:2]):
        return None
    if len(segments) > 2 and len({_last_noun(tree, segment) for segment in segments[:3]}) == 1:
        return None  # a list with no conjunction
    first, second = segments[:2]
    if (
        _last_noun(tree, second) in fact_words.NAMES
        and _last_noun(tree, first) not in fact_words.NAMES
    ):
        first, second = second, first
    return _extent(first), _extent(second)


def last_bracket(tree: Tree, start: int, end: int) -> int | None:
    """Where the brackets open that end a phrase, or that it leaves open."""
    depth = 0
    for token in range(end - 1, start, -1):
        if tree.words[token] in fact_words.CLOSING_BRACKETS:
            depth += 1
        elif tree.words[token] in fact_words.OPENING_BRACKETS:
            depth -= 1
            if depth < 0 or (depth == 0 and tree.words[end - 1] in fact_words.CLOSING_BRACKETS):
                return token
    return None


def without_remarks(tree: Tree, extent: Extent) -> Extent:
    """Cut off what gives a fact of its own, after a comma or in brackets: "Ann, who left"."""
    start, end = extent
    if end - start == 1:
        return extent
    if tree.has_pairs and (bracket := last_bracket(tree, start, end)) is not None:
        is_open = tree.words[end - 1] not in fact_words.CLOSING_BRACKETS
        is_never_closed = is_open and tree.tags[end : end + 1] != ["-RRB-"]
        if is_never_closed or tree.has_a_verb(bracket, end):
            start, end = tree.trimmed(start, bracket)
    if "," not in tree.tags[start:end]:
        return start, end
    phrase: Node = tree.leaf_at(start)
    while phrase.kind != NP or phrase.end < end:
        if phrase.parent is None or phrase.start < start:
            return tree.trimmed(start, end)
        phrase = phrase.parent
    if (parts := apposition(tree, phrase)) is not None:
        return min(parts)[0], min(min(parts)[1], end)
    for comma, remark in pairwise(phrase.children):
        if comma.kind == COMMA and remark.kind in (CLAUSE, VP) and start < comma.start < end:
            return tree.trimmed(start, comma.start)
    return tree.trimmed(start, end)


def antecedent(tree: Tree, modifier: Node) -> Extent:
    """The words of a noun phrase that stand before one of its later children."""
    return without_remarks(tree, tree.trimmed(modifier.parent.start, modifier.start))


def is_general(tree: Tree, phrase: Node) -> bool:
    """As "users" and "any risk" are, which stand for whatever fits their description.

    So is "a guest" in a sentence with a modal verb: "A guest who smokes must leave".
    """
    word = tree.words[phrase.start]
    if word in fact_words.INDEFINITE_ARTICLES:
        start = max(phrase.sentence.start, phrase.start - _FURTHEST_MODAL)
        end = min(phrase.sentence.end, phrase.end + _FURTHEST_MODAL)
        return "MD" in tree.tags[start:end]
    return tree.tags[phrase.start] in ("NN", "NNS", "JJ") or word in fact_words.GENERAL_STARTS


def is_definite(tree: Tree, phrase: Node) -> bool:
    """As "the drug", "our drug" and "Ann" are, which say that there is such a thing."""
    if tree.words[phrase.start] in fact_words.DEFINITE_STARTS:
        return True
    has_an_owner = len(phrase.children) > 1 and tree.tags[phrase.children[1].start] == "POS"
    return has_an_owner or tree.tags[phrase.start] in ("PRP", "PRP$", *fact_words.NAMES)


def points_back(tree: Tree, subject: Extent) -> bool:
    """As "whose father" and "some of which" do, which mean little without their noun."""
    start, end = subject
    return (
        tree.words[start] in fact_words.WHOSE or tree.words[end - 1] in fact_words.RELATIVE_PRONOUNS
    )
