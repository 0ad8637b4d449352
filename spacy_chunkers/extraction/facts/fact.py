"""A fact, and how it reads as three strings."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from spacy.tokens import Span

from ...languages.english import fact_words


class Fact(NamedTuple):
    """What a sentence states with one verb, or with an apposition.

    Attributes:
        subject: None for a command.
        verb: None for an apposition. Its `label_` is `was` or `were` if it is a passive that
            would read as active, as in `The kettle, bought last spring`.
        object: The direct object, if there is one.
        particle: The `off` of `called off the strike` and of `called the strike off`.
        complements: The other parts. The `label_` of each is its role.
        is_negated: Whether the sentence negates the fact.
        context: Who reported it, or under what condition. With None, the text itself claims it.
        score: From 0 to 1. A fact with a higher score is more often right.
        auxiliaries: The auxiliaries and negations outside `verb`, such as the `don't` of `share`
            in `don't sell or share`.
    """

    subject: Span | None
    verb: Span | None
    object: Span | None
    particle: Span | None
    complements: tuple[Span, ...]
    is_negated: bool
    context: Span | None
    score: float
    auxiliaries: tuple[Span, ...] = ()

    def as_text(self) -> tuple[str, str, str]:
        """Three strings: the subject, the relation with its negation and particle, and the rest.

        The words are the sentence's own. Only `is` is added for an apposition, `not` where a
        list has lost its negation, and the label of the verb. Words that open the clause come
        last: `In 1990, Ann left town` gives `Ann`, `left` and `town In 1990`.
        """
        relation, rest = self._relation(), self._rest()
        subject = [] if self.subject is None else [self.subject]
        implied = "is" if self.verb is None else self.verb.label_
        words = relation_text(implied, relation, [*subject, *rest], is_negated=self.is_negated)
        return joined(subject), words, joined(rest)

    def _is_part_of_the_relation(self, complement: Span) -> bool:
        """As an adverb between the subject and the verb is."""
        if self.verb is None or complement.label_ != "adverb" or complement.end > self.verb.start:
            return False
        return self.subject is None or self.subject.end <= complement.start

    def _relation(self) -> list[Span]:
        if self.verb is None:
            return []
        spans = [self.verb, *self.auxiliaries]
        spans += filter(self._is_part_of_the_relation, self.complements)
        if self.particle is not None and self.particle.end > self.verb.end:
            spans.append(self.particle)
        return sorted(spans, key=lambda span: span.start)

    def _rest(self) -> list[Span]:
        rest = [span for span in self.complements if not self._is_part_of_the_relation(span)]
        if self.object is not None and self.verb is not None:
            between = range(self.verb.end, self.object.start)
            rest.insert(sum(span.start in between for span in rest), self.object)
        return rest


def _has_a_negative_word(span: Span) -> bool:
    """It decides only whether a negated fact's text needs a "not" added."""
    words = list(map(fact_words.word_of, span))
    if words[0] in fact_words.NEGATIVE_STARTS or not fact_words.NEGATIONS.isdisjoint(words):
        return True
    after_no = (other for one, other in pairwise(words) if one in fact_words.NO)
    return any(word in fact_words.LONGER or word in fact_words.EMPHATIC_NOUNS for word in after_no)


def relation_text(
    implied: str, relation: Sequence[Span], arguments: Sequence[Span], *, is_negated: bool
) -> str:
    """With the `implied` verb, and with a "not" if none of the words shows the negation."""
    needs_not = is_negated and not any(map(_has_a_negative_word, (*relation, *arguments)))
    return " ".join(filter(None, (implied, "not" * needs_not, joined(relation))))


def joined(spans: Iterable[Span]) -> str:
    return " ".join(word for span in spans for word in span.text.split())
