"""The error that bad input raises."""

from collections.abc import Collection
from typing import Any


class ChunkerError(ValueError):
    """Raised for invalid data, settings or files. The message names the cause and the fix."""


def check_choice(name: str, value: Any, choices: Collection[Any]) -> None:
    """Refuse a setting that is not one of the choices."""
    if value not in list(choices):
        listed = ", ".join(repr(choice) for choice in choices)
        raise ChunkerError(f"The setting {name} is {value!r}. Set it to one of: {listed}.")


def check_range(name: str, value: float, low: float, high: float = 1e9) -> None:
    """Refuse a setting that is not a number from `low` to `high`."""
    if not isinstance(value, int | float) or not low <= value <= high:
        wanted = f"at least {low}" if high == 1e9 else f"from {low} to {high}"
        raise ChunkerError(f"The setting {name} is {value!r}. Set it to a finite number {wanted}.")
