"""The one interface between the components and the learners."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from thinc.api import Model, deserialize_attr, serialize_attr
from tqdm import tqdm

from .. import storage
from ..arrays import Labelled, Prediction, Sentences
from ..errors import ChunkerError

#: What reading a state of the wrong shape raises. Any other error is not the model's fault.
_MALFORMED = (LookupError, TypeError, ValueError, AttributeError)


class Learner(ABC):
    """A trainable model over arrays. Wrap one with `as_model` to make an architecture."""

    #: The span labels and token tags. The arrays hold indices into these lists.
    labels: list[str]
    tags: list[str]
    #: The attributes that it reads, by their template names.
    inputs: tuple[str, ...] = ()
    #: How often `fit` passes over the data.
    epochs: int = 1
    #: Whether spans may lie inside one another.
    nested: bool = False
    #: Whether it wants gold tags, and whether its predicted tags belong on the Doc.
    learns_tags: bool = False
    writes_tags: bool = False
    #: Whether it may predict tags for its own use, which `set_tags` then writes.
    predicts_tags: bool = False
    #: Whether it keeps chunk edges out of entities, when its sentences say where they are.
    respects_entities: bool = False
    #: Whether each predicted span has a score from 0 to 1.
    gives_scores: bool = False
    #: Whether blank lines and list items start sentences for it.
    reads_layout: bool = False
    #: Whether `clear` goes back to weights that it shipped with.
    pretrained: bool = False
    #: The model file format that its weights need.
    format_version: int = 1
    #: The longest sentence that it accepts, if there is a limit.
    max_sentence_length: int | None = None

    def __init__(self) -> None:
        self.reset()

    @property
    @abstractmethod
    def is_trained(self) -> bool: ...

    @abstractmethod
    def clear(self) -> None:
        """Forget all training."""

    @abstractmethod
    def update(self, data: Labelled) -> float:
        """Learn from one batch, and return its loss. The lists of labels may have grown."""

    @abstractmethod
    def predict(self, sentences: Sentences) -> Prediction: ...

    @abstractmethod
    def get_state(self) -> storage.State:
        """The trained weights, as plain values and NumPy arrays."""

    @abstractmethod
    def set_state(self, state: storage.State) -> None:
        """Load weights into a cleared learner that already has its labels and tags."""

    def fit(self, data: Labelled) -> None:
        """The whole training recipe."""
        for _ in progress(range(self.epochs), "epoch"):
            self.update(data)

    def structure(self) -> dict[str, Any]:
        """The settings that saved weights depend on. Loading checks that they match."""
        return {}

    def configure(self, **options: Any) -> None:
        """Take settings that the component's config holds, such as `nested`."""
        if options:
            raise ChunkerError(
                f"The model {type(self).__name__} does not take {', '.join(options)}. "
                "Leave the setting at its default, or use the factory's own architecture."
            )

    def convert_tag(self, tag: str) -> str:
        """The tag that it learns in place of a gold tag."""
        return tag

    def reset(self) -> None:
        self.labels, self.tags = [], []
        self.clear()

    def extend(self, labels: Sequence[str] = (), tags: Sequence[str] = ()) -> None:
        """Append the labels and tags that are new."""
        self.labels += sorted(set(labels) - set(self.labels))
        self.tags += sorted(set(tags) - set(self.tags))

    def check_lengths(self, sentences: Sentences) -> None:
        limit = self.max_sentence_length
        if limit is not None and sentences.longest > limit:
            raise ChunkerError(
                f"A sentence has {sentences.longest:,} tokens, and this model takes at most "
                f"{limit:,}. Set sentence boundaries first, with "
                "nlp.add_pipe('sentencizer', first=True)."
            )

    def check_gold(self, data: Labelled) -> None:
        """Check training arrays before a kernel trusts them."""
        self.check_lengths(data.sentences)
        spans, n_tokens = data.spans, data.sentences.n_tokens
        tags_fit = data.tags.shape == (n_tokens,) and (data.tags < len(self.tags)).all()
        labels_fit = ((spans.label >= 0) & (spans.label < len(self.labels))).all()
        in_range = ((spans.start >= 0) & (spans.start < spans.end) & (spans.end <= n_tokens)).all()
        earliest_next = spans.start if self.nested else spans.end
        in_order = (spans.start[1:] >= earliest_next[:-1]).all()
        in_sentences = in_range and np.all(
            spans.end - spans.start <= data.sentences.after[spans.start] + 1
        )
        if not (tags_fit and labels_fit and in_order and in_sentences):
            raise ChunkerError(
                "The gold arrays do not fit the sentences or the learner's labels. Give spans in "
                "order, each inside one sentence, and `extend` the learner with their labels."
            )

    def snapshot(self) -> "Learner":
        """A copy that `reset`, `extend` and loading leave alone. It shares the weights."""
        copied = copy.copy(self)
        copied.labels, copied.tags = list(self.labels), list(self.tags)
        return copied

    def restarted(self) -> "Learner":
        """The learner that training from the start goes on with: as a rule this one, reset."""
        self.reset()
        return self

    def to_state(self) -> storage.State:
        weights = self.get_state() if self.is_trained else None
        names = {"labels": self.labels, "tags": self.tags}
        return {"structure": self.structure(), **names, "weights": weights}

    def to_bytes(self) -> bytes:
        return storage.pack(self.to_state(), self.format_version)

    def loaded(self, state: storage.State) -> "Learner":
        """The learner that holds a saved state: as a rule this one."""
        self.adopt(state["structure"])
        self.clear()
        self.labels, self.tags = list(state["labels"]), list(state["tags"])
        for names in (self.labels, self.tags):
            storage.require(all(isinstance(name, str) for name in names), "labels")
            storage.require(len(set(names)) == len(names), "labels")
        if state["weights"] is not None:
            self.set_state(state["weights"])
        return self

    def adopt(self, structure: dict[str, Any]) -> None:
        """Accept the structure of weights that are about to be loaded, or refuse it."""
        own = self.structure()
        differing = sorted(key for key in own | structure if own.get(key) != structure.get(key))
        if differing:
            raise ChunkerError(
                f"The saved model was trained with other settings for: {', '.join(differing)}. "
                "Load it with the config that it was saved with, or train it again."
            )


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


def as_model(learner: Learner) -> Model:
    """A thinc model from `Sentences` to `Prediction`. It learns by its own rule, not gradients."""
    return Model(type(learner).__name__, _forward, attrs={"learner": learner})


def learner_of(model: Model) -> Learner:
    learner = getattr(model, "attrs", {}).get("learner")
    if not isinstance(learner, Learner):
        raise ChunkerError(
            "The model holds no Learner. Use one of the spacy_chunkers architectures, "
            "or one that returns spacy_chunkers.as_model(your_learner)."
        )
    return learner


def install(model: Model, learner: Learner) -> Learner:
    model.attrs["learner"] = learner
    return learner


@contextmanager
def undone_on(failure: type[BaseException], model: Model) -> Iterator[None]:
    """If the block fails in this way, the model gets a snapshot of its learner back.

    On success the learner stays the same object, which its author may hold on to.
    """
    earlier = learner_of(model).snapshot()
    try:
        yield
    except failure:
        install(model, earlier)
        raise


def load_into(model: Model, state: storage.State) -> Learner:
    """Load a saved learner. If that fails, the model stays as it was."""
    with undone_on(BaseException, model):
        try:
            return install(model, learner_of(model).loaded(state))
        except ChunkerError:
            raise
        except _MALFORMED as error:
            raise storage.damaged(f"a part is missing or malformed ({error!r})") from error


@serialize_attr.register(Learner)
def _serialize(_: Learner, learner: Learner, name: str, model: Model) -> bytes:
    return learner.to_bytes()


@deserialize_attr.register(Learner)
def _deserialize(learner: Learner, data: bytes, name: str, model: Model) -> Learner:
    return load_into(model, storage.unpack(data))
