"""Defines the units of time, and converts between floats and exact numbers."""

import math
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

Exact: TypeAlias = int | Fraction

SECONDS = {"s": 1, "min": 60, "h": 3600, "day": 86_400}
NAMES = {"s": "seconds", "min": "minutes", "h": "hours", "day": "days"}

# A whole number of milliseconds is a multiple of 1 / _DENOMINATOR in any unit up to a week.
_DENOMINATOR = 7 * 86_400_000
# A number with more characters than this was not typed, but came from a sum or a division.
_MAX_TYPED_LENGTH = 14


def exact(value: float) -> Exact:
    """Return the int or the fraction that a float stands for, so that sums have no rounding error.

    Example:
        >>> exact(0.1), exact(20 / 60), exact(2.0)
        (Fraction(1, 10), Fraction(1, 3), 2)
    """
    return int(value) if value == int(value) else _fraction(float(value))


def inexact(value: Exact) -> float:
    """Convert an exact number to an int if it is whole, and to a float otherwise."""
    return int(value) if value.denominator == 1 else float(value)


@lru_cache(maxsize=2**14)
def _fraction(value: float) -> Fraction:
    """Return the fraction that a float's decimal digits spell, or that it was rounded from.

    A long float like 0.3333333333333333 is taken as the nearest multiple of 1 / `_DENOMINATOR`, if
    it differs from that multiple only by rounding.
    """
    text = repr(value)
    if len(text) > _MAX_TYPED_LENGTH:
        near = Fraction(round(value * _DENOMINATOR), _DENOMINATOR)
        if abs(float(near) - value) <= 2 * math.ulp(value):
            return near
    return Fraction(text)
