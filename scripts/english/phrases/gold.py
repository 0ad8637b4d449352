"""Gold sentences as natural text, with their phrases and verbs."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_chunkers import read_conll
from spacy_chunkers.gold.running_text import detokenize
from spacy_chunkers.pipeline.reading.align import LabelledRange
from spacy_chunkers.treebanks.penn_chunks import without_empty_elements
from spacy_chunkers.treebanks.penn_doc import tree_to_doc
from spacy_chunkers.treebanks.tree import Node

from .arguments import Predicate, derive_predicates, needs_traces
from .trees import derive_phrases


class GoldSentence(NamedTuple):
    """Positions count the tokens of `doc`, which are the corpus's own."""

    doc: Doc
    phrases: list[LabelledRange]
    #: None where the corpus marks nothing but clauses.
    predicates: list[Predicate] | None
    #: Whether the predicates' subjects and objects can be trusted.
    has_arguments: bool = False

    def cut_to(self, doc: Doc) -> "GoldSentence":
        """The same gold on a Doc that may lack the final mark."""
        cut = {(start, min(end, len(doc)), label) for start, end, label in self.phrases}
        return self._replace(doc=doc, phrases=sorted(span for span in cut if span[0] < len(doc)))


def from_trees(
    trees: Iterable[Node], vocab: Vocab, *, has_traces: bool = True
) -> Iterator[GoldSentence]:
    for tree in trees:
        doc, pruned = tree_to_doc(tree, vocab), without_empty_elements(tree)
        if doc is not None and pruned is not None:
            gold = GoldSentence(
                doc=doc,
                phrases=derive_phrases(pruned),
                predicates=derive_predicates(tree),
                has_arguments=has_traces or not needs_traces(tree),
            )
            yield gold.cut_to(detokenize(doc))


def from_clauses(file: Path, vocab: Vocab) -> Iterator[GoldSentence]:
    """A file of CoNLL-2001."""
    for doc in read_conll(file, vocab, columns="word,tag,_,clauses", replace={"COMMA": ","}):
        clauses = [(span.start, span.end, "CLAUSE") for span in doc.spans.pop("clauses")]
        yield GoldSentence(doc, clauses, predicates=None).cut_to(detokenize(doc))
