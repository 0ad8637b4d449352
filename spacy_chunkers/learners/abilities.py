"""What only some learners can do. A learner inherits from those that apply to it."""

from collections.abc import Sequence
from typing import Any

from spacy.vocab import Vocab

from ..arrays import Prediction, Sentences
from ..encoders.network.relay import Relay
from ..errors import ChunkerError
from ..features.text_rules import PARAGRAPHS, TOKENS, TextRules
from ..threads import Steps
from .interface import Learner


class ReadsRunningText:
    """It goes by the layout of a text, and it can keep entities whole."""

    text_rules = PARAGRAPHS


class ConvertsTags:
    """It learns other tags than the gold's."""

    def convert_tag(self, tag: str) -> str:
        raise NotImplementedError


class ReadsVocab:
    """It goes by its pipeline's language, and may read its word vectors."""

    def use_vocab(self, vocab: Vocab) -> None:
        raise NotImplementedError


class KeepsOtherLabels:
    """It can learn from gold that marks only some of its labels."""

    def set_annotated_labels(self, labels: Sequence[str]) -> None:
        """Without this, it goes by the labels that it finds in the gold."""
        raise NotImplementedError

    def annotated_labels(self) -> list[str] | None:
        """The labels that its gold marks, or None for all."""
        raise NotImplementedError


class RunsANetwork:
    """Most of its time goes to a few long kernels, and a later component may want their output."""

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


def text_rules(learner: Learner) -> TextRules:
    return learner.text_rules if isinstance(learner, ReadsRunningText) else TOKENS


def learned_tag(learner: Learner, tag: str) -> str:
    """The tag that a learner learns in place of a gold tag."""
    return learner.convert_tag(tag) if isinstance(learner, ConvertsTags) else tag
