"""Rounds the ends of axis ranges, so that a live chart's axes seldom move."""

import math


def round_up(value: float, notches: tuple[float, ...] = (1, 1.5, 2, 3, 4, 5, 7.5)) -> float:
    """Round a positive value up to the next of the `notches` times a power of ten.

    Example:
        >>> round_up(620)
        750.0
    """
    power = math.floor(math.log10(value))
    rounds = (float(f"{notch}e{power}") for notch in (*notches, 10))
    return next((candidate for candidate in rounds if candidate >= value), value)


def around(low: float, high: float, parts: int = 16) -> list[float]:
    """Return a range with round ends that holds `low` and `high` with a small margin.

    The ends are multiples of a round step, which is at least the range divided by `parts`.
    """
    if high - low <= 1e-9 * max(abs(high), 1e-9):
        low, high = low - (abs(low) / 10 or 1), high + (abs(high) / 10 or 1)
    step = round_up(max(high - low, 1e-18) / parts, (1, 2, 5))
    ends = math.floor(low / step - 0.1), math.ceil(high / step + 0.1)
    return [float(f"{end * step:.15g}") for end in ends]
