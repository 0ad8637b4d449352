"""The treebanks as clean sentences, split into training and held-out files."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_chunkers import read_conll
from spacy_chunkers.formats.inputs.files import list_files
from spacy_chunkers.formats.inputs.source import Source
from spacy_chunkers.treebanks.penn_doc import tree_to_doc
from spacy_chunkers.treebanks.tree import Node, Tree, parse_trees

#: The sentences at the end of the CoNLL-2000 training file that settings are chosen on.
HELD_OUT_NEWS = 600
#: The most of a genre of MASC, by size, that is held out. Files are held out whole.
HELD_OUT_SHARE = 0.12
HELD_OUT_ARTICLES = 3

#: One tag for each punctuation mark, since the treebanks disagree.
_PUNCTUATION_TAGS = ((",", ","), (r"[.!?]|[!?.]*[!?][!?.]*", "."), (r"[:;—–…]|-+|\.\.+", ":"))


def news(data: Path, vocab: Vocab) -> tuple[list[Doc], list[Doc]]:
    """CoNLL-2000's training file: the part to train on, and its end."""
    docs = list(read_conll(data / "conll2000" / "train.txt", vocab))
    cut = len(docs) - min(HELD_OUT_NEWS, len(docs) // 10)
    return docs[:cut], docs[cut:]


def masc_files(data: Path) -> tuple[list[Path], list[Path]]:
    """The files to train on, and those held out. A file's folder is its genre."""
    training, held = [], []
    for genre in sorted((data / "treebanks" / "masc").iterdir()):
        files = list_files(genre)
        room = HELD_OUT_SHARE * sum(file.stat().st_size for file in files)
        for file in files:
            if file.stat().st_size <= room:
                room -= file.stat().st_size
                held.append(file)
            else:
                training.append(file)
    return training, held


def craft_files(data: Path) -> tuple[list[Path], list[Path]]:
    files = list_files(data / "treebanks" / "craft")
    cut = len(files) - min(HELD_OUT_ARTICLES, len(files) // 2)
    return files[:cut], files[cut:]


def clean_trees(files: Iterable[Path]) -> Iterator[Node]:
    """The trees, without those that are malformed or not fit to learn from."""
    for file in files:
        for tree in parse_trees(Source(file).checked_lines()):
            if isinstance(tree, Tree) and _clean(tree.root):
                yield tree.root


def read_trees(files: Iterable[Path], vocab: Vocab) -> Iterator[Doc]:
    """A Doc per clean tree that has words."""
    return filter(None, (tree_to_doc(tree, vocab) for tree in clean_trees(files)))


def _clean(node: Node) -> bool:
    """Undo MASC's conventions in place. False for a disfluency or a garbled character."""
    node.children = [child for child in node.children if child.category != "REF"]  # a speaker
    if node.word is None:
        return node.category != "EDITED" and all(map(_clean, node.children))
    node.word = "".join(node.word.replace("$$", "/").replace("RSQUO", "'").split()) or "_"
    if node.word == "?" and node.label != ".":
        return False
    if node.label in (",", ".", ":"):
        tags = (tag for pattern, tag in _PUNCTUATION_TAGS if re.fullmatch(pattern, node.word))
        node.label = next(tags, "NFP")
    elif node.label == "``":
        node.word = {'"': "``", "'": "`"}.get(node.word, node.word)
    elif node.label == "''" and node.word == '"':
        node.word = "''"
    return node.label not in ("XX", "GW")
