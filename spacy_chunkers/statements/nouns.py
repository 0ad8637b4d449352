"""What a noun phrase holds: an apposition, a remark after a comma, or a list."""

from collections.abc import Iterator
from itertools import chain, pairwise

from . import lexicon
from .tree import CLAUSE, COMMA, CONJUNCTION, MARK, NOMINAL, NOUNS, NP, VP, Extent, Node, Tree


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
    """The tag of the head of "Ann's old boat on the lake", or "" if it is no noun phrase."""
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
    """One of the two is a name, or the second has an article and the first is definite."""
    one, other = _last_noun(tree, first), _last_noun(tree, second)
    if one not in lexicon.NOUNS or other not in lexicon.NOUNS:
        return False
    if tree.words[second[0].start] in lexicon.NAME_ENDINGS:
        return False
    is_closed = tree.tags[second[-1].end : second[-1].end + 1] == [","]
    has_conjunction = "CC" in tree.tags[second[0].start : second[0].end] or any(
        node.kind == CONJUNCTION for node in second
    )
    is_named = (one in lexicon.NAMES) != (other in lexicon.NAMES)
    if has_conjunction and not (is_named and (is_closed or one in lexicon.NAMES)):
        return False
    return is_named or tree.tags[second[0].start] == "DT"


def apposition(tree: Tree, phrase: Node) -> tuple[Extent, Extent] | None:
    """A thing and what it is: "Ann Lee" and "the mayor", in either order."""
    if "," not in tree.tags[phrase.start : phrase.end]:
        return None
    segments = _segments(phrase)
    if len(segments) > 2 and _last_noun(tree, segments[1]) == "CD":  # an age
        del segments[1]
    if len(segments) < 2 or _is_a_list(segments) or not _is_apposition(tree, *segments[:2]):
        return None
    if len(segments) > 2 and len({_last_noun(tree, segment) for segment in segments[:3]}) == 1:
        return None  # a list with no conjunction
    first, second = segments[:2]
    if _last_noun(tree, second) in lexicon.NAMES and _last_noun(tree, first) not in lexicon.NAMES:
        first, second = second, first
    return _extent(first), _extent(second)


def without_remarks(tree: Tree, extent: Extent) -> Extent:
    """Cut off what follows a comma and gives a fact of its own, as in "Ann, who left"."""
    start, end = extent
    if "," not in tree.tags[start:end]:
        return extent
    phrase = tree.leaf_at(start)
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


def _separators_in(tree: Tree, chunk: Node) -> Iterator[int]:
    """Those between nouns. In "sales and marketing teams", both modify the last noun."""
    tags = tree.tags[chunk.start : chunk.end]
    places = [at for at in range(1, len(tags) - 1) if tags[at] in ("CC", ",")]
    places = [at for at in places if tags[at - 1] in (*lexicon.NOUNS, "PRP", "CD", ",")]
    if not places:
        return
    last_item = tags[places[-1] + 1 :]
    is_compound = len(last_item) > 1 and lexicon.COMMON_NOUNS.issuperset(last_item)
    is_one_name = tags[0] == "DT" and tags[-1] in lexicon.NAMES
    if not is_one_name and not (is_compound and tags[-1] == "NNS" and len(places) == 1):
        yield from (chunk.start + at for at in places)


def _separators_of(tree: Tree, extent: Extent) -> Iterator[int]:
    node = tree.node_at(extent)
    while node.kind != NP and node.children:
        node = node.children[0]
    for child in node.children or chain([node], node.later_siblings()):
        if child.end > extent[1]:
            return
        if child.kind in (COMMA, CONJUNCTION):
            yield from range(child.start, child.end)
        elif child.kind == NOUNS:
            yield from _separators_in(tree, child)


def items_of(tree: Tree, extent: Extent) -> list[Extent]:
    """The items of a list. Any other phrase is its own only item."""
    start, end = extent
    separators = list(_separators_of(tree, extent)) if "CC" in tree.tags[start:end] else []
    conjunctions = {tree.words[token] for token in separators if tree.tags[token] == "CC"}
    if conjunctions <= lexicon.AMPERSAND:
        return [extent]
    if tree.words[start] in lexicon.PAIRING_WORDS and start not in separators:
        separators.insert(0, start)
    edges = pairwise([start - 1, *separators, end])
    items = (tree.trimmed(before + 1, after) for before, after in edges if before + 1 < after)
    return [item for item in items if tree.tags[item[0]] != "_SP"]
