"""A constituency tree, and reading one from Penn brackets."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache

#: Real trees are a few dozen levels deep. The rules recurse, so deeper ones are refused.
MAX_DEPTH = 200

_PIECE = re.compile(r"[()]|[^() \t\r\n\f\v]+")
_CATEGORY = re.compile(r"-[A-Z]+-|[^-=]+")


@lru_cache(maxsize=4096)
def _category(label: str) -> str:
    match = _CATEGORY.match(label)
    return match[0] if match else label


@dataclass(eq=False, slots=True)
class Node:
    """A constituent, or a word under its tag."""

    label: str
    children: list["Node"] = field(default_factory=list)
    word: str | None = None

    @property
    def category(self) -> str:
        """The label without its function tags and indices: NP for NP-SBJ-1."""
        return _category(self.label)

    @property
    def is_word(self) -> bool:
        return self.word is not None

    def words(self) -> Iterator["Node"]:
        if self.is_word:
            yield self
        for child in self.children:
            yield from child.words()


@dataclass(frozen=True)
class Tree:
    line: int
    root: Node


@dataclass(frozen=True)
class BadTree:
    """What is wrong with a tree, and where."""

    line: int
    fault: str


@dataclass
class _Parser:
    """Builds trees from their pieces: brackets, labels and words."""

    open_nodes: list[Node] = field(default_factory=list)
    first_line: int = 0
    fault: BadTree | None = None
    expects_label: bool = False

    def take(self, piece: str, line: int) -> Tree | BadTree | None:
        """Returns the tree, or its first fault, when this piece completes it."""
        is_label = self.expects_label
        self.expects_label = piece == "("
        if piece == "(":
            self._open(line)
        elif not self.open_nodes:
            return BadTree(line, f"{piece[:40]!r} stands outside any tree. Balance the brackets")
        elif piece == ")":
            return self._close(line)
        elif is_label:
            self.open_nodes[-1].label = piece
        elif self.open_nodes[-1].children or self.open_nodes[-1].is_word:
            self._blame(line, f"the word {piece[:40]!r} has no tag. Write it as (TAG word)")
        else:
            self.open_nodes[-1].word = piece
        return None

    def abandon(self) -> BadTree:
        self.open_nodes.clear()
        return BadTree(self.first_line, "this tree is never closed. Add the missing bracket")

    def _blame(self, line: int, fault: str) -> None:
        self.fault = self.fault or BadTree(line, fault)

    def _open(self, line: int) -> None:
        node = Node("")
        if not self.open_nodes:
            self.first_line, self.fault = line, None
        elif self.open_nodes[-1].is_word:
            self._blame(line, "a word is followed by a bracket. Close its (TAG word) first")
        elif len(self.open_nodes) > MAX_DEPTH:
            self._blame(line, f"the tree is over {MAX_DEPTH} levels deep. Balance the brackets")
        else:
            self.open_nodes[-1].children.append(node)
        self.open_nodes.append(node)

    def _close(self, line: int) -> Tree | BadTree | None:
        node = self.open_nodes.pop()
        if not node.children and not node.is_word and self.open_nodes:
            self._blame(line, f"({node.label}) holds nothing. Write a word as (TAG word)")
        return None if self.open_nodes else self.fault or Tree(self.first_line, node)


#: How a tree's outermost bracket is written. It never stands inside another tree.
_ROOT = re.compile(r"\(\s*(\(|(ROOT|TOP)\b)")
_COMMENT_MARKS = ("#", "*x*", ";;")


def parse_trees(lines: Iterable[str]) -> Iterator[Tree | BadTree]:
    """Each tree, and in place of a malformed one its fault."""
    parser = _Parser()
    for number, line in enumerate(lines, 1):
        if parser.open_nodes and _ROOT.match(line):
            yield parser.abandon()
        if not parser.open_nodes and line.lstrip().startswith(_COMMENT_MARKS):
            continue
        for piece in _PIECE.findall(line):
            result = parser.take(piece, number)
            if result is not None:
                yield result
    if parser.open_nodes:
        yield parser.abandon()
