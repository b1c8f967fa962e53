"""Defines the error that bad input raises, and helpers that check and quote users' values."""

import contextlib
import math
import numbers
from collections.abc import Sequence


class InputError(ValueError):
    """A file, an instance or a setting cannot be used. The message names the cause."""


def quote(value: object, limit: int = 40) -> str:
    """Return a user's value in quotes for a message, on one line and cut to `limit` characters."""
    text = "".join(c if c.isprintable() else " " for c in str(value)[: limit + 1])
    return f"'{text[:limit]}…'" if len(text) > limit else f"'{text}'"


def listing(values: Sequence[object], most: int = 8) -> str:
    """Return the first `most` values in quotes, followed by the number of those left out.

    Example:
        >>> print(listing(["A", "B", "C", "D"], most=2))
        'A', 'B' and 2 more
    """
    shown = ", ".join(quote(value) for value in values[:most])
    return shown if len(values) <= most else f"{shown} and {len(values) - most} more"


def check_number(name: str, value: object, low: float, high: float = math.inf) -> float:
    """Return `value` as a float if it is a finite number from `low` to `high`.

    Otherwise raise an `InputError` whose message begins with `name`.
    """
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        with contextlib.suppress(OverflowError):  # an int can be too large for a float
            number = float(value)
            if math.isfinite(number) and low <= number <= high:
                return number
    raise InputError(f"{name} must be a number {_range_text(low, high)}, not {quote(value)}.")


def check_whole(name: str, value: object, low: int, high: float = math.inf) -> int:
    """Return `value` as an int if it is a whole number from `low` to `high`.

    Otherwise raise an `InputError` whose message begins with `name`.
    """
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    is_whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if is_whole and low <= (number := int(str(value))) <= high:
        return number
    raise InputError(f"{name} must be a whole number {_range_text(low, high)}, not {quote(value)}.")


def _range_text(low: float, high: float) -> str:
    """Describe a range for a message, as "from 0 to 1" or "of at least 0"."""
    return f"of at least {low:,}" if math.isinf(high) else f"from {low:,} to {high:,}"
