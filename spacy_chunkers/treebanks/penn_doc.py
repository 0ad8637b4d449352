"""From a Penn tree to a Doc with tags and gold chunks."""

from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from .penn_chunks import derive_chunks, without_empty_elements
from .penn_tags import derive_tags
from .tree import Node


def tree_to_doc(tree: Node, vocab: Vocab, spans_key: str = "chunks") -> Doc | None:
    """None if the tree holds no words. Only a HYPH has no spaces around it."""
    pruned = without_empty_elements(tree)
    if pruned is None or not (pruned.children or pruned.is_word):
        return None
    leaves = list(pruned.words())
    tags, pos = map(list, zip(*derive_tags(pruned), strict=True))
    spaces = ["HYPH" not in pair for pair in zip(tags, tags[1:], strict=False)]
    doc = Doc(
        vocab,
        words=[leaf.word for leaf in leaves],
        spaces=[*spaces, False],
        tags=tags,
        pos=pos,
        sent_starts=[True, *[False] * (len(leaves) - 1)],
    )
    doc.has_unknown_spaces = "HYPH" not in tags
    doc.spans[spans_key] = [Span(doc, *chunk) for chunk in derive_chunks(pruned)]
    return doc
