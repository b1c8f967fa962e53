"""Formats numbers, counts and gaps to a lower bound for people to read."""

import math


def show(value: float) -> str:
    """Format a number with thousands separators and at most four decimals.

    A number below 1 gets four significant digits instead.

    Example:
        >>> show(1234567), show(25.50)
        ('1,234,567', '25.5')
    """
    if abs(value) < 1 or not math.isfinite(value):
        return f"{value:.4g}"
    if value == int(value):
        return f"{int(value):,}"
    return f"{value:,.4f}".rstrip("0").rstrip(".")


def count(number: int, noun: str) -> str:
    """Return a number with its noun, such as "1 job" or "2 jobs". The plural just adds an s."""
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def gap(cost: float, reference: float) -> float | None:
    """Return how far `cost` is above `reference`, in percent.

    If the reference is 0, the result is 0 for a cost of 0, and None for any other cost.
    """
    if reference == 0:
        return 0.0 if cost == 0 else None
    return 100 * (cost - reference) / reference


def guarantee(cost: float, lower_bound: float) -> str:
    """Say how close to the optimum a lower bound proves a cost to be.

    The gap is rounded up, so that it never claims too much. The result is "" if the gap is above
    100 %, or if the bound is 0 and the cost is not.
    """
    if lower_bound >= cost:
        return "proven optimal"
    percent = gap(cost, lower_bound)
    if percent is None or percent > 100:
        return ""
    return f"at most {math.ceil(percent * 10) / 10:g} % above the optimum"
