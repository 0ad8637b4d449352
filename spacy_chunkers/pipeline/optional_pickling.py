"""Pickling one of our objects so that the pickle also opens without this package."""

import pickle
from collections.abc import Callable
from importlib.util import find_spec
from operator import getitem
from typing import Any

import srsly

_PACKAGE = __name__.partition(".")[0]


class _Call:
    """Pickles as the result of a call, which is made when it is unpickled."""

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self._function, self._arguments = function, arguments

    def __reduce__(self) -> tuple:
        return self._function, self._arguments


def reduced(make: Callable[..., Any], arguments: tuple, *, otherwise: Any) -> tuple:
    """For `__reduce__`: `make(*arguments)` where this package is installed, or else `otherwise`."""
    choices = (srsly.pickle_dumps(otherwise), srsly.pickle_dumps(_Call(make, *arguments)))
    is_installed = _Call(bool, _Call(find_spec, _PACKAGE))
    return pickle.loads, (_Call(getitem, choices, is_installed),)
