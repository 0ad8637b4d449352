"""Weights that several pipelines load from one state are in memory once."""

from collections.abc import Callable
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from ..storage import State

Weights = TypeVar("Weights")
_LOADED: WeakValueDictionary[int, Any] = WeakValueDictionary()


def load_once(load: Callable[[State], Weights], state: State) -> Weights:
    """What `load` makes must never change, and must keep the state, so that its id stays unique."""
    weights = _LOADED.get(id(state))
    if weights is None:
        weights = _LOADED[id(state)] = load(state)
    return weights
