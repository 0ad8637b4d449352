"""Trees in Penn brackets, from which chunks are derived."""

from itertools import chain, pairwise

from ..errors import ChunkerError
from ..treebanks.penn_doc import tree_to_doc
from ..treebanks.tree import BadTree, Tree, parse_trees
from .annotations.options import GoldOptions
from .annotations.raw_texts import without_raw_texts
from .annotations.reading import Annotated, GoldItems, Reading
from .annotations.tagged_words import NOT_DECODED
from .inputs.files import is_decoded
from .inputs.source import Source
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
    lines = list(source.lines())
    for tree, following in pairwise(chain(parse_trees(lines), [None])):
        assert tree is not None
        place = f"{source}, line {tree.line}"
        end = len(lines) if following is None else max(following.line - 1, tree.line)
        if not all(map(is_decoded, lines[tree.line - 1 : end])):
            yield ChunkerError(f"{place}: {NOT_DECODED}.")
        elif isinstance(tree, BadTree):
            yield ChunkerError(f"{place}: {tree.fault}.")
        elif doc := tree_to_doc(tree.root, reading.nlp.vocab, reading.options.spans_key):
            yield Annotated(place, doc)


FORMAT = Format(
    name="penn",
    suffixes=_SUFFIXES,
    read_gold=_read_gold,
    holds_gold=_holds_gold,
    select_files=without_raw_texts(_SUFFIXES),
)
