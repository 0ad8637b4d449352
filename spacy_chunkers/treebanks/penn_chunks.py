"""From a Penn tree to flat chunks, by the rules of Tjong Kim Sang & Buchholz (2000).

There are two departures, for newer treebanks: a hyphenated word stays whole, and the tags
ADD, AFX and GW can head a noun phrase.
"""

from ..pipeline.reading.align import LabelledRange
from .tree import Node

#: Empty elements, and what transcribers add: mark-up, and the ends of speech units.
_NOT_TEXT = {"-NONE-", "CODE", "SU"}
_HYPHENS = {"-", "‐", "‑"}

#: Constituents that are never chunks. Their words belong to the constituent around them.
_ALWAYS_SPLICED = {"NAC", "NML", "NX", "QP", "X"}
#: The (parent, child) categories of modifiers that join the chunk of the head after them.
_PREMODIFIERS = {("NP", "ADJP"), ("NP", "UCP"), ("WHNP", "WHADJP"), ("ADJP", "ADVP")}

_VERBS = ("VB", "MD", "TO", "BES", "HVS")
_NOMINALS = ("NN", "CD", "JJ", "DT", "IN", "RB", "WP", "WDT", "ADD", "AFX", "GW")
#: How the tags of each category's possible heads begin.
_HEAD_TAGS = {
    "NP": (*_NOMINALS, "PRP", "EX", "VB", "FW", "SYM", "UH"),
    "WHNP": _NOMINALS,
    "VP": (*_VERBS, "SYM"),
    "PP": ("IN", "TO", "RB", "VBG", "VBN"),
    "WHPP": ("IN", "TO"),
    "SBAR": ("IN", "WDT"),
    "ADJP": ("JJ", "RB", "VB", "IN", "UH", "FW", "RP", "$", "#", "DT", "NN"),
    "WHADJP": ("JJ",),
    "ADVP": ("RB", "IN", "TO", "DT", "PDT", "JJ", "RP", "FW", "LS", "UH", "CC", "NN", "CD", "VB"),
    "WHADVP": ("WRB", "IN", "RB", "WDT"),
    "PRT": ("RP", "IN", "RB", "JJ"),
    "CONJP": ("CC", "IN", "RB"),
    "INTJ": ("UH", "RB", "NN", "VB", "FW", "JJ"),
    "LST": ("LS", "JJ", ":"),
    "UCP": ("JJ", "NN", "VB", "CD"),
}


def without_empty_elements(node: Node) -> Node | None:
    """A copy that holds only the words of the text. None if there are none."""
    if node.category in _NOT_TEXT:
        return None
    if node.is_word:
        return node
    children = [kept for child in node.children if (kept := without_empty_elements(child))]
    return Node(node.label, children) if children else None


def inner_hyphens(words: list[Node]) -> set[int]:
    """The positions of the hyphens that join the words on either side."""
    return {
        position
        for position in range(1, len(words) - 1)
        if words[position].category == "HYPH" and words[position].word in _HYPHENS
        if any(map(str.isalnum, words[position - 1].word or ""))
        if any(map(str.isalnum, words[position + 1].word or ""))
    }


def flatten(tree: Node) -> tuple[Node, dict[Node, tuple[int, int]]]:
    """A copy in which a chunk's words are siblings, and the positions that each word covers."""
    words = list(tree.words())
    extents = {word: (position, position + 1) for position, word in enumerate(words)}
    tree = Node("", [_copy(tree)])
    for start, end in _hyphenated_words(words):
        extents[_join_pieces(tree, words[start:end])] = (start, end)
    return _flattened(tree), extents


def derive_chunks(tree: Node) -> list[LabelledRange]:
    """The chunks of a tree that has no empty elements, over the positions of its words."""
    flat, extents = flatten(tree)
    chunks: list[tuple[list[Node], str]] = []
    _collect(flat, chunks)
    ranges = [(extents[run[0]][0], extents[run[-1]][1], label) for run, label in chunks]
    return _move_possessives(sorted(ranges), list(tree.words()))


def _copy(node: Node) -> Node:
    return node if node.is_word else Node(node.label, [_copy(child) for child in node.children])


def _hyphenated_words(words: list[Node]) -> list[tuple[int, int]]:
    extents: list[tuple[int, int]] = []
    for hyphen in sorted(inner_hyphens(words)):
        continues = bool(extents) and extents[-1][1] == hyphen
        start = extents.pop()[0] if continues else hyphen - 1
        extents.append((start, hyphen + 2))
    return extents


def _join_pieces(tree: Node, pieces: list[Node]) -> Node:
    """Replace the pieces of a hyphenated word by one word, in the phrase that holds them all."""
    wanted = set(pieces)
    parent = holder = tree
    while inner := next((c for c in holder.children if wanted <= set(c.words())), None):
        parent, holder = holder, inner
    is_alone = wanted == set(holder.words())
    is_last = parent.children[-1] is holder
    is_premodifier = parent.category == "NML" or (parent.category == "NP" and not is_last)
    if is_alone and is_premodifier:  # "in-house team": the word is not a phrase of its own
        holder.label = "NML"
    elif is_alone and holder.category == "PP":  # "made in-house"
        holder.label = "ADVP"
    head_tags = _HEAD_TAGS.get(holder.category, ())
    tags = [piece.category for piece in pieces if piece.category.startswith(head_tags)]
    whole = Node(tags[-1] if tags else head_tags[0] if head_tags else "NN", word="-")
    first = next(i for i, child in enumerate(holder.children) if pieces[0] in child.words())
    before = _without(holder.children[: first + 1], wanted)
    holder.children = [*before, whole, *_without(holder.children[first + 1 :], wanted)]
    return whole


def _without(nodes: list[Node], words: set[Node]) -> list[Node]:
    for node in nodes:
        node.children = _without(node.children, words)
    return [node for node in nodes if node.children or (node.is_word and node not in words)]


def _flattened(node: Node) -> Node:
    """Splice in the constituents whose words belong to this constituent's chunk."""
    waiting, children = node.children[::-1], list[Node]()
    while waiting:
        child = waiting.pop()
        if not child.is_word and _is_spliced(node.category, children, child):
            waiting += child.children[::-1]
        else:
            children.append(child)
    children = [child if child.is_word else _flattened(child) for child in children]
    return Node(node.label, _with_inner_adverbs(children) if node.category == "VP" else children)


def _is_spliced(parent: str, earlier: list[Node], child: Node) -> bool:
    if child.category in _ALWAYS_SPLICED:
        return True
    if (parent, child.category) in _PREMODIFIERS:
        return not any(node.category == parent and not _is_possessor(node) for node in earlier)
    if parent == "VP" and earlier and all(map(_is_verb_or_adverb, earlier)):
        is_bare_clause = child.label == "S" and child.children[0].category == "VP"
        return child.category == "VP" or is_bare_clause
    return parent == "VP" and not earlier and child.category == "VP"


def _is_possessor(node: Node) -> bool:
    return bool(node.children) and node.children[-1].category == "POS"


def _is_verb_or_adverb(node: Node) -> bool:
    return node.category.startswith((*_VERBS, "RB") if node.is_word else "ADVP")


def _with_inner_adverbs(children: list[Node]) -> list[Node]:
    """Splice each ADVP that stands before a verb phrase's last verb."""
    last_verb = _head("VP", children)
    spliced: list[Node] = []
    for position, child in enumerate(children):
        is_inner = last_verb is not None and position < last_verb and child.category == "ADVP"
        spliced += child.children if is_inner and not child.is_word else [child]
    return spliced


def _head(category: str, children: list[Node]) -> int | None:
    """The position of a constituent's last own word whose tag suits its category."""
    tags = _HEAD_TAGS.get(category, ())
    suited = [i for i, node in enumerate(children) if node.is_word and node.label.startswith(tags)]
    return suited[-1] if suited else None


def _collect(node: Node, chunks: list[tuple[list[Node], str]]) -> None:
    """A chunk is a constituent's own words from its head leftwards."""
    head = _head(node.category, node.children)
    if head is not None:
        start = head
        while start > 0 and node.children[start - 1].is_word:
            start -= 1
        chunks.append((node.children[start : head + 1], node.category.removeprefix("WH")))
    for child in node.children:
        if not child.is_word:
            _collect(child, chunks)


def _move_possessives(chunks: list[LabelledRange], words: list[Node]) -> list[LabelledRange]:
    """A possessive marker opens the noun phrase that follows it."""
    markers = {position for position, word in enumerate(words) if word.category == "POS"}
    pieces: list[LabelledRange] = []
    for start, end, label in chunks:
        if label == "NP":
            covered = pieces[-1][1] if pieces else 0
            if start - 1 in markers and start > covered:
                start -= 1
            for marker in sorted(markers & set(range(start + 1, end))):
                pieces.append((start, marker, label))
                start = marker
        pieces.append((start, end, label))
    return pieces
