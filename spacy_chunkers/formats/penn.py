"""Trees in Penn brackets, from which chunks are derived."""

from ..derive.penn_doc import tree_to_doc
from ..derive.tree import BadTree, Tree, parse_trees
from ..errors import ChunkerError
from ..fileio.options import GoldOptions
from ..fileio.reading import Annotated, GoldItems, Reading
from ..fileio.source import Source
from .interface import Format

_SUFFIXES = (".mrg", ".ptb", ".tree", ".trees")


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    if source.suffix in _SUFFIXES:
        return True
    lines = source.first_lines
    starts_a_tree = bool(lines) and lines[0].lstrip().startswith("(") and options.columns is None
    first = next(parse_trees(lines), None) if starts_a_tree else None
    return isinstance(first, Tree) and bool(first.root.children)


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    for tree in parse_trees(source.checked_lines()):
        place = f"{source}, line {tree.line}"
        if isinstance(tree, BadTree):
            yield ChunkerError(f"{place}: {tree.fault}.")
        elif doc := tree_to_doc(tree.root, reading.nlp.vocab, reading.options.spans_key):
            yield Annotated(place, doc)


FORMAT = Format(name="penn", suffixes=_SUFFIXES, read_gold=_read_gold, holds_gold=_holds_gold)
