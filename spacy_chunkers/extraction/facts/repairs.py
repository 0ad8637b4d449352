"""Two errors that the model makes in a sentence such as "The kettle, bought in May, leaks"."""

from ...languages.english import fact_words
from ...pipeline.outline import CERTAIN
from ...pipeline.syntax.tree import CLAUSE, COMMA, NOUNS, NP, VERBS, VP, Node, Tree, Verb

#: The score of a verb that the model has missed.
_GUESSED = CERTAIN // 2
#: The tag that a word has as a verb, given its subject's tag and its own as a noun.
_AS_A_VERB = {("NN", "NNS"): "VBZ", ("NNP", "NNS"): "VBZ", ("NNS", "NN"): "VBP"}


def _around_a_remark(tree: Tree, sentence: Node) -> tuple[Node, Node, Node] | None:
    """The noun that opens a sentence, a remark on it between commas, and the chunk after that."""
    noun = tree.leaf_at(sentence.start)
    if noun.kind != NOUNS or tree.tags[noun.end : noun.end + 1] != [","]:
        return None
    remark = next(tree.leaf_at(noun.end).later_siblings(), noun)
    if remark.kind not in (VP, CLAUSE) or remark.end + 1 >= sentence.end:
        return None
    if tree.leaf_at(remark.end).kind != COMMA:
        return None
    return noun, remark, tree.leaf_at(remark.end + 1)


def _read_as_a_verb(tree: Tree, noun: Node, chunk: Node) -> bool:
    """Take the first word of a noun chunk for the verb that its sentence lacks."""
    sentence, word = noun.sentence, chunk.start
    tag = _AS_A_VERB.get((tree.tags[noun.end - 1], tree.tags[word]))
    if tag is None or chunk.kind != NOUNS or tree.has_a_verb(word, sentence.end):
        return False
    if tree.tags[sentence.end - 1] != "." or "CC" in tree.tags[word : sentence.end]:
        return False  # it may be a caption or a list
    tree.tags[word], chunk.kind = tag, VERBS
    if chunk.parent.start == word:
        chunk.parent.kind = VP
    row = [word, _GUESSED, word, word + 1, *noun.extent, word + 1, chunk.end]
    tree.add_verb(Verb(row, chunk))
    return True


def repair(tree: Tree) -> None:
    """The main verb is taken for a noun, or the participle for a past tense."""
    for sentence in tree.root.children:
        if (parts := _around_a_remark(tree, sentence)) is None:
            continue
        noun, remark, chunk = parts
        has_a_main_verb = tree.tags[chunk.start] in fact_words.FINITE and chunk.parent is not remark
        if not has_a_main_verb and not _read_as_a_verb(tree, noun, chunk):
            continue
        if tree.tags[remark.start] == "VBD" and remark.parent.kind in (NP, CLAUSE):
            for verb in tree.verbs_between(remark.start, remark.start + 1):
                tree.tags[verb.head] = "VBN"
