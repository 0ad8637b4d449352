"""The one interface between the components and the learners."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

from thinc.api import Model
from tqdm import tqdm

from .. import storage
from ..arrays import Labelled, Prediction, Sentences
from ..errors import ChunkerError


class Learner(ABC):
    """A trainable model over arrays. Wrap one with `as_model` to make an architecture.

    Attributes:
        labels: The span labels. The arrays hold indices into this list. The component may
            append to it before any `update`.
        tags: The same for token tags.
        inputs: The attributes that it reads, by their template names.
        epochs: How many times `fit` passes over the data.
        nested: Whether spans may lie inside one another.
        learns_tags: Whether it needs gold tags.
        writes_tags: Whether its predicted tags are written to the Doc.
        gives_scores: Whether each predicted span has a score from 0 to 1.
        max_sentence_length: Longer sentences are refused, unless this is None.
    """

    labels: list[str]
    tags: list[str]
    inputs: tuple[str, ...] = ()
    epochs: int = 1
    nested: bool = False
    learns_tags: bool = False
    writes_tags: bool = False
    gives_scores: bool = False
    #: The model file format that its weights need.
    format_version: int = 1
    max_sentence_length: int | None = None

    def __init__(self) -> None:
        self.reset()

    @property
    @abstractmethod
    def is_trained(self) -> bool:
        """Whether it can predict."""

    @abstractmethod
    def clear(self) -> None:
        """Forget all training.

        Here and in `set_state`, assign new arrays and do not change the old ones: a failed `fit`
        or load is undone from a shallow copy of the learner.
        """

    @abstractmethod
    def update(self, data: Labelled) -> float:
        """Learn from one batch, and return its loss. The lists of labels may have grown."""

    @abstractmethod
    def predict(self, sentences: Sentences) -> Prediction:
        """Find the spans of a batch."""

    @abstractmethod
    def get_state(self) -> storage.State:
        """The trained weights, as plain values and NumPy arrays."""

    @abstractmethod
    def set_state(self, state: storage.State) -> None:
        """Load weights into a cleared learner that already has its labels and tags."""

    def fit(self, data: Labelled) -> None:
        """Train from the start. By default, it calls `update` once per epoch."""
        for _ in progress(range(self.epochs), "epoch"):
            self.update(data)

    def structure(self) -> dict[str, Any]:
        """The settings that saved weights depend on. Loading checks that they match."""
        return {}

    def reset(self) -> None:
        self.labels, self.tags = [], []
        self.clear()

    def extend(self, labels: Sequence[str] = (), tags: Sequence[str] = ()) -> None:
        """Append the labels and tags that are new."""
        self.labels += sorted(set(labels) - set(self.labels))
        self.tags += sorted(set(tags) - set(self.tags))


def progress(steps: Any, unit: str, total: int | None = None) -> Any:
    """A progress bar that shows on a terminal only."""
    return tqdm(steps, desc="Training", unit=unit, total=total, leave=False, disable=None)


def must_start_again(model: str, reason: str) -> ChunkerError:
    return ChunkerError(
        f"{model} cannot continue training, because {reason}. It must start again: "
        "call fit() or initialize() with all of the data, old and new."
    )


def _forward(
    model: Model, sentences: Sentences, is_train: bool
) -> tuple[Prediction, Callable[[Any], None]]:
    return learner_of(model).predict(sentences), lambda _: None


def _init(model: Model, X: Any = None, Y: Any = None) -> None:
    """thinc's default would refer to the model, and keep it until the collector runs."""


def as_model(learner: Learner) -> Model:
    """A thinc model from `Sentences` to `Prediction`. It learns by its own rule, not gradients."""
    return Model(type(learner).__name__, _forward, init=_init, attrs={"learner": learner})


def learner_of(model: Model) -> Learner:
    learner = getattr(model, "attrs", {}).get("learner")
    if not isinstance(learner, Learner):
        raise ChunkerError(
            "The model holds no Learner. Use one of the spacy_chunkers architectures, "
            "or one that returns spacy_chunkers.as_model(your_learner)."
        )
    return learner
