"""The error that bad input raises, and the checks that several parts share."""

import contextlib
import math
import numbers
from collections.abc import Sequence


class InputError(ValueError):
    """A file, an instance or a setting cannot be used. The message names the cause."""


def quote(value: object, limit: int = 40) -> str:
    """A user's value, quoted and cut short for a message."""
    text = "".join(c if c.isprintable() else " " for c in str(value)[: limit + 1])
    return f"'{text[:limit]}…'" if len(text) > limit else f"'{text}'"


def listing(values: Sequence[object], most: int = 8) -> str:
    """The first few of a user's values, quoted, and how many more there are."""
    shown = ", ".join(quote(value) for value in values[:most])
    return shown if len(values) <= most else f"{shown} and {len(values) - most} more"


def check_number(name: str, value: object, low: float, high: float = math.inf) -> float:
    """`value` as a float, if it is a finite number from `low` to `high`."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        with contextlib.suppress(OverflowError):  # an int can be too large for a float
            number = float(value)
            if math.isfinite(number) and low <= number <= high:
                return number
    raise InputError(f"{name} must be a number {_span(low, high)}, not {quote(value)}.")


def check_whole(name: str, value: object, low: int, high: float = math.inf) -> int:
    """`value` as an int, if it is a whole number from `low` to `high`."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if whole and low <= (number := int(str(value))) <= high:
        return number
    raise InputError(f"{name} must be a whole number {_span(low, high)}, not {quote(value)}.")


def _span(low: float, high: float) -> str:
    return f"of at least {low:,}" if math.isinf(high) else f"from {low:,} to {high:,}"
