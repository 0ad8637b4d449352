"""Optional interfaces of a learner, and what a learner may ask of a bundle."""

from collections.abc import Iterable, Sequence, Set
from typing import Any, Protocol

from spacy.vocab import Vocab

from ..arrays import Prediction, Sentences
from ..encoders.network.relay import Relay
from ..errors import ChunkerError
from ..features.text_rules import PARAGRAPHS, TOKENS, TextRules
from ..storage import State
from ..threads import Steps
from .interface import Learner


class ReadsRunningText:
    """It uses the layout of a text, and it can keep entities whole."""

    text_rules = PARAGRAPHS


class ConvertsTags:
    """It learns other tags than the gold's."""

    def convert_tag(self, tag: str) -> str:
        raise NotImplementedError


class ReadsVocab:
    """It uses its pipeline's language, and may read its word vectors."""

    def use_vocab(self, vocab: Vocab) -> None:
        raise NotImplementedError


class TakesPartialGold:
    """It can learn from gold that marks only some of its labels, tokens or spans."""

    #: The labels that the gold marks. Without them, it uses those that it finds in the gold.
    annotated: Sequence[str] | None = None
    #: The share of the spans that the gold marks.
    coverage = 1.0

    @property
    def takes_partial_gold(self) -> bool:
        """Whether it can use unknown tokens, rejected spans and a coverage below 1."""
        return True

    def scored_labels(self, in_gold: Set[str]) -> Set[str] | None:
        """The labels that gold which has these is taken to mark, or None for all."""
        raise NotImplementedError

    def check_annotated(self, labels: Iterable[str]) -> None:
        if self.annotated is not None and (unlisted := sorted({*labels} - {*self.annotated})):
            raise ChunkerError(
                f"The gold has the labels {unlisted}, which annotated_labels does not list. Add "
                "them if they are fully annotated, or leave them out with the labels setting."
            )


class TradesPrecision:
    """It can find more spans, or fewer, without being trained again."""

    #: What each span gains, in log odds.
    recall_bias = 0.0


class RunsANetwork:
    """Most of its time goes to a few long kernels, and a later component may want their output."""

    #: Whether the bundled chunker of its language would predict the same tags again.
    has_the_bundled_tags = True

    def predicting(self, sentences: Sentences, relay: Relay | None) -> Steps[Prediction]:
        """`predict`, in steps. A chunker puts its network's output in the relay, for phrases."""
        raise NotImplementedError


class Configurable:
    """It takes settings that the component's config holds, such as `nested`."""

    def configure(self, **options: Any) -> None:
        """A subclass passes on the options that it does not take."""
        _refuse(self, options)


def configure(learner: Learner, **options: Any) -> None:
    if isinstance(learner, Configurable):
        learner.configure(**options)
    else:
        _refuse(learner, options)


def _refuse(learner: object, options: dict[str, Any]) -> None:
    if options:
        raise ChunkerError(
            f"The model {type(learner).__name__} does not take {', '.join(options)}. "
            "Leave the setting at its default, or use the factory's own architecture."
        )


def takes_partial_gold(learner: Learner) -> bool:
    return isinstance(learner, TakesPartialGold) and learner.takes_partial_gold


def text_rules(learner: Learner) -> TextRules:
    return learner.text_rules if isinstance(learner, ReadsRunningText) else TOKENS


def learned_tag(learner: Learner, tag: str) -> str:
    """The tag that a learner learns in place of a gold tag."""
    return learner.convert_tag(tag) if isinstance(learner, ConvertsTags) else tag


class Pretrained(Protocol):
    """A bundle, as a learner sees it."""

    @property
    def languages(self) -> tuple[str, ...]: ...

    @property
    def text_rules(self) -> TextRules:
        """The rules that its current network was trained with."""

    @property
    def has_pieces_in_its_network(self) -> bool:
        """Then it has no `pieces_state`."""

    def network_state(self) -> State: ...

    def pieces_state(self) -> State: ...
