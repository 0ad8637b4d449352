"""A fact's score: the model's probabilities, lowered for the structures that it often misreads."""

from ...pipeline.outline import CERTAIN
from ...pipeline.syntax.tree import SENTENCE, VP, Node, Tree, Verb
from .draft import Draft

#: A score is multiplied by these if a rule finds the subject, and if the verb has no verb phrase.
BY_RULE, _WITHOUT_A_PHRASE = 0.8, 0.5
#: And by these for each verb phrase around its own, and if an argument is a word such as "what".
_PER_OUTER_VERB, _WITH_A_QUESTION_WORD = 0.85, 0.5
#: The probability of every phrase in its sentence counts too, to this power.
_POWER_OF_EACH_PHRASE = 0.25


def _certainties(tree: Tree) -> dict[Node, float]:
    """Each sentence's product of probabilities. One doubtful phrase casts doubt on the others."""
    found: dict[Node, float] = {}
    sentence: Node = tree.root
    for phrase in tree.phrases:
        if phrase.kind == SENTENCE:
            sentence = phrase
            found[sentence] = 1.0
        elif phrase.score < CERTAIN:
            found[sentence] *= phrase.score / CERTAIN
    return found


def _of_a_verb(tree: Tree, verb: Verb) -> float:
    node = verb.leaf.parent
    score = verb.chance * (node.chance if node.kind == VP else _WITHOUT_A_PHRASE)
    while node.kind != SENTENCE:
        node = node.parent
        if node.kind == VP:
            score *= _PER_OUTER_VERB
    for argument in (verb.subject, verb.object):
        if argument is not None and tree.tags[argument[0]] in ("WP", "WDT"):
            return score * _WITH_A_QUESTION_WORD
    return score


def finish_scores(tree: Tree, drafts: list[Draft]) -> None:
    """So far, each has only the factors of the rules that made it."""
    certainties = _certainties(tree)
    for draft in drafts:
        draft.score *= certainties[draft.sentence] ** _POWER_OF_EACH_PHRASE
        if draft.verb is not None:
            draft.score *= _of_a_verb(tree, draft.verb)
