"""What every numba kernel builds on: the compiler settings and explicit vectors."""

from functools import cache
from importlib import import_module
from typing import Any


@cache
def lazily(module: str) -> Any:
    """A module of this package that imports numba. Other people's pipelines never wait for it."""
    return import_module(f"..{module}", __name__)
