"""The whole phrases of a Penn tree."""

from spacy_chunkers.pipeline.reading.align import LabelledRange
from spacy_chunkers.treebanks.penn_chunks import flatten
from spacy_chunkers.treebanks.tree import Node

CLAUSES = ("S", "SBAR", "SBARQ", "SINV", "SQ")
_LABEL_OF_CATEGORY = {
    **dict.fromkeys(CLAUSES, "CLAUSE"),
    **{"NP": "NP", "WHNP": "NP", "PP": "PP", "WHPP": "PP", "VP": "VP"},
}


def derive_phrases(tree: Node) -> list[LabelledRange]:
    """Every clause, and each NP, PP and VP that is not directly inside one of its own kind.

    The tree has no empty elements. It is flattened as for chunks, so a chain of verbs is one VP.
    """
    flat, extents = flatten(tree)
    found = set()

    def visit(node: Node, outer_label: str | None) -> None:
        label = _LABEL_OF_CATEGORY.get(node.category)
        if label == "CLAUSE" or label not in (None, outer_label):
            words = list(node.words())
            found.add((extents[words[0]][0], extents[words[-1]][1], label))
        for child in node.children:
            if not child.is_word:
                visit(child, label)

    visit(flat, None)
    return sorted(found)
