"""Saving, loading and restarting the learner that a model holds."""

import copy
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from thinc.api import Model, deserialize_attr, serialize_attr

from .. import storage
from ..errors import ChunkerError
from ..storage import State
from .interface import Learner, as_model, learner_of

#: What reading a state of the wrong shape raises. Any other error is not the model's fault.
_MALFORMED = (LookupError, TypeError, ValueError, AttributeError)


class ShippedModel(Protocol):
    """Makes the learners of a model that ships trained."""

    def shipped(self) -> Learner:
        """A learner with the bundled weights."""

    def empty(self, structure: dict[str, Any]) -> Learner:
        """A learner of the class that saved weights with this structure belong to."""

    def in_pipeline(self, lang: str, name: str) -> "ShippedModel":
        """The one for a component of this name, in a pipeline of this language."""


def bundled_model(source: ShippedModel) -> Model:
    model = as_model(source.shipped())
    model.attrs["bundle"] = source
    return model


def is_bundled(model: Model) -> bool:
    return "bundle" in model.attrs


def choose_language(model: Model, lang: str, name: str) -> None:
    """Give a model that ships trained the weights for its pipeline's language."""
    if is_bundled(model):
        source = model.attrs["bundle"].in_pipeline(lang, name)
        if source is not model.attrs["bundle"]:
            model.attrs["bundle"] = source
            restart(model)


def restart(model: Model) -> Learner:
    """Forget all training, or go back to the bundled weights."""
    if is_bundled(model):
        model.attrs["learner"] = model.attrs["bundle"].shipped()
    else:
        learner_of(model).reset()
    return learner_of(model)


@contextmanager
def undone_on(failure: type[BaseException], model: Model) -> Iterator[None]:
    """If the block fails in this way, the model gets a shallow copy of its earlier learner.

    On success the learner stays the same object, which its author may hold on to.
    """
    earlier = copy.copy(learner_of(model))
    earlier.labels, earlier.tags = list(earlier.labels), list(earlier.tags)
    try:
        yield
    except failure:
        model.attrs["learner"] = earlier
        raise


def to_bytes(learner: Learner, extra: State | None = None) -> bytes:
    """The model file, with any `extra` state of the component."""
    state = {
        "structure": learner.structure(),
        "labels": learner.labels,
        "tags": learner.tags,
        "weights": learner.get_state() if learner.is_trained else None,
    }
    return storage.pack(state | (extra or {}), learner.format_version)


def fill(learner: Learner, state: State) -> Learner:
    """Give a learner a saved state."""
    own, saved = learner.structure(), state["structure"]
    differing = sorted(key for key in own | saved if own.get(key) != saved.get(key))
    if differing:
        raise ChunkerError(
            f"The saved model was trained with other settings for: {', '.join(differing)}. "
            "Load it with the config that it was saved with, or train it again."
        )
    learner.clear()
    learner.labels, learner.tags = list(state["labels"]), list(state["tags"])
    for names in (learner.labels, learner.tags):
        storage.require(all(isinstance(name, str) for name in names), "labels")
        storage.require(len(set(names)) == len(names), "labels")
    if state["weights"] is not None:
        learner.set_state(state["weights"])
    return learner


def load_into(
    model: Model, state: State, equip: Callable[[Learner], None] | None = None
) -> Learner:
    """Load a saved learner, after `equip` has seen it. On failure, the model stays as it was."""
    with undone_on(BaseException, model):
        try:
            if is_bundled(model):
                model.attrs["learner"] = model.attrs["bundle"].empty(state["structure"])
            if equip is not None:
                equip(learner_of(model))
            return fill(learner_of(model), state)
        except ChunkerError:
            raise
        except _MALFORMED as error:
            raise storage.damaged(f"a part is missing or malformed ({error!r})") from error


@serialize_attr.register(Learner)
def _serialize(_: Learner, learner: Learner, name: str, model: Model) -> bytes:
    return to_bytes(learner)


@deserialize_attr.register(Learner)
def _deserialize(learner: Learner, data: bytes, name: str, model: Model) -> Learner:
    return load_into(model, storage.unpack(data))
