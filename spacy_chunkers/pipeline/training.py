"""What the components that learn have in common."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Self

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import Optimizer

from ..arrays import Labelled
from ..errors import ChunkerError
from ..learners.checks import check_gold, check_label_counts
from ..learners.interface import Learner
from ..learners.saving import is_bundled, restart, undone_on
from .component import Component
from .reading.gold import Gold, Pair, as_pairs


class TrainableComponent(Component):
    is_trainable = True
    _has_seen_gold = _has_seen_update = False

    def _restart(self) -> Learner:
        learner = restart(self.model)
        self._equip(learner)
        return learner

    def _read_gold(self, pairs: Sequence[Pair]) -> Gold:
        """The gold of the annotated pairs."""
        raise NotImplementedError

    def _check_gold(self, gold: Gold, pairs: Sequence[Pair]) -> None:
        """Refuse data that gives nothing to learn."""
        if self.learner.writes_tags and not gold.tag_names:
            raise ChunkerError(
                f"'{self.name}' learns tags, and the training data has none. Set token.tag_ on "
                "the gold Docs, or name a tag column when you read the CoNLL file."
            )

    def _review(self, gold: Gold) -> None:
        """Refuse or warn of gold that is about to be learned."""

    def initialize(
        self, get_examples: Callable[[], Iterable[Example]], *, nlp: Language | None = None
    ) -> None:
        """Forget any training and find the labels. Reads no features and does not train."""
        pairs = as_pairs(get_examples())
        gold = self._read_gold(pairs)
        # Given no data, as in `spacy assemble`, spaCy passes one Doc with no annotation.
        is_placeholder = len(pairs) == 1 and not _is_annotated(pairs[0][1])
        if not is_placeholder and not is_bundled(self.model):
            self._check_gold(gold, pairs)
        learner = self._restart()
        if not is_bundled(self.model):  # whose weights have no room for new labels until it trains
            _extend(learner, gold)
        self._add_strings()
        self._has_seen_gold = bool(gold.docs)

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Optimizer | None = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        """Learn from a batch. The learners have their own rules, so `drop` and `sgd` are unused."""
        losses = {} if losses is None else losses
        losses.setdefault(self.name, 0.0)
        self._has_seen_update = True
        pairs = as_pairs(examples)
        gold = self._read_gold(pairs)
        if pairs and not gold.docs and not self._has_seen_gold:
            try:
                self._check_gold(gold, pairs)
            except ChunkerError as error:
                if not self.learner.is_trained:
                    raise
                warnings.warn(f"{error} If it should not learn, freeze it.", stacklevel=2)
        with suppress(_NothingToLearn), undone_on(ChunkerError, self.model):
            data = self._prepare(gold)
            losses[self.name] += self.learner.update(data)
        return losses

    def fit(self, docs: Iterable[Doc | Example]) -> Self:
        """Train from the start on gold Docs, with the model's whole recipe.

        If that fails or is interrupted, the model stays as it was.
        """
        pairs = as_pairs(docs)
        with undone_on(BaseException, self.model):
            learner = self._restart()
            learner.fit(self._prepare(self._checked_gold(pairs)))
        return self

    def check_learnable(self, docs: Iterable[Doc]) -> None:
        """Refuse gold that the model cannot take, before any work is done on it."""
        gold = self._checked_gold(as_pairs(docs))
        _check_room(self.learner, gold)
        self._review(gold)

    def _checked_gold(self, pairs: Sequence[Pair]) -> Gold:
        gold = self._read_gold(pairs)
        self._check_gold(gold, pairs)
        return gold

    def _prepare(self, gold: Gold) -> Labelled:
        """Give the learner the gold's labels, and return the checked training arrays."""
        learner = self.learner
        self._review(gold)
        _extend(learner, gold)
        data = gold.arrays(learner, self.name, self._warn_once)
        if not len(data):
            raise _NothingToLearn(
                f"'{self.name}' has no sentence to learn from. A sentence needs words, and "
                "for a model that writes tags, a gold tag on each of them."
            )
        check_gold(learner, data)
        self._add_strings()
        self._has_seen_gold = True
        return data


def _check_room(learner: Learner, gold: Gold) -> None:
    tags = {*learner.tags, *gold.tag_names.values()}
    check_label_counts(labels={*learner.labels, *gold.labels}, tags=tags)


def _extend(learner: Learner, gold: Gold) -> None:
    _check_room(learner, gold)
    learner.extend(gold.labels, list(gold.tag_names.values()))


def _is_annotated(doc: Doc) -> bool:
    return bool(doc.spans) or doc.has_annotation("TAG") or doc.has_annotation("ENT_IOB")


class _NothingToLearn(ChunkerError):
    """An error for `fit`, and no more than an empty batch for `update`."""
