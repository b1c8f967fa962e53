"""Names the orders that a note is about, briefly enough to be read each day."""

from collections.abc import Sequence

from solver.model.errors import listing

_MOST_NAMED = 5


def counted(names: Sequence[str], lines: Sequence[int]) -> str:
    """List a few orders, or else count them and list the first. Rows stand in for missing names.

    Example:
        >>> print(counted([], range(2, 14)))
        12 in all, among them rows 2, 3, 4, 5, 6
    """
    first = listing(names[:_MOST_NAMED]) or f"rows {', '.join(map(str, lines[:_MOST_NAMED]))}"
    total = len(names or lines)
    return first if total <= _MOST_NAMED else f"{total:,} in all, among them {first}"
