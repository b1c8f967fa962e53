"""Units of time, and the exact number that a float stands for."""

import math
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

Exact: TypeAlias = int | Fraction

SECONDS = {"s": 1, "min": 60, "h": 3600, "day": 86_400}
NAMES = {"s": "seconds", "min": "minutes", "h": "hours", "day": "days"}

_GRAIN = 7 * 86_400_000  # any whole number of milliseconds, in any unit, is a multiple of 1/this
_TYPED = 14  # characters; a longer number is the result of a sum or a division


def exact(value: float) -> Exact:
    """0.1 as 1/10, and 20 minutes in hours as 1/3."""
    return int(value) if value == int(value) else _fraction(float(value))


def inexact(value: Exact) -> float:
    """A whole number stays an int."""
    return int(value) if value.denominator == 1 else float(value)


@lru_cache(maxsize=2**14)
def _fraction(value: float) -> Fraction:
    text = repr(value)
    if len(text) > _TYPED:
        near = Fraction(round(value * _GRAIN), _GRAIN)
        if abs(float(near) - value) <= 2 * math.ulp(value):
            return near
    return Fraction(text)
